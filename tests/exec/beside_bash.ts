// Runs random lines in gsh and in bash, and compares what they print.
import { expect } from "expect";
import fc from "fast-check";
import { GSH, Sandbox } from "../support/sandbox.ts";

const SEED = Number(Deno.env.get("SEED") ?? 20240611);
export const LINES = Number(Deno.env.get("LINES_PER_TEST") ?? 300);

const FILES = [
  "a",
  "ab",
  "a.c",
  "b.c",
  "B.h",
  ".hid",
  "c d",
  "é",
  "d1/a.c",
  "d1/e/f",
  "d2/.g",
  "x-1",
];

export const oneOf = (...choices) => fc.constantFrom(...choices);
export const joined = (item, separator, maxLength) =>
  fc.array(item, { minLength: 1, maxLength }).map((items) => items.join(separator));
export const template = (strings, ...parts) =>
  fc.tuple(...parts).map((values) => String.raw({ raw: strings }, ...values));

/** What each line prints and its status. */
async function outcomes(shell, lines, env) {
  using box = new Sandbox();
  for (const name of FILES) box.write(`work/${name}`, `${name}\n`);
  box.write("work/both", "#!/bin/sh\necho to-out; echo to-err >&2; exit $1\n", 0o755);
  const stdin = lines.map((line) => `${line}\necho "=$?="\n`).join("");
  const { stdout } = await box.run([shell], {
    stdin,
    cwd: box.path("work"),
    env: { V: "val", ...env },
  });
  return stdout.replaceAll(box.home, "HOME").split(/(?<==\d+=\n)/);
}

export async function compare(arbitrary, count, env = {}) {
  const lines = fc.sample(arbitrary, { seed: SEED, numRuns: count });
  const [ours, theirs] = await Promise.all([
    outcomes(GSH, lines, env),
    outcomes("bash", lines, env),
  ]);
  expect(theirs).toHaveLength(lines.length);
  const results = lines.map((line, i) => ({ line, gsh: ours[i], bash: theirs[i] }));
  expect(results.filter(({ gsh, bash }) => gsh !== bash)).toEqual([]);
}
