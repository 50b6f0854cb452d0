// The words of a command line.
import type { Bytes } from "../os/bytes.ts";
import { unescapeC } from "./c_escapes.ts";
import {
  parseArguments,
  parseEnumeration,
  parseExpression,
  parseName,
  parsePostfix,
} from "./expressions.ts";
import { parseBracketed, parseParameter } from "./expansions.ts";
import { parseEnclosed, parseSubstitution } from "./lines.ts";
import { parseInterpolation } from "./literals.ts";
import type { Parser } from "./parser.ts";
import type { Part, Word } from "./command_tree.ts";
import type { Expression } from "./tree.ts";

export function addText(word: Word, kind: "bare" | "quoted", text: Bytes): void {
  const last = word.at(-1);
  if (last?.kind === kind) word[word.length - 1] = { kind, text: last.text + text };
  else word.push({ kind, text });
}

function valuePart(value: Expression, quoted: boolean, braced = false): Part {
  return { kind: "value", value, quoted, braced };
}

/** The backquote that opens a command here. Each level within another doubles the backslashes. */
function openingBackquote({ terminator }: Parser): string {
  return terminator.endsWith("`") ? `${"\\".repeat(2 * terminator.length - 1)}\`` : "`";
}

/** `$name`, `${…}`, `$(…)`, `$((…))`, `#{…}` or backticks, if one is next. */
function parseExpansion(p: Parser, quoted: boolean): Expression | undefined {
  if (!"$`\\#".includes(p.char)) return undefined;
  const start = p.span(p.pos).start;
  const name = p.take(/\$([A-Za-z_]\w*|[\d?#$!@*])/y)?.[1];
  if (name) return { kind: "name", name: name === "*" ? "$@" : `$${name}`, ...p.since(start) };
  if (p.skip("${")) return parseParameter(p, start, quoted);
  if (p.skip("$(")) return parseBracketed(p, start);
  const backquote = openingBackquote(p);
  if (p.skip(backquote)) return parseSubstitution(p, "output", backquote, start);
  return p.sees("#{") ? parseInterpolation(p) : undefined;
}

/** `@(…)`, `<(…)` or `>(…)`, from after the bracket. */
function parseCommands(p: Parser, sign: string, start: number): Expression {
  const body = parseEnclosed(p, ")", start);
  if (sign === "@") return { kind: "lines", body, ...p.since(start) };
  return { kind: "process", writes: sign === ">", body, ...p.since(start) };
}

/** In a Gambas expression: what it shares with command lines, if that is next. */
export function parseCommandExpression(p: Parser, start: number): Expression | undefined {
  if (p.accept("$(")) return parseBracketed(p, start);
  if (p.accept("${")) return parseParameter(p, start, true);
  if (p.accept("`")) return parseSubstitution(p, "status", "`", start);
  if (!p.accept("@")) return undefined;
  if (p.skip("(")) return parseCommands(p, "@", start);
  const { name } = parseName(p, "the name of a shell variable");
  const args = p.peek().key === "(" ? parseArguments(p).args : [];
  return { kind: "runVariable", name: name.replace(/^\$/, ""), args, ...p.since(start) };
}

/** Reads on in text where `$` expands, and a backslash hides only the characters `escapable`. */
export function parseTextPiece(p: Parser, word: Word, escapable: string): void {
  const value = p.reading("part", () => parseExpansion(p, true));
  const next = p.text[p.pos + 1] ?? " ";
  if (value) word.push(valuePart(value, true));
  else if (p.skip("\\\n")) return;
  else if (p.char === "\\" && escapable.includes(next) && (next !== "#" || p.sees("\\#{"))) {
    addText(word, "quoted", next);
    p.pos += 2;
  } else addText(word, "quoted", p.take(/\n|[^][^"$`\\#\n()}]*/y)![0]);
}

/** Such text up to a closing quote, or else to `end` for a here-document. */
export function parseQuotedText(p: Parser, word: Word, end?: () => boolean): void {
  const opening = p.span(p.pos - 1);
  const count = word.length;
  while (end ? !end() : !p.skip('"')) {
    if (p.atEnd) p.unfinished("This string has no closing quote", opening);
    parseTextPiece(p, word, end ? "$`\\#" : '$`\\#"');
  }
  if (word.length === count) addText(word, "quoted", "");
}

/** As in bash, `"$@"` and `"${list[@]}"` give a word for each item in spite of their quotes. */
function parseDoubleQuoted(p: Parser, word: Word): void {
  const [count, isArguments] = [word.length, p.sees('$@"')];
  const startsWithValue = p.char === "$";
  parseQuotedText(p, word);
  const part = word[count];
  if (!startsWithValue || word.length !== count + 1 || part.kind !== "value") return;
  const form = part.value.kind === "parameter" ? part.value.form : undefined;
  if (isArguments || form?.all === "@") word[count] = valuePart(part.value, false, true);
}

/** `{variable}`, `{(expression)}` or `{Call(…)}`. Other braces are left to bash's rules. */
function parseBraced(p: Parser, before: string): Expression | undefined {
  const parseInside = (parse: (p: Parser) => Expression) => {
    p.pos++;
    const value = p.having({ continuesLines: false }, () => parse(p));
    p.expect("}");
    return value;
  };
  if (p.match(/\{[ \t]*\(/y)) return parseInside(parseExpression);
  const [, name, next] = p.match(/\{[ \t]*(\$?[A-Za-z_][\w?]*\$?|\$\d+|\.\w+)[ \t]*([}.[(!])/y) ??
    [];
  // git's `@{u}` and `HEAD^{tree}`, and curl's `%{size}`.
  if (!name || ((/[@%^]/.test(before) || name.includes("?")) && !p.isDeclared(name))) {
    return undefined;
  }
  if (name.startsWith(".") && !p.isInWith) return undefined;
  return next === "(" ? parseInside(parsePostfix) : p.attempt(() => parseInside(parsePostfix));
}

const WORD_END = /[ \t\n|&;()]|[<>](?!\()|:;|$/y;

function atWordEnd(p: Parser): boolean {
  return p.match(WORD_END) !== null || atClosingBackquote(p);
}

export function atClosingBackquote(p: Parser): boolean {
  return p.terminator.endsWith("`") && p.sees(p.terminator);
}

export function parsePart(p: Parser, word: Word): void {
  const from = p.pos;
  const nests = p.char === "\\" && p.sees(openingBackquote(p));
  const quoted = !nests && p.take(/'([^']*)'|\\([^\n])|\$'((?:[^'\\]|\\[^])*)'/y);
  if (quoted) return addText(word, "quoted", quoted[1] ?? quoted[2] ?? unescapeC(quoted[3]));
  if (p.char === "'" || p.sees("$'")) {
    p.unfinished("This string has no closing quote", p.span(from, from + 1));
  }
  if (p.skip("\\\n")) return;
  if (p.skip('"')) return parseDoubleQuoted(p, word);
  // After a wildcard, `@(` can only be bash's extended pattern.
  const sign = p.take(/([<>]|(?<![*?]\.?)@)\(/y)?.[1];
  if (sign) return void word.push(valuePart(parseCommands(p, sign, p.span(from).start), false));
  if (p.skip('$"')) {
    return void word.push(valuePart(parseEnumeration(p, p.span(from).start), false));
  }
  const braced = p.char === "{" ? parseBraced(p, p.text[from - 1] ?? "") : undefined;
  const value = braced ?? parseExpansion(p, false);
  if (value) word.push(valuePart(value, false, braced !== undefined || p.text[from] === "#"));
  else addText(word, "bare", p.take(/[^][^ \t\n|&;<>()'"`$\\{#:@]*/y)![0]);
}

const PLAIN_WORD = /[\w./=,+%-]+(?![^ \t\n])/y;

/** A word, which is empty if none is next. */
export function parseWord(p: Parser): Word {
  const plain = p.reading("part", () => p.take(PLAIN_WORD));
  if (plain) return [{ kind: "bare", text: plain[0] }];
  const word: Word = [];
  while (!atWordEnd(p)) p.reading("part", () => parsePart(p, word));
  return word;
}

/** The text of a word that has nothing to evaluate. */
export function literalText(word: Word): Bytes | undefined {
  let text = "";
  for (const part of word) {
    if (part.kind === "value") return undefined;
    text += part.text;
  }
  return text;
}

/** The text of a word that has no quotes either. */
export function bareText(word: Word): Bytes | undefined {
  return word.length === 1 && word[0].kind === "bare" ? word[0].text : undefined;
}

/** The rest of a line in which a later quote ends a word: `grep ' 404 ' log`. */
const ENDS_WORD = /.*'(?:[ \t|&;<>)`]|:;|$)/my;

/** The rest of a line whose quotes pair up, unless the next is an apostrophe: `' total: '$n`. */
const PAIRS_UP =
  /[^'\n]*'(?!(?<=[a-z]')(?:[dmnst]|re|ve|ll|clock)\b|(?<=\b[DLOdl]'|\w '(?=.*'))[A-Za-z])(?:[^'"\\\n]|\\.|'[^'\n]*'|"[^"\n]*")*$/my;

/** The rest of a line that leaves a brace open, or of one whose quote a later line closes. */
const GOES_ON =
  /[^'\n]*\{[^'}\n]*$|[^'\n]*\n(?:[^'\n]*\n){0,200}[^'"#\n]*[^\s'"#]'[ \t]*(?:[|&;<>)]|$)/my;

/** A command that is nothing without the program that it is given. */
const AWAITS_PROGRAM =
  /\b(?:(?:[gm]?awk|sed|jq)(?: +-\S+(?: +(?:\S+=\S*|[^\w\s]+))?)*|(?:\w*sh|perl|python[\d.]*|ruby|node)(?: +-\S+)* +-\w*[ceE]) +$/;

/** `#` starts a comment, and so does `' `, unless all points to a quotation that starts with a blank. */
export function atComment(p: Parser): boolean {
  if (p.char === "#") return !p.sees("#{");
  if (!p.match(/'[ \t]/y)) return false;
  const sees = (pattern: RegExp) => p.match(pattern, p.pos + 1) !== null;
  const before = /[^\n]*$/.exec(p.text.slice(Math.max(0, p.pos - 200), p.pos))![0];
  if (sees(ENDS_WORD)) return false;
  const isArgument = /[^\s|&;][ \t]+$/.test(before);
  return !isArgument || !(sees(PAIRS_UP) || sees(GOES_ON) || AWAITS_PROGRAM.test(before));
}
