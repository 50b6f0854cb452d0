// Set GSH_SEEDS=50 to search for longer.
import { join } from "node:path";
import { expect } from "expect";
import fc from "fast-check";
import "../../lib/library/registry.ts";
import { Unit } from "../../lib/compiler/unit.ts";
import { GbError } from "../../lib/runtime/errors.ts";
import { decodeSource } from "../../lib/syntax/decode.ts";
import { KEYWORDS } from "../../lib/syntax/keywords.ts";
import { parseScript } from "../../lib/syntax/parse.ts";
import { SourceError } from "../../lib/syntax/source.ts";
import { ROOT } from "../support/sandbox.ts";
import { parseTranscript } from "../support/transcript.ts";

function textsIn(folder, ending) {
  const names = [...Deno.readDirSync(join(ROOT, folder))].map(({ name }) => name).sort();
  return names.filter((name) => name.endsWith(ending))
    .map((name) => decodeSource(name, Deno.readFileSync(join(ROOT, folder, name))).text);
}

const PROGRAMS = ["", "/language"].flatMap((name) =>
  textsIn(`tests/compiler/programs${name}`, ".gsh")
);
const COMMANDS = textsIn("tests/exec", ".txt").flatMap(parseTranscript)
  .flatMap(({ steps }) => steps.filter(({ shell }) => shell === "gsh").map(({ code }) => code));

const SYMBOLS =
  '( ) [ ] { } " \' ` $( $" #{ ${ $x @ \\ | |> |< && & ; :; < << <<< > 2>&1 !> . , = ...';
const pieces = fc.constantFrom("", "\n", "\0", "\xff", "again", ...SYMBOLS.split(" "), ...KEYWORDS);

/** Each edit replaces a few tokens by a piece, or by tokens from elsewhere in the text. */
const mutated = fc.tuple(
  fc.oneof(fc.constantFrom(...PROGRAMS), fc.constantFrom(...COMMANDS)),
  fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.oneof(pieces, fc.nat())), {
    minLength: 1,
    maxLength: 3,
  }),
).map(([text, edits]) => {
  const tokens = text.match(/\w+|[^]/g);
  for (const [place, length, piece] of edits) {
    const added = typeof piece === "string" ? piece : tokens[piece % tokens.length];
    tokens.splice(place % tokens.length, length, added);
  }
  return tokens.join("");
});

const vocabulary = {
  alias: (name) => name === "again" ? { text: "again | again", parameters: false } : undefined,
  isProgram: (word) => ["echo", "cat", "mkdir", "sleep", "kill"].includes(word),
  isSub: () => false,
  isClass: (name) => /^(?:file|string|error|object|env)$/i.test(name),
  isFunction: () => false,
  include() {
    throw new Error("no such file");
  },
};

const host = { findClass() {}, hasSub: () => false, knownNames: () => [], explain() {} };

/** The errors of parsing or else of compiling, which also has V8 read the generated code. */
function errorsOf(text) {
  const { program, errors } = parseScript({ name: "mutant", text }, vocabulary);
  if (errors.length > 0) return errors;
  try {
    new Unit(program, host).compile();
    return [];
  } catch (error) {
    // Constants are evaluated at once.
    return error instanceof GbError && error.frames.length > 0 ? [] : [error];
  }
}

Deno.test("mutated source compiles or gives an error with a place", () => {
  const numRuns = 1000 * Number(Deno.env.get("GSH_SEEDS") ?? 3);
  const outcomes = new Set();
  const holds = (text) => {
    const errors = errorsOf(text);
    outcomes.add(errors.length > 0);
    for (const error of errors) {
      if (!(error instanceof SourceError)) throw error;
      expect(error.place.start).toBeGreaterThanOrEqual(0);
      expect(error.place.start).toBeLessThanOrEqual(text.length);
    }
  };
  fc.assert(fc.property(mutated, holds), { seed: 1, numRuns, endOnFailure: true });
  expect(outcomes.size).toBe(2);
});
