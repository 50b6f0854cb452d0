import { expect } from "expect";
import { builtinFunctions, nativeClasses, valueFunctions } from "../../lib/library/registry.ts";
import { BUILTIN_COMMANDS } from "../../lib/builtins/index.ts";
import { KEYWORDS } from "../../lib/syntax/keywords.ts";
import { ROOT, Sandbox } from "../support/sandbox.ts";
import { parseTranscript, runSteps } from "../support/transcript.ts";

const read = (path) => Deno.readTextFileSync(`${ROOT}/${path}`);
const SUBS = [...Deno.readDirSync(`${ROOT}/plugins/subs`)].map(({ name }) => name);

/** What `help` says of each name, asked of one shell. */
async function helpFor(names) {
  using box = new Sandbox();
  const code = names.map((name) => `help '${name}'\nPrint "\\f"`).join("\n");
  const { stdout, stderr } = await box.gsh([box.write("ask.gsh", code)]);
  expect(stderr).toBe("");
  const texts = stdout.split("\f\n");
  return names.map((name, i) => ({ name, text: texts[i] }));
}

Deno.test("docs/builtins.md is what help --markdown prints", async () => {
  using box = new Sandbox();
  expect(read("docs/builtins.md")).toBe((await box.code("help --markdown")).stdout);
});

Deno.test("every command, keyword, function and class has help with an example", async () => {
  const names = [
    ...[...BUILTIN_COMMANDS, ...builtinFunctions()].flatMap(({ names }) => names),
    ...nativeClasses().map(({ name }) => name),
    ...SUBS,
    ...KEYWORDS,
    ...["?", "??", "End If", "select case", "$editor", "Left()", "String[]", "|>", "&/", "!!"],
  ];
  const answers = await helpFor(names);
  expect(answers.filter(({ text }) => !text.includes("Example:"))).toEqual([]);
});

Deno.test("every member that classes.txt describes exists", async () => {
  const described = read("plugins/help/classes.txt").split(/^## /m).slice(1).flatMap((entry) => {
    const owner = /\w+/.exec(entry)[0];
    return [...entry.split("gsh> ")[0].matchAll(/^([\w, ]+): (\S+)/gm)].flatMap(([, names, word]) =>
      names.split(", ").map((name) => ({ name: `${owner}.${name}`, word }))
    );
  });
  const answers = await helpFor(described.map(({ name }) => name));
  expect(answers.filter(({ text }, i) => !text.includes(`\n  ${described[i].word}`))).toEqual([]);
});

for (const file of ["keywords", "topics", "classes"]) {
  for (const { title, steps } of parseTranscript(read(`plugins/help/${file}.txt`))) {
    Deno.test(`the example of ${title}`, () => runSteps(steps));
  }
}

/** Their examples need a terminal, a desktop, or something that the user did before. */
const ONLY_PARSED = ["bg", "fg", "edit", "run", "browse", "google", "toclipboard", "fromclipboard"];

// tests/library runs the examples of the other functions.
const EXAMPLES = [
  ...BUILTIN_COMMANDS,
  ...builtinFunctions().filter((one) => !valueFunctions().includes(one)),
  ...SUBS.map((name) => ({
    names: [name],
    example: [/'' Example: (.*)/.exec(read(`plugins/subs/${name}`))[1]],
  })),
];

for (const { names: [name], example: [code, output] } of EXAMPLES) {
  Deno.test(`the example of ${name}`, async () => {
    if (output !== undefined) return runSteps([{ shell: "gsh", code, output }]);
    using box = new Sandbox();
    if (name === "vardel") await box.code("$count = 1 :; $total = 2");
    const args = ONLY_PARSED.includes(name) ? ["check", box.write("example", code)] : ["-c", code];
    const { status, stderr } = await box.gsh(args);
    expect({ code, status, stderr }).toMatchObject({ status: 0 });
  });
}
