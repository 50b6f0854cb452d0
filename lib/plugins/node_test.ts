// Runs the tests of `node:test`, which Deno hands to `Deno.test` and drops outside `deno test`.
import process from "node:process";
import { causeOf, placeOf } from "./failure.ts";

/** What Deno's `node:test` gives for a test, a suite or a step of one. */
interface Test {
  readonly name: string;
  readonly ignore?: boolean;
  fn(context: { name: string; step(test: Test): Promise<boolean> }): unknown;
}

/** The tests at one depth. They report in TAP, as Node's do without a terminal. */
class Level {
  count = 0;
  passes = true;
  /** Ends when all that have been added so far have run. */
  queue = Promise.resolve(true);

  constructor(private readonly totals: Map<string, number>, private readonly indent = "") {}

  add(test: Test): Promise<boolean> {
    return this.queue = this.queue.then(() => this.#run(test));
  }

  print(...lines: string[]): void {
    for (const line of lines) console.log(this.indent + line);
  }

  async #run({ name, ignore, fn }: Test): Promise<boolean> {
    const steps = new Level(this.totals, `${this.indent}    `);
    const details: string[] = [];
    this.print(`# Subtest: ${name}`);
    try {
      if (!ignore) await fn({ name, step: (test) => steps.add(test) });
    } catch (error) {
      const place = placeOf(error);
      details.push("error: |-", ...causeOf(error).split("\n").map((line) => `  ${line}`));
      if (place) details.push(`location: ${place}`);
    }
    await steps.queue;
    if (steps.count > 0) steps.print(`1..${steps.count}`);
    const passes = steps.passes && details.length === 0;
    this.print(`${passes ? "" : "not "}ok ${++this.count} - ${name}${ignore ? " # SKIP" : ""}`);
    if (details.length > 0) this.print(...["---", ...details, "..."].map((line) => `  ${line}`));
    if (steps.count === 0 || details.length > 0) {
      const result = ignore ? "skipped" : passes ? "pass" : "fail";
      for (const key of ["tests", result]) this.totals.set(key, this.totals.get(key)! + 1);
    }
    this.passes &&= passes;
    if (!passes) process.exitCode = 1;
    return passes;
  }
}

let top: Level | undefined;

export function runNodeTests(): void {
  if (top) return;
  const totals = new Map(["tests", "pass", "fail", "skipped"].map((key) => [key, 0]));
  const level = top = new Level(totals);
  let unfinished = 0;
  Reflect.set(Deno, "test", (test: Test) => {
    if (level.count + unfinished++ === 0) level.print("TAP version 13");
    level.add(test).then(() => unfinished--);
  });
  process.on("exit", () => {
    if (level.count + unfinished === 0) return;
    level.print(`1..${level.count}`, ...[...totals].map(([key, count]) => `# ${key} ${count}`));
    if (unfinished === 0) return;
    level.print(`# cancelled ${unfinished}`);
    process.exitCode ||= 1;
  });
}
