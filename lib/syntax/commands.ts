// One command: its words and redirections.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { expandAlias } from "./aliases.ts";
import { parsePostfix } from "./expressions.ts";
import { Parser, type PendingText } from "./parser.ts";
import type { Redirection, Stage, Word } from "./command_tree.ts";
import type { ExpressionOf } from "./tree.ts";
import {
  atClosingBackquote,
  atComment,
  bareText,
  literalText,
  parseQuotedText,
  parseWord,
} from "./words.ts";
import { parseWhole } from "./lines.ts";
import { withHint } from "./suggest.ts";

const REDIRECTION = /!>|&>>?|(\d{0,3})(<<<|<<-?|[<>]&|>>|>\||[<>](?!\())/y;

function parseOperand(p: Parser, operator: string): Word {
  p.skipBlanks();
  if (p.char === ">" && operator === "<" && !p.sees(">(")) {
    p.fail("gsh has no <>. Use the Open statement");
  }
  const word = atComment(p) ? [] : parseWord(p);
  return word.length > 0 ? word : p.fail(`Expected a word after '${operator}'`);
}

/** The variable that a word names: a lone `$name`, or a declared name. */
function variableIn(p: Parser, word: Word, start: number): ExpressionOf<"name"> | undefined {
  const name = bareText(word);
  if (name && p.isDeclared(name)) return { kind: "name", name, ...p.since(start) };
  const [part] = word;
  if (word.length > 1 || part.kind !== "value" || part.quoted || part.braced) return undefined;
  return part.value.kind === "name" ? part.value : undefined;
}

function outputTo(p: Parser, word: Word, start: number, fd: number, append: boolean): Redirection {
  const target = variableIn(p, word, start);
  return target ? { kind: "store", fd, append, target } : { kind: "write", fd, append, word };
}

function parseOutput(p: Parser, fd: number, operator: string): Redirection {
  const [span, start] = [p.span(p.pos - operator.length), p.offset];
  const output = outputTo(p, parseOperand(p, operator), start, fd, operator.endsWith(">>"));
  return output.kind === "write" && operator[0] === "&" ? { ...output, operator: span } : output;
}

function parseInput(p: Parser, fd: number): Redirection {
  const start = p.offset;
  const word = parseOperand(p, "<");
  const name = bareText(word);
  const value = variableIn(p, word, start);
  if (name && value) {
    return { kind: "read", fd, word: [{ kind: "value", value, quoted: true, braced: true }] };
  }
  if (name && /^\w+$/.test(name) && p.isSub(name)) {
    const words = [word];
    while (!atCommandEnd(p) && !p.match(REDIRECTION)) {
      if (p.char === "(") {
        p.fail(`Write < ${name} ARGUMENTS for the file it names, or < {${name}(...)} for its text`);
      }
      words.push(parseWord(p));
    }
    return { kind: "readNamed", fd, words };
  }
  const callee = word.length === 1 && word[0].kind === "value" && word[0].value.kind === "call"
    ? word[0].value.callee
    : undefined;
  const isText = callee?.kind === "name" && p.isSub(callee.name);
  return isText ? { kind: "text", fd, word, newline: false } : { kind: "read", fd, word };
}

function parseHereDocument(p: Parser, fd: number, operator: string): Redirection {
  const start = p.offset;
  const marker = parseOperand(p, operator);
  const delimiter = literalText(marker) ?? p.failAt("Expected a plain word", p.since(start));
  const word: Word = [];
  const literal = bareText(marker) === undefined;
  p.pendingTexts.push({
    delimiter,
    literal,
    stripTabs: operator === "<<-",
    word,
    span: p.since(start),
  });
  return { kind: "text", fd, word, newline: false };
}

/** Reads the lines of a here-document, from the start of its first. */
export function readHereDocument(p: Parser, pending: PendingText): void {
  const { delimiter, word } = pending;
  const first = p.pos;
  const atDelimiter = () => {
    if (p.atEnd) {
      p.state.closers.push(delimiter);
      const rest = lowerCase(p.text.slice(first)).split("\n");
      const hint = rest.includes(lowerCase(delimiter)) ? "the case of its letters must match" : "";
      const message = `This here-document has no line '${delimiter}' to end it`;
      p.unfinished(withHint(message, hint), pending.span);
    }
    if (p.text[p.pos - 1] !== "\n") return false;
    if (pending.stripTabs) p.take(/\t*/y);
    return p.sees(delimiter) && p.lineEnd() === p.pos + delimiter.length;
  };
  if (!pending.literal) parseQuotedText(p, word, atDelimiter);
  else {
    let text = "";
    while (!atDelimiter()) text += p.take(/[^\n]*\n?/y)![0];
    word.push({ kind: "quoted", text });
  }
  p.pos = Math.min(p.lineEnd() + 1, p.text.length);
}

function parseDuplicate(p: Parser, fd: number, operator: string): Redirection[] {
  const to = p.take(/[ \t]*(\d{1,3}|-)(?![\w./])/y)?.[1];
  if (to) return [{ kind: "duplicate", fd, to: to === "-" ? -1 : Number(to) }];
  const start = p.offset;
  const word = parseOperand(p, operator);
  const both: Redirection[] = operator === "<&"
    ? []
    : [outputTo(p, word, start, 1, false), { kind: "duplicate", fd: 2, to: 1 }];
  const [part] = word;
  const isVariable = word.length === 1 && part.kind === "value" &&
    ["name", "index", "parameter", "arithmetic"].includes(part.value.kind);
  if (isVariable) return [{ kind: "duplicateNamed", fd, word, otherwise: both }];
  if (operator === "<&") p.failAt("Expected the number of a descriptor after '<&'", p.since(start));
  return both;
}

/** The redirections that are next, if any. */
export function parseRedirections(p: Parser): Redirection[] {
  const all: Redirection[] = [];
  for (let found; p.skipBlanks(), found = p.take(REDIRECTION);) {
    const operator = found[2] ?? found[0];
    const fd = found[1] ? Number(found[1]) : operator[0] === "<" ? 0 : operator[0] === "&" ? 2 : 1;
    if (operator === "!>") all.push({ kind: "status", target: parsePostfix(p) });
    else if (operator === "<") all.push(parseInput(p, fd));
    else if (operator === "<<<") {
      all.push({ kind: "text", fd, word: parseOperand(p, operator), newline: true });
    } else if (operator.startsWith("<<")) all.push(parseHereDocument(p, fd, operator));
    else if (operator.endsWith("&")) all.push(...parseDuplicate(p, fd, operator));
    else all.push(parseOutput(p, fd, operator));
  }
  return all;
}

function atCommandEnd(p: Parser): boolean {
  p.skipBlanks();
  if (p.match(/[\n|;)]|&(?!>)|:;|$/y) || atComment(p)) return true;
  if (atClosingBackquote(p)) return true;
  return p.inline && p.match(/else(?![^ \t\n])/iy) !== null;
}

/** `alias name=text`. Neither part is a glob, and a literal text applies from the next line. */
function parseAliasDefinition(p: Parser, isSure: boolean): Word | undefined {
  const head = p.take(/([^ \t\n|&;<>()'"`$\\=]+)(\(\))?=/y);
  if (!head) return undefined;
  const value = parseWord(p);
  const text = literalText(value);
  if (text !== undefined && isSure) {
    const alias = text === "" ? undefined : { text, parameters: head[2] !== undefined };
    p.pendingAliases.push([head[1], alias]);
  }
  return [
    { kind: "quoted", text: head[0] },
    ...value.map((part) => part.kind === "bare" ? { ...part, kind: "quoted" as const } : part),
  ];
}

/** A command inside a block, or after `&&` or `||`, may never be run. */
function isSureToRun(p: Parser, start: number): boolean {
  return p.state.depth === 1 && !p.match(/(?<=(?:&&|\|)\s*)/y, start);
}

/** In `LANG=C ll` and `time ll` the command's name is still to come, and may be an alias. */
function awaitsName(words: readonly Word[]): boolean {
  return words.length === 0 || (words.length === 1 && bareText(words[0]) === "time");
}

/**
 * Marks the variables in the value of `name` that may be unset: that name itself, an item of a list
 * with colons, and in an assignment a whole value. `DIR=$typo/old` stays refused.
 */
function allowingUnset(value: Word, name: Bytes, isAssignment: boolean): Word {
  const texts = value.map((part) => part.kind === "value" ? "$" : part.text);
  return value.map((part, i) => {
    if (part.kind !== "value" || part.value.kind !== "name") return part;
    const [before, after] = [texts.slice(0, i).join(""), texts.slice(i + 1).join("")];
    const isItem = /(?:^|:)$/.test(before) && /^(?::|$)/.test(after) &&
      (isAssignment || before + after !== "");
    const isOwn = part.value.name === `$${name}` && !after.startsWith("/");
    return isItem || isOwn ? { ...part, mayBeUnset: true } : part;
  });
}

/** What `trap` is given as text is read as code here too, if it can be. */
function parseTrap(p: Parser): Word {
  const start = p.offset;
  const word = parseWord(p);
  const text = literalText(word);
  if (!text || !/[${]/.test(text) || p.isSub("trap")) return word;
  const body = p.attempt(() =>
    p.nested(() => parseWhole(new Parser({ name: "trap", text }, p.state)))
  );
  if (!body) return word;
  const value = { kind: "trap", text, body, ...p.since(start) } as const;
  return [{ kind: "value", value, quoted: true, braced: true }];
}

/** The next word of the command that began at `start`. A few commands read theirs specially. */
function parseArgument(p: Parser, words: readonly Word[], start: number): Word {
  const command = words.length > 0 ? bareText(words[0]) ?? "" : "";
  if (command === "alias") return parseAliasDefinition(p, isSureToRun(p, start)) ?? parseWord(p);
  if (command === "trap" && words.length === 1) return parseTrap(p);
  const word = parseWord(p);
  const [first, ...rest] = word;
  if (first?.kind === "value") {
    const { value: output, quoted } = first;
    const givesSettings = output.kind === "output" && !quoted && rest.length === 0 &&
      ["export", "unset", "env"].includes(command);
    const { start, end } = output;
    return givesSettings ? [{ ...first, value: { kind: "settings", output, start, end } }] : word;
  }
  const [head, name] = rest.length > 0 && /^([A-Za-z_]\w*)=/.exec(first.text) || [];
  if (!head) return word;
  const value = [{ ...first, text: first.text.slice(head.length) }, ...rest];
  return [first, ...allowingUnset(value, name, command === "export").slice(1)];
}

const READ =
  /read(?:[ \t]*(?=[\n|&;<)`]|\d<|:;|$)|[ \t]+(?:-|([A-Za-z_]\w*)(?![\w.[(!]|[ \t]*,)))/y;

/** Whether a `read` is next that is bash's. Gambas's takes a stream or a declared variable. */
export function atReadCommand(p: Parser): boolean {
  const found = p.isGambas || p.isDeclared("read") ? null : p.match(READ);
  return found !== null && !(found[1] && p.isDeclared(found[1]));
}

export function parseCommand(p: Parser): Stage {
  const start = p.pos;
  const environment: { name: Bytes; value: Word }[] = [];
  const words: Word[] = [];
  const redirections: Redirection[] = [];
  let external = false;
  while (redirections.push(...parseRedirections(p)), !atCommandEnd(p)) {
    if (p.char === "(") {
      if (words.length === 1 && bareText(words[0]) === "time") {
        p.fail("time takes a command or a pipeline; put the group in a sub");
      }
      p.fail("Unexpected '('; quote it, or write {(expression)} for a value");
    }
    const assigned = words.length === 0 && !external ? p.take(/([A-Za-z_]\w*)=/y) : null;
    if (assigned) {
      environment.push({
        name: assigned[1],
        value: allowingUnset(parseWord(p), assigned[1], true),
      });
    } else if (words.length === 0 && !external && p.take(/!(?=[^ \t\n|&;<>()])/y)) external = true;
    else if (!external && awaitsName(words) && expandAlias(p)) continue;
    else {
      const parse = () => parseArgument(p, words, start);
      words.push(awaitsName(words) ? p.reading("name", parse) : parse());
    }
  }
  if (words.length + environment.length + redirections.length === 0) p.expected("a command");
  // The copy has no spare room, which in a long script would be most of the tree.
  return { kind: "command", environment, words: words.slice(), external, redirections };
}
