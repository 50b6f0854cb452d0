// Ordinary one-line commands must do what they do in bash.
import fc from "fast-check";
import { compare, joined, LINES, oneOf, template } from "./beside_bash.ts";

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
