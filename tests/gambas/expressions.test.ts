// Set GSH_SEEDS=50 to search for longer. What a search finds goes into programs/language.
import { existsSync } from "node:fs";
import { expect } from "expect";
import { Sandbox } from "../support/sandbox.ts";
import { randomProgram } from "./random_program.ts";

const SEEDS = Number(Deno.env.get("GSH_SEEDS") ?? 2);

for (let seed = 1; seed <= SEEDS; seed++) {
  const name = `random expressions give what gbs3 gives (seed ${seed})`;
  Deno.test(name, { ignore: !existsSync("/usr/bin/gbs3") }, async () => {
    using box = new Sandbox();
    const { expressions, program } = randomProgram(seed, 500);
    const path = box.write("random.gbs", program);
    const [theirs, ours] = [await box.run(["gbs3", path]), await box.gsh([path])];
    expect(ours.stderr + theirs.stderr).toBe("");
    const [wanted, got] = [theirs, ours].map(({ stdout }) => stdout.split("\n"));
    expect(wanted).toHaveLength(expressions.length + 1);
    const differences = expressions.flatMap((code, i) =>
      wanted[i] === got[i] ? [] : [`${code}: gbs3 ${wanted[i]}; gsh ${got[i]}`]
    );
    expect(differences).toEqual([]);
  });
}
