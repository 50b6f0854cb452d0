import { expect } from "expect";
import { KEYWORDS } from "../../lib/syntax/keywords.ts";
import { ROOT, Sandbox } from "../support/sandbox.ts";
import { parseTranscript, runSteps } from "../support/transcript.ts";

Deno.test("docs/builtins.md is what help --markdown prints", async () => {
  using box = new Sandbox();
  expect(Deno.readTextFileSync(`${ROOT}/docs/builtins.md`))
    .toBe((await box.code("help --markdown")).stdout);
});

Deno.test("every keyword has help", async () => {
  using box = new Sandbox();
  const code = [...KEYWORDS].map((keyword) => `help '${keyword}' > /dev/null`).join("\n");
  expect(await box.code(code)).toMatchObject({ stderr: "", status: 0 });
});

for (const file of ["keywords", "topics"]) {
  const text = Deno.readTextFileSync(`${ROOT}/plugins/help/${file}.txt`);
  for (const { title, steps } of parseTranscript(text)) {
    Deno.test(`the example of ${title}`, () => runSteps(steps));
  }
}
