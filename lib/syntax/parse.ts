// The parser's entry points.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { hasEffect } from "./declarations.ts";
import { parseExpression } from "./expressions.ts";
import { parseWhole } from "./lines.ts";
import { LimitError, Parser, ParseState, type Vocabulary } from "./parser.ts";
import { type Place, type Source, SourceError, type Span } from "./source.ts";
import type { Program, Statement } from "./tree.ts";

export interface Parsed {
  /** It may be run only if there are no errors. */
  readonly program: Program;
  readonly errors: readonly SourceError[];
  /** If the text ended too soon: the words that would close its open blocks, outermost first. */
  readonly open?: readonly Bytes[];
}

function programOf(state: ParseState, body: Statement[]): Program {
  const { sources, declarations, components, laterClasses, subVariables, isGambas } = state;
  const aliases = [...state.aliases.keys()];
  return { sources, declarations, body, components, laterClasses, subVariables, aliases, isGambas };
}

function parseAs(source: Source, vocabulary: Vocabulary, isGambas: boolean): Parsed {
  const state = new ParseState(vocabulary, isGambas);
  const { errors } = state;
  let body: Statement[] = [];
  let open: Bytes[] | undefined;
  try {
    body = parseWhole(new Parser(source, state));
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    errors.push(error);
    if (error.incomplete && !(error instanceof LimitError)) open = state.closers;
  }
  return { program: programOf(state, body), errors, open };
}

const MAIN =
  /^[ \t]*(?:(?:public|private|static|fast)[ \t]+)*(?:sub|function|procedure)[ \t]+main\b/im;

/** Parses a block that was typed or piped. */
export function parseBlock(source: Source, vocabulary: Vocabulary): Parsed {
  return parseAs(source, vocabulary, false);
}

/** Parses a script. One that has a `Sub Main` and no statements is read as a Gambas program. */
export function parseScript(source: Source, vocabulary: Vocabulary): Parsed {
  if (MAIN.test(source.text)) {
    const parsed = parseAs(source, vocabulary, true);
    const { body, declarations } = parsed.program;
    const hasMain = declarations.some(({ kind, name }) =>
      kind === "sub" && lowerCase(name) === "main"
    );
    if (!body.some(hasEffect) && (hasMain || parsed.errors.length > 0)) return parsed;
  }
  return parseBlock(source, vocabulary);
}

/** Parses one expression, as a program that returns its value. `names` are its variables. */
export function parseFormula(source: Source, vocabulary: Vocabulary, names: Bytes[] = []): Program {
  const state = new ParseState(vocabulary, false);
  const p = new Parser(source, state);
  for (const name of names) p.declare(name);
  const value = parseExpression(p);
  p.take(/[ \t\n]*/y);
  if (p.peek().kind !== "end") p.unexpected();
  if (state.errors.length > 0) throw state.errors[0];
  const body: Statement[] = [{ kind: "return", value, start: value.start, end: value.end }];
  return programOf(state, body);
}

export function placeOf({ sources }: Program, { start, end }: Span): Place {
  const { base, source } = sources.findLast((entry) => entry.base <= start) ?? sources[0];
  return { source, start: start - base, end: end - base };
}
