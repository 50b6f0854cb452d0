import { expect } from "expect";
import { VALUE_FUNCTIONS } from "../../lib/runtime/values/index.ts";
import { Sandbox } from "../support/sandbox.ts";

Deno.test("the example of each function prints what its help says", async () => {
  using box = new Sandbox();
  const lines = VALUE_FUNCTIONS.map(({ names, example }) =>
    `Print "${names[0]}: ";\n${example[0]}\n`
  );
  const { stdout, stderr } = await box.gsh([box.write("examples.gsh", lines.join(""))]);
  expect(stderr).toBe("");
  expect(stdout.trimEnd().split("\n")).toEqual(
    VALUE_FUNCTIONS.map(({ names, example }) => `${names[0]}: ${example[1]}`),
  );
});

Deno.test("the manual lists every function", () => {
  const manual = Deno.readTextFileSync(new URL("../../docs/library.md", import.meta.url));
  const names = VALUE_FUNCTIONS.flatMap(({ names }) => names.map((name) => name.replace("$", "")));
  expect(names.filter((name) => !new RegExp(`\`${name}\\$?\``).test(manual))).toEqual([]);
});
