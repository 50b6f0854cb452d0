// Ordinary one-line commands must do what they do in bash.
import { expect } from "expect";
import fc from "fast-check";
import { GSH, Sandbox } from "../support/sandbox.ts";

const SEED = Number(Deno.env.get("SEED") ?? 20240611);
const LINES = Number(Deno.env.get("LINES_PER_TEST") ?? 300);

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

const oneOf = (...choices) => fc.constantFrom(...choices);
const joined = (item, separator, maxLength) =>
  fc.array(item, { minLength: 1, maxLength }).map((items) => items.join(separator));
const template = (strings, ...parts) =>
  fc.tuple(...parts).map((values) => String.raw({ raw: strings }, ...values));

const plain = oneOf("a", "b", "c", ".c", "d1/", "/", "-", "1", "é", "=", ":", "%", "+", ",", "x#");
const wildcard = oneOf("*", "?", "[ab]", "[!a]", "[a-c]", "[[:upper:]]", "[]a]", "*/", ".*", "[");
const escaped = oneOf(...String.raw`*?[{},"'\$~;|&<>#()a `).map((character) => `\\${character}`);
const inSingle = joined(oneOf("a", "*", "$V", '"', "\\", "{a,b}", "a b", "~", ";", "#"), "", 3);
const inDouble = joined(
  oneOf("a", " ", "*", "$V", "${V}", "'", '\\"', "\\\\", "\\$", "\\a", "{a,b}", "~", "$(echo s)"),
  "",
  3,
).filter((text) => !/\$V\w/.test(text));
const quoted = fc.oneof(template`'${inSingle}'`, template`"${inDouble}"`, oneOf('""', "''"));
const alternative = fc.oneof(plain, wildcard, quoted, oneOf("", "{1,2}"));
const number = oneOf("1", "3", "-2", "01", "10", "0");
const braces = fc.oneof(
  template`{${alternative},${joined(alternative, ",", 2)}}`,
  template`{${number}..${number}${oneOf("", "..2", "..-3", "..0")}}`,
  oneOf("{a..d}", "{c..a..2}", "x{}", "{1..}", "{1..b}"),
);
const word = template`${oneOf("", "", "", "~/", "~")}${
  joined(fc.oneof(plain, wildcard, escaped, quoted, braces, oneOf("${V}")), "", 3)
}`
  // These would reach out of the folder that the two shells have in common.
  .filter((text) => !/^[^~a-c1]*\/|^\{.*,[^~a-c1]*\//.test(text) && !/^~.*[*?[]/.test(text))
  // `#{` starts an expression, `~1` is bash's directory stack, and bash leaves `~:"x"` alone.
  .filter((text) => !/#\{|^~[-+]?[\d{:]/.test(text));

const noisy = oneOf("true", "false", "echo hi", "./both 0", "./both 3", "cat a.c", "cat");
// One redirection for each descriptor, because in gsh several add up.
const redirections = fc.shuffledSubarray([0, 1, 2]).chain((descriptors) =>
  fc.tuple(...descriptors.map((fd) =>
    [
      oneOf("< a.c", "<<< 'a b'", "</dev/null"),
      oneOf("> out", ">>out", ">&2", "> /dev/null", '1> "out"'),
      oneOf("2>> err", "2>&1", "2>/dev/null"),
    ][fd]
  ))
).map((list) => list.join(" "));
const filter = oneOf("cat", "tr a-z A-Z", "wc -l", "sort -r", "sh -c 'cat; exit 2'");
const { list } = fc.letrec((tie) => ({
  command: template`${
    fc.oneof({ maxDepth: 2 }, noisy, template`( ${tie("list")} )`)
  } ${redirections}`,
  pipeline: fc.oneof(tie("command"), template`${tie("command")} | ${filter}`),
  list: fc.oneof(
    tie("pipeline"),
    template`${tie("pipeline")} ${oneOf("&&", "||", ";")} ${tie("pipeline")}`,
  ),
}));

/** What each line prints and its status. */
async function outcomes(shell, lines) {
  using box = new Sandbox();
  for (const name of FILES) box.write(`work/${name}`, `${name}\n`);
  box.write("work/both", "#!/bin/sh\necho to-out; echo to-err >&2; exit $1\n", 0o755);
  const stdin = lines.map((line) => `${line}\necho "=$?="\n`).join("");
  const { stdout } = await box.run([shell], { stdin, cwd: box.path("work"), env: { V: "val" } });
  return stdout.replaceAll(box.home, "HOME").split(/(?<==\d+=\n)/);
}

async function compare(arbitrary, count) {
  const lines = fc.sample(arbitrary, { seed: SEED, numRuns: count });
  const [ours, theirs] = await Promise.all([outcomes(GSH, lines), outcomes("bash", lines)]);
  expect(theirs).toHaveLength(lines.length);
  const results = lines.map((line, i) => ({ line, gsh: ours[i], bash: theirs[i] }));
  expect(results.filter(({ gsh, bash }) => gsh !== bash)).toEqual([]);
}

Deno.test("words expand as in bash", () =>
  compare(template`printf '<%s>' ${joined(word, " ", 3)}`, LINES));

Deno.test("redirections, lists and statuses are bash's", () =>
  compare(
    template`( ${list} ) 2> rest < a; echo "$?"; grep -s "" out err rest | sort; rm -f out err`,
    LINES / 3,
  ));

Deno.test("failures give bash's statuses", () =>
  compare(
    template`${oneOf("nosuchcommand", "./a", "./d1", "./absent", "sh -c 'kill $$'", "echo hi")} ${
      oneOf("", "< absent", "> d1", "> absent/f", "> *.c", ">&9")
    } ${oneOf("", "| cat", "|| echo failed", "&& echo worked")}`,
    LINES / 5,
  ));
