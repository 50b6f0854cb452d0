// Whatever is typed, the parser answers with a tree or an error of its own.
import { expect } from "expect";
import fc from "fast-check";
import { parseBlock } from "../../lib/syntax/parse.ts";

const ALIASES = new Map([
  ["loop1", { text: "loop2 x; loop1", parameters: false }],
  ["loop2", { text: "loop1 | (", parameters: false }],
  ["twice", { text: "&1 :; &1", parameters: true }],
]);

const vocabulary = {
  alias: (name) => ALIASES.get(name),
  isProgram: (word) => ["mkdir", "kill", "echo", "exec", "wait"].includes(word),
  isSub: (name) => name === "mine",
  isClass: (name) => name.toLowerCase() === "file",
  isFunction: () => false,
};

const PIECES = [
  ..." ; :; & && || | |> |< &|> &|< > >> < << <<< <<- 2>&1 >& !> &> ( ) (( )) { } [ ] [[ = += ! . @"
    .split(" "),
  ...'\' " ` \\ $ $( ${ $(( $" $\' #{ # $x ${x} {x} {( "$@" E , ~ * \xff'.split(" "),
  ..."echo mkdir kill exec wait mine file x alias loop1 twice( Print ? time read set".split(" "),
  ..."for in do done while if then Else fi case esac function f()".split(" "),
  ...[" ", " ", " ", " ", "\n", "\n", "Dim x As String\n"],
];

Deno.test("no command line crashes the parser, and its errors point into the text", () => {
  const lines = fc.array(fc.constantFrom(...PIECES), { maxLength: 14 });
  fc.assert(
    fc.property(lines, fc.constantFrom("", " "), (pieces, separator) => {
      const text = pieces.join(separator);
      for (const { message, place } of parseBlock({ name: "typed", text }, vocabulary).errors) {
        expect(message).toMatch(/^[^\u0100-\uffff]+$/);
        expect(place.start >= 0 && place.start <= text.length).toBe(true);
      }
    }),
    { seed: Number(Deno.env.get("SEED") ?? 20240611), numRuns: 20_000 },
  );
});
