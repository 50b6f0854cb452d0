// random.out is what gbs3 prints for seed 0. Where gbs3 is installed, GSH_SEEDS=50 searches 50 more
// seeds, and `-- --write` records seed 0 again. What a search finds goes into programs/language.
import { expect } from "expect";
import { Sandbox } from "../support/sandbox.ts";
import { randomProgram } from "./random_program.ts";

const RECORDED = `${import.meta.dirname}/random.out`;

async function gambasOutput(box, path, seed) {
  if (seed === 0 && !Deno.args.includes("--write")) return Deno.readTextFileSync(RECORDED);
  const { stdout, stderr } = await box.run(["gbs3", path]);
  expect(stderr).toBe("");
  if (seed === 0) Deno.writeTextFileSync(RECORDED, stdout);
  return stdout;
}

for (let seed = 0; seed <= Number(Deno.env.get("GSH_SEEDS") ?? 0); seed++) {
  Deno.test(`random expressions give what gbs3 gives (seed ${seed})`, async () => {
    using box = new Sandbox();
    const { expressions, program } = randomProgram(seed, 600);
    const path = box.write("random.gbs", program);
    const wanted = (await gambasOutput(box, path, seed)).split("\n");
    expect(wanted).toHaveLength(expressions.length + 1);
    const { stdout, stderr } = await box.gsh([path]);
    const got = stdout.split("\n");
    const differences = expressions.flatMap((code, i) =>
      wanted[i] === got[i] ? [] : [`${code}: gbs3 ${wanted[i]}; gsh ${got[i]}`]
    );
    expect(stderr).toBe("");
    expect(differences).toEqual([]);
  });
}
