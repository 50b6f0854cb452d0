import { expect } from "expect";
import { valueFunctions } from "../../lib/library/registry.ts";
import { Sandbox } from "../support/sandbox.ts";

Deno.test("the example of each function prints what its help says", async () => {
  using box = new Sandbox();
  const lines = valueFunctions().map(({ names, example }) =>
    `Print "${names[0]}: ";\n${example[0]}\n`
  );
  const { stdout, stderr } = await box.gsh([box.write("examples.gsh", lines.join(""))]);
  expect(stderr).toBe("");
  expect(stdout.trimEnd().split("\n")).toEqual(
    valueFunctions().map(({ names, example }) => `${names[0]}: ${example[1]}`),
  );
});

Deno.test("the manual lists every function", () => {
  const manual = Deno.readTextFileSync(new URL("../../docs/library.md", import.meta.url));
  const names = valueFunctions().flatMap(({ names }) => names.map((name) => name.replace("$", "")));
  expect(names.filter((name) => !new RegExp(`\`${name}\\$?\``).test(manual))).toEqual([]);
});
