// Runs the areas named on the command line, or all. The status is 1 if a target was missed.
import { Bench } from "./harness.ts";

const NOT_AREAS = ["main.ts", "harness.ts", "typist.ts"];

const known = [...Deno.readDirSync(import.meta.dirname!)]
  .filter(({ name, isFile }) => isFile && name.endsWith(".ts") && !NOT_AREAS.includes(name))
  .map(({ name }) => name.slice(0, -".ts".length))
  .sort();

const unknown = Deno.args.find((area) => !known.includes(area));
if (unknown) {
  console.error(`bench: there is no area ${unknown}; choose from ${known.join(", ")}`);
  Deno.exit(2);
}

const missed: string[] = [];
for (const area of Deno.args.length > 0 ? Deno.args : known) {
  console.log(area);
  using bench = new Bench(Deno.realPathSync(Deno.env.get("GSH_BIN")!));
  try {
    await (await import(`./${area}.ts`)).default(bench);
  } catch (error) {
    console.log(`  FAILED: ${error instanceof Error ? error.message : error}`);
    missed.push(`${area} (failed)`);
  }
  missed.push(...bench.missed);
}
console.log(missed.length === 0 ? "\nEvery target was met." : `\nMissed: ${missed.join("; ")}`);
Deno.exit(missed.length === 0 ? 0 : 1);
