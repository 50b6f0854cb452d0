// Statements about streams, files and processes. Most become calls of library operations.
import { parseExpression, parsePostfix, parseType } from "./expressions.ts";
import { literal } from "./literals.ts";
import { OpenMode, ProcessMode } from "./modes.ts";
import type { Parser } from "./parser.ts";
import { atStatementEnd, type StatementParser } from "./statements.ts";
import type { Expression, Statement } from "./tree.ts";

function operation(p: Parser, start: number, name: string, ...args: Expression[]): Expression {
  return { kind: "operation", name, args, ...p.since(start) };
}

function evaluate(value: Expression): Statement {
  return { kind: "evaluate", value, start: value.start, end: value.end };
}

function assign(target: Expression, value: Expression): Statement {
  return { kind: "assign", target, value, start: value.start, end: value.end };
}

function nothing(p: Parser): Expression {
  return literal("Null", "", p.span(p.pos));
}

function integer(p: Parser, value: number): Expression {
  return literal("Integer", value, p.span(p.pos));
}

function optionalArgument(p: Parser): Expression[] {
  return atStatementEnd(p) ? [] : [parseExpression(p)];
}

/** A stream, whose `#` may be left out. */
function parseStream(p: Parser): Expression {
  p.accept("#");
  const operand = parseExpression(p);
  return { kind: "stream", operand, start: operand.start, end: operand.end };
}

/** `#stream,` if it is there. */
export function parseStreamPrefix(p: Parser): Expression | undefined {
  if (p.peek().key !== "#") return undefined;
  const stream = parseStream(p);
  if (!atStatementEnd(p) && p.peek().key !== "as") p.expect(",");
  return stream;
}

function parseFlags(p: Parser, flags: Readonly<Record<string, number>>): number {
  let mode = 0;
  if (!p.accept("for")) return mode;
  while (Object.hasOwn(flags, p.peek().key)) mode |= flags[p.next().key];
  return mode === 0 ? p.expected("a mode such as Read or Write") : mode;
}

function parseOpen(p: Parser, start: number, form: string): Expression {
  const hasSubject = form !== "Null" && !(form === "String" && p.peek().key === "for") &&
    !(form === "String" && atStatementEnd(p));
  const subject = hasSubject ? parseExpression(p) : literal("String", "", p.span(p.pos));
  const flags = parseFlags(p, OpenMode);
  const args = [...form === "Null" ? [] : [subject], integer(p, flags)];
  if (flags & OpenMode.watch) args.push({ kind: "me", ...p.since(start) });
  return operation(p, start, `Open${form}`, ...args);
}

function parseOpenForm(p: Parser): string {
  const { key, to } = p.peek();
  const form = ["Pipe", "Memory", "String", "Null"].find((name) => name.toLowerCase() === key);
  if (!form || ".(".includes(p.text[to] ?? " ") || p.hidesKeyword(key)) return "";
  p.next();
  return form;
}

const { read, write, input, output } = ProcessMode;

/** The process, or its output and where that goes. */
function parseProcess(p: Parser, start: number, name: string): [Expression, Expression?] {
  const command = parseExpression(p);
  const environment = p.accept("with") ? parseExpression(p) : nothing(p);
  let mode = p.accept("wait") ? ProcessMode.wait : 0;
  mode |= parseFlags(p, { read, write, input, output });
  if (p.accept("to")) {
    const target = parsePostfix(p);
    if (p.accept("with")) {
      p.expect("Error");
      mode |= ProcessMode.error;
    }
    const flags = integer(p, mode | ProcessMode.to);
    return [operation(p, start, `${name}To`, command, environment, flags), target];
  }
  const events = p.accept("as") ? parseExpression(p) : nothing(p);
  const owner: Expression = { kind: "me", ...p.since(start) };
  return [operation(p, start, name, command, environment, integer(p, mode), owner, events)];
}

function parseRead(p: Parser, start: number, name: string): Expression {
  const stream = parseStreamPrefix(p) ?? nothing(p);
  if (p.accept("as")) return { kind: "read", stream, type: parseType(p), ...p.since(start) };
  return operation(p, start, name, stream, parseExpression(p));
}

function parseLock(p: Parser, start: number): Expression {
  const path = parseExpression(p);
  return operation(p, start, "Lock", path, ...p.accept("wait") ? [parseExpression(p)] : []);
}

const VALUES: Record<string, (p: Parser, start: number) => Expression> = {
  open: (p, start) => parseOpen(p, start, parseOpenForm(p)),
  pipe: (p, start) => parseOpen(p, start, "Pipe"),
  memory: (p, start) => parseOpen(p, start, "Memory"),
  exec: (p, start) => parseProcess(p, start, "Exec")[0],
  shell: (p, start) => parseProcess(p, start, "Shell")[0],
  read: (p, start) => parseRead(p, start, "ReadBytes"),
  peek: (p, start) => parseRead(p, start, "Peek"),
  close: (p, start) => operation(p, start, "Close", parseStream(p)),
  lock: parseLock,
};

/** The statements that give a value, and so may stand after `=`. */
export function parseSystemValue(p: Parser): Expression | undefined {
  const { key, to } = p.peek();
  if (!Object.hasOwn(VALUES, key) || p.hidesKeyword(key)) return undefined;
  if (p.text[to] === "." || (p.text[to] === "(" && key === "shell")) return undefined;
  const start = p.offset;
  p.next();
  return VALUES[key](p, start);
}

function simple(name: string, parseArgs: (p: Parser) => Expression[]): StatementParser {
  return (p, start) => evaluate(operation(p, start, name, ...parseArgs(p)));
}

function one(p: Parser): Expression[] {
  return [parseExpression(p)];
}

function twoWith(word: string): (p: Parser) => Expression[] {
  return (p) => {
    const first = parseExpression(p);
    p.expect(word);
    return [first, parseExpression(p)];
  };
}

function defaultStream(word: string): (p: Parser) => Expression[] {
  return (p) => {
    p.expect(word);
    return [p.accept("default") ? nothing(p) : parseStream(p)];
  };
}

function processStatement(name: string): StatementParser {
  return (p, start) => {
    const [value, target] = parseProcess(p, start, name);
    return target ? assign(target, value) : evaluate(value);
  };
}

function parseInput(p: Parser, start: number): Statement {
  if (p.peek().key === "from") return simple("InputFrom", defaultStream("From"))(p, start);
  const stream = parseStreamPrefix(p) ?? nothing(p);
  const body: Statement[] = [];
  do body.push(assign(parsePostfix(p), operation(p, start, "Input", stream))); while (
    p.accept(",")
  );
  return { kind: "block", body, ...p.since(start) };
}

/** `Read #f, variable[, length]` is the old way to write `variable = Read …`. */
function parseReadStatement(p: Parser, start: number): Statement {
  const stream = parseStreamPrefix(p) ?? nothing(p);
  const target = parsePostfix(p);
  if (!p.accept(",")) return assign(target, { kind: "read", stream, ...p.since(start) });
  return assign(target, operation(p, start, "ReadBytes", stream, parseExpression(p)));
}

function parseWrite(p: Parser, start: number): Statement {
  const stream = parseStreamPrefix(p) ?? nothing(p);
  const value = parseExpression(p);
  if (p.accept("as")) {
    return { kind: "write", stream, value, type: parseType(p), ...p.since(start) };
  }
  return evaluate(operation(p, start, "WriteBytes", stream, value, ...p.accept(",") ? one(p) : []));
}

function parseMove(p: Parser, start: number): Statement {
  const from = parseExpression(p);
  const replaces = p.accept("kill") || p.accept("downto");
  if (!replaces) p.expect("To");
  return evaluate(operation(p, start, replaces ? "MoveKill" : "Move", from, parseExpression(p)));
}

export const parseErrorTo: StatementParser = simple("ErrorTo", defaultStream("To"));

export const SYSTEM_STATEMENTS: Readonly<Record<string, StatementParser>> = {
  chgrp: simple("Chgrp", twoWith("To")),
  chmod: simple("Chmod", twoWith("To")),
  chown: simple("Chown", twoWith("To")),
  close: simple("Close", (p) => [parseStream(p)]),
  copy: simple("Copy", twoWith("To")),
  exec: processStatement("Exec"),
  flush: simple("Flush", (p) => atStatementEnd(p) ? [] : [parseStream(p)]),
  input: parseInput,
  kill: simple("Kill", one),
  line(p, start) {
    p.expect("Input");
    const stream = parseStreamPrefix(p) ?? nothing(p);
    return assign(parsePostfix(p), operation(p, start, "LineInput", stream));
  },
  link: simple("Link", twoWith("To")),
  lock: (p, start) => evaluate(parseLock(p, start)),
  mkdir: simple("Mkdir", one),
  move: parseMove,
  open: (p) => p.fail("Open gives a stream: write 'file = Open path For Read'", p.pos - 4, p.pos),
  output: simple("OutputTo", defaultStream("To")),
  randomize: simple("Randomize", optionalArgument),
  read: parseReadStatement,
  rmdir: simple("Rmdir", one),
  seek: simple("Seek", (p) => [parseStream(p), (p.expect(","), parseExpression(p))]),
  shell: processStatement("Shell"),
  sleep: simple("Sleep", one),
  unlock: simple("Unlock", (p) => [parseStream(p)]),
  wait(p, start) {
    if (p.accept("next")) return evaluate(operation(p, start, "WaitNext"));
    return evaluate(operation(p, start, "Wait", ...optionalArgument(p)));
  },
  write: parseWrite,
};
