// The words of a command line.
import type { Bytes } from "../os/bytes.ts";
import { insteadOfParameter } from "./bash_habits.ts";
import { unescapeC } from "./c_escapes.ts";
import {
  parseArguments,
  parseEnumeration,
  parseExpression,
  parseName,
  parsePostfix,
} from "./expressions.ts";
import { parseSubstitution } from "./lines.ts";
import { parseInterpolation } from "./literals.ts";
import type { Parser } from "./parser.ts";
import type { Part, Word } from "./command_tree.ts";
import type { Expression } from "./tree.ts";

function addText(word: Word, kind: "bare" | "quoted", text: Bytes): void {
  const last = word.at(-1);
  if (last?.kind === kind) word[word.length - 1] = { kind, text: last.text + text };
  else word.push({ kind, text });
}

function valuePart(value: Expression, quoted: boolean, braced = false): Part {
  return { kind: "value", value, quoted, braced };
}

const VARIABLE = /\$(?:([A-Za-z_]\w*|[\d?#$!@])|\{([A-Za-z_]\w*|\d+|[?#$!@])\})|\$(\*)/y;

/** `$name`, `${name}`, `$(…)`, `#{…}` or backticks, if one is next. */
function parseExpansion(p: Parser): Expression | undefined {
  const start = p.span(p.pos).start;
  const variable = p.take(VARIABLE);
  if (variable) {
    return { kind: "name", name: `$${variable[1] ?? variable[2] ?? "@"}`, ...p.since(start) };
  }
  if (p.match(/\$\(\((?![^()\n]*\)[ \t]*[|&;>])/y)) {
    p.fail("gsh has no $(( )). Write a Gambas expression, as in #{$n + 1}", p.pos, p.pos + 3);
  }
  if (p.sees("${")) {
    const [form] = p.match(/[^}\n]*\}?/y)!;
    const advice = `Write a Gambas expression, as in ${insteadOfParameter(form)}`;
    p.fail(`gsh has only \${name}. ${advice}`, p.pos, p.pos + form.length);
  }
  if (p.skip("$(")) return parseSubstitution(p, "output", ")", start);
  if (p.terminator !== "`" && p.skip("`")) return parseSubstitution(p, "output", "`", start);
  return p.sees("#{") ? parseInterpolation(p) : undefined;
}

/** In a Gambas expression: what it shares with command lines, if that is next. */
export function parseCommandExpression(p: Parser, start: number): Expression | undefined {
  if (p.accept("$(")) return parseSubstitution(p, "output", ")", start);
  if (p.accept("${")) {
    // The one spelling of an argument that serves in commands too, so the `gsh` tag writes it.
    const [, name] = p.take(/(\w+)\}/y) ?? p.expected("a name and '}'");
    return { kind: "name", name: `$${name}`, ...p.since(start) };
  }
  if (p.accept("`")) return parseSubstitution(p, "status", "`", start);
  if (!p.accept("@")) return undefined;
  const { name } = parseName(p, "the name of a shell variable");
  const args = p.peek().key === "(" ? parseArguments(p).args : [];
  return { kind: "runVariable", name: name.replace(/^\$/, ""), args, ...p.since(start) };
}

/** Text in which `$` expands, up to a closing quote, or else to `end` for a here-document. */
export function parseQuotedText(p: Parser, word: Word, end?: () => boolean): void {
  const opening = p.span(p.pos - 1);
  const escapable = end ? "$`\\#" : '$`\\#"';
  const count = word.length;
  while (end ? !end() : !p.skip('"')) {
    if (p.atEnd) p.unfinished("This string has no closing quote", opening);
    const value = p.reading("part", () => parseExpansion(p));
    const next = p.text[p.pos + 1] ?? " ";
    if (value) word.push(valuePart(value, true));
    else if (p.skip("\\\n")) continue;
    else if (p.char === "\\" && escapable.includes(next) && (next !== "#" || p.sees("\\#{"))) {
      addText(word, "quoted", next);
      p.pos += 2;
    } else addText(word, "quoted", p.take(/\n|[^][^"$`\\#\n]*/y)![0]);
  }
  if (word.length === count) addText(word, "quoted", "");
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

const WORD_END = /[ \t\n|&;<>()]|:;|$/y;

function atWordEnd(p: Parser): boolean {
  return p.match(WORD_END) !== null || (p.char === "`" && p.terminator === "`");
}

function parsePart(p: Parser, word: Word): void {
  const from = p.pos;
  const quoted = p.take(/'([^']*)'|\\([^\n])|\$'((?:[^'\\]|\\[^])*)'/y);
  if (quoted) return addText(word, "quoted", quoted[1] ?? quoted[2] ?? unescapeC(quoted[3]));
  if (p.char === "'" || p.sees("$'")) {
    p.unfinished("This string has no closing quote", p.span(from, from + 1));
  }
  if (p.skip("\\\n")) return;
  // As in bash, this gives a word for each argument in spite of its quotes.
  if (p.take(/"\$(?:@|\{@\})"/y)) {
    return void word.push(valuePart({ kind: "name", name: "$@", ...p.span(from) }, false, true));
  }
  if (p.skip('"')) return parseQuotedText(p, word);
  if (p.skip('$"')) {
    return void word.push(valuePart(parseEnumeration(p, p.span(from).start), false));
  }
  const braced = p.char === "{" ? parseBraced(p, p.text[from - 1] ?? "") : undefined;
  const value = braced ?? parseExpansion(p);
  if (value) word.push(valuePart(value, false, braced !== undefined || p.text[from] === "#"));
  else addText(word, "bare", p.take(/[^][^ \t\n|&;<>()'"`$\\{#:]*/y)![0]);
}

/** A word, which is empty if none is next. */
export function parseWord(p: Parser): Word {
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

/** `#` starts a comment, and so does `' ` unless a later `'` ends a word: `grep ' 404 ' log`. */
export function atComment(p: Parser): boolean {
  if (p.char === "#") return !p.sees("#{");
  return p.match(/'(?=[ \t])(?!.*'(?:[ \t|&;<>)`]|:;|$))/my) !== null;
}
