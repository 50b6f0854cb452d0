// One command: its words and redirections.
import type { Bytes } from "../os/bytes.ts";
import { expandAlias } from "./aliases.ts";
import { parsePostfix } from "./expressions.ts";
import type { Parser, PendingText } from "./parser.ts";
import type { Redirection, Stage, Word } from "./command_tree.ts";
import type { ExpressionOf } from "./tree.ts";
import { atComment, bareText, literalText, parseQuotedText, parseWord } from "./words.ts";

const REDIRECTION = /!>|&>>?|(\d{0,3})(<<<|<<-?|[<>]&|>>|>\|?|<)/y;

function parseOperand(p: Parser, operator: string): Word {
  p.skipBlanks();
  if (p.char === "(") {
    p.fail("gsh has no process substitution. Write a |< b |< c, a |> b |> c, or use Temp$() files");
  }
  if (p.char === ">" && operator === "<") p.fail("gsh has no <>. Use the Open statement");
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

function parseOutput(p: Parser, fd: number, operator: string): Redirection {
  const start = p.offset;
  const word = parseOperand(p, operator);
  const target = variableIn(p, word, start);
  const append = operator.endsWith(">>");
  return target ? { kind: "store", fd, append, target } : { kind: "write", fd, append, word };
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
  const atDelimiter = () => {
    if (p.atEnd) {
      p.state.closers.push(delimiter);
      p.unfinished(`This here-document has no line '${delimiter}' to end it`, pending.span);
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
  if (operator === "<&") p.fail("Expected the number of a descriptor after '<&'");
  return [parseOutput(p, 1, operator), { kind: "duplicate", fd: 2, to: 1 }];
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
  if (p.char === "`") return p.terminator === "`";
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
    if (assigned) environment.push({ name: assigned[1], value: parseWord(p) });
    else if (words.length === 0 && !external && p.take(/!(?=[^ \t\n|&;<>()])/y)) external = true;
    else if (!external && awaitsName(words) && expandAlias(p)) continue;
    else {
      const definesAlias = words.length > 0 && bareText(words[0]) === "alias";
      const definition = definesAlias && parseAliasDefinition(p, isSureToRun(p, start));
      const parse = () => definition || parseWord(p);
      words.push(awaitsName(words) ? p.reading("name", parse) : parse());
    }
  }
  if (words.length + environment.length + redirections.length === 0) p.expected("a command");
  return { kind: "command", environment, words, external, redirections };
}
