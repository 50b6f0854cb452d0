// bash's `${…}` and `$((…))`.
import type { ParameterForm, Word } from "./command_tree.ts";
import { parseSubstitution } from "./lines.ts";
import type { Parser } from "./parser.ts";
import type { Expression } from "./tree.ts";
import { addText, parsePart, parseQuotedText, parseTextPiece } from "./words.ts";

const PARAMETER = /([#!](?=[\w@*]))?([A-Za-z_]\w*|\d+|[?#$!@*])/y;
const OPERATOR = /:?[-=?+]|##?|%%?|\/[/#%]?|\^\^?|,,?|:|@[QULu]/y;

/** Reads up to one of the characters `ends`, which it leaves. Blanks and operators are text here. */
function parseOperand(p: Parser, ends: string, start: number, asQuoted = false): Word {
  const word: Word = [];
  while (!ends.includes(p.char) || p.atEnd) {
    if (p.atEnd) p.unfinished("This has no closing }", { start, end: start + 2 });
    if (asQuoted && p.skip('"')) parseQuotedText(p, word);
    else if (asQuoted) parseTextPiece(p, word, '$`\\#"}');
    else if (p.match(/['"`$\\]|#\{/y)) parsePart(p, word);
    else addText(word, "bare", p.text[p.pos++]);
  }
  return word;
}

function parseOperands(p: Parser, operator: string, start: number, quoted: boolean): Word[] {
  if (operator[0] === "@") return [];
  const separator = operator === ":" ? ":" : operator[0] === "/" ? "/" : undefined;
  // A pattern is live even within quotes, but a default is as quoted as its surroundings.
  if (!separator) return [parseOperand(p, "}", start, quoted && /[-=?+]/.test(operator))];
  const slash: Word = operator === "//" && p.skip("/") ? [{ kind: "quoted", text: "/" }] : [];
  const first = [...slash, ...parseOperand(p, `${separator}}`, start)];
  return p.skip(separator) ? [first, parseOperand(p, "}", start)] : [first];
}

/** From after `${`. `quoted` tells whether it stands within double quotes. */
export function parseParameter(p: Parser, start: number, quoted: boolean): Expression {
  const refuse = () =>
    p.failAt(
      "gsh does not know this form of ${...}; 'help parameters' lists those that it does",
      { start, end: p.span(p.pos + 1).end },
    );
  const [, prefix, sign] = p.take(PARAMETER) ?? refuse();
  const name = sign === "*" ? "@" : sign;
  const variable = { kind: "name", name: `$${name}`, ...p.since(start) } as const;
  const all = p.take(/\[([@*])\]/y)?.[1] ?? (name === "@" ? sign : undefined);
  const index = !all && p.skip("[") ? parseOperand(p, "]", start) : undefined;
  if (index) p.pos++;
  const operator = prefix === "#" ? undefined : p.take(OPERATOR)?.[0];
  const operands = operator ? p.nested(() => parseOperands(p, operator, start, quoted)) : [];
  if (!p.skip("}")) refuse();
  if (!prefix && !operator && !index && all === undefined) {
    return { ...variable, ...p.since(start) };
  }
  const form = { name, prefix, all, operator } as ParameterForm;
  return { kind: "parameter", variable, form, index, operands, ...p.since(start) };
}

/** Undefined if the brackets are two groups, as in `$((a; b) | c)`. */
function parseArithmetic(p: Parser, start: number): Expression | undefined {
  const text: Word = [];
  for (let depth = 0; depth > 0 || !p.skip("))");) {
    if (p.atEnd || p.char === ";" || (p.char === ")" && depth === 0)) return undefined;
    if (p.char === "(" || p.char === ")") depth += p.char === "(" ? 1 : -1;
    if (p.match(/[$`\\]|#\{/y)) parseTextPiece(p, text, "");
    else if (!p.skip('"')) addText(text, "quoted", p.text[p.pos++]);
  }
  return { kind: "arithmetic", text, ...p.since(start) };
}

/** From after `$(`: arithmetic, or else commands. */
export function parseBracketed(p: Parser, start: number): Expression {
  const arithmetic = p.char === "(" &&
    p.attempt(() => p.nested(() => (p.pos++, parseArithmetic(p, start))));
  return arithmetic || parseSubstitution(p, "output", ")", start);
}
