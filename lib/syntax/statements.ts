// Gambas statements of one line.
import { parseArguments, parseExpression, parseName, parsePostfix } from "./expressions.ts";
import { STARTS_STATEMENT } from "./keywords.ts";
import { parseChain } from "./lines.ts";
import { literal } from "./literals.ts";
import type { Parser } from "./parser.ts";
import { parseErrorTo, parseStreamPrefix, parseSystemValue } from "./system_statements.ts";
import type { BinaryOperator, Expression, Name, Statement } from "./tree.ts";

/** Reads what follows a statement's keyword, which began at `start`. */
export type StatementParser = (p: Parser, start: number) => Statement;

const ENDINGS = new Set(["else", "&&", "||", "|", "|>", "|<", "|&", "&|>", "&|<", ";", "}"]);

export function atStatementEnd(p: Parser): boolean {
  const { kind, key } = p.peek();
  return kind === "end" || ENDINGS.has(key) || (key !== "" && key === p.terminator);
}

export const ASSIGNMENTS: Readonly<Record<string, BinaryOperator | undefined>> = {
  "=": undefined,
  "+=": "+",
  "-=": "-",
  "*=": "*",
  "/=": "/",
  "\\=": "\\",
  "%=": "mod",
  "^=": "^",
  "&=": "&",
  "&/=": "&/",
};

function parseRaise(p: Parser, start: number): Expression {
  const { name } = parseName(p, "the name of an event");
  const args = p.peek().key === "(" ? parseArguments(p).args : [];
  return { kind: "raise", name, args, ...p.since(start) };
}

/** What may stand after `=`. */
export function parseValue(p: Parser): Expression {
  p.continueLine();
  const start = p.offset;
  if (!p.hidesKeyword("raise") && p.accept("raise")) return parseRaise(p, start);
  return parseSystemValue(p) ?? parseExpression(p);
}

/** An assignment or a call. */
export function parseAssignment(p: Parser): Statement {
  const start = p.offset;
  const target = parsePostfix(p);
  if (Object.hasOwn(ASSIGNMENTS, p.peek().key)) {
    const operator = ASSIGNMENTS[p.next().key];
    return { kind: "assign", target, operator, value: parseValue(p), ...p.since(start) };
  }
  if (target.kind === "index") p.expected("'='");
  const calls = target.kind === "member" || target.kind === "name";
  const value: Expression = calls
    ? { kind: "call", callee: target, args: [], spread: false, ...p.since(start) }
    : target;
  return { kind: "evaluate", value, ...p.since(start) };
}

/** Whether the `;` that is next starts another command, as in `print 1; echo 2`. */
function separatesCommands(p: Parser): boolean {
  const { kind, key, text, from, to } = p.tokenFrom(p.peek().to);
  if (p.isGambas || from === p.peek().to) return false;
  if (p.match(/\?|!\w|(?:\.\.?|~)?\//y, from)) return true;
  if (kind !== "name" || p.isDeclared(key)) return false;
  if (/[(.[!]/.test(p.text[to] ?? "") || ["true", "false", "error", "else"].includes(key)) {
    return false;
  }
  if (STARTS_STATEMENT.has(key)) return true;
  return !p.vocabulary.isFunction(key) && (p.vocabulary.isProgram(text) || p.isSub(text));
}

const SEPARATORS: Record<string, string> = { ";": "", ";;": " ", ",": "\t" };

function parsePrintItems(p: Parser): Expression[] {
  const items: Expression[] = [];
  let newline = true;
  while (true) {
    const { key, from } = p.peek();
    if (Object.hasOwn(SEPARATORS, key) && !(key === ";" && separatesCommands(p))) {
      p.next();
      if (key !== ";") items.push(literal("String", SEPARATORS[key], p.span(from)));
      newline = false;
    } else if (atStatementEnd(p) || (newline && items.length > 0)) break;
    else {
      items.push(parseExpression(p));
      newline = true;
    }
  }
  return newline ? [...items, literal("String", "\n", p.span(p.pos))] : items;
}

function printing(to: "output" | "error" | "debug"): StatementParser {
  return (p, start) => {
    const stream = to === "output" ? parseStreamPrefix(p) : undefined;
    return { kind: "print", to, stream, items: parsePrintItems(p), ...p.since(start) };
  };
}

function parseDisplay(p: Parser, start: number): Statement {
  const items: Expression[] = [];
  while (!atStatementEnd(p)) {
    items.push(parseExpression(p));
    if (p.peek().key === ";" && separatesCommands(p)) break;
    if (!p.accept(",") && !p.accept(";;") && !p.accept(";")) break;
  }
  return { kind: "display", items, ...p.since(start) };
}

function stepping(operator: "+" | "-"): StatementParser {
  return (p, start) => {
    const target = parsePostfix(p);
    const value = literal("Integer", 1, target);
    return { kind: "assign", target, operator, value, ...p.since(start) };
  };
}

function withValue(kind: "return" | "quit"): StatementParser {
  return (p, start) => {
    const value = atStatementEnd(p) ? undefined : parseValue(p);
    return { kind, value, ...p.since(start) };
  };
}

function bare(kind: "break" | "continue" | "finally" | "catch"): StatementParser {
  return (p, start) => ({ kind, ...p.since(start) });
}

function jump(kind: "goto" | "gosub"): StatementParser {
  return (p, start) => ({ kind, labels: [parseName(p, "a label")], ...p.since(start) });
}

function parseOn(p: Parser, start: number): Statement {
  const selector = parseExpression(p);
  const kind = p.accept("gosub") ? "gosub" : (p.expect("Goto"), "goto");
  const labels: Name[] = [];
  do {
    p.continueLine();
    labels.push(parseName(p, "a label"));
  } while (p.accept(","));
  return { kind, labels, selector, ...p.since(start) };
}

function parseExit(p: Parser, start: number): Statement {
  if (p.isGambas) return { kind: "break", ...p.since(start) };
  const value: Expression = atStatementEnd(p)
    ? { kind: "name", name: "$?", ...p.since(start) }
    : parseExpression(p);
  return { kind: "quit", value, ...p.since(start) };
}

export const SIMPLE_STATEMENTS: Readonly<Record<string, StatementParser>> = {
  "?": printing("output"),
  "??": parseDisplay,
  assert(p, start) {
    const condition = parseExpression(p);
    const otherwise = atStatementEnd(p) ? undefined : parseChain(p);
    return { kind: "assert", condition, otherwise, ...p.since(start) };
  },
  break: bare("break"),
  catch: bare("catch"),
  continue: bare("continue"),
  debug: printing("debug"),
  dec: stepping("-"),
  error: (p, start) => (p.peek().key === "to" ? parseErrorTo : printing("error"))(p, start),
  exit: parseExit,
  finally: bare("finally"),
  gosub: jump("gosub"),
  goto: jump("goto"),
  inc: stepping("+"),
  let: parseAssignment,
  lprint: parseDisplay,
  on: parseOn,
  print: printing("output"),
  quit: withValue("quit"),
  raise: (p, start) => ({ kind: "evaluate", value: parseRaise(p, start), ...p.since(start) }),
  return: withValue("return"),
  // A bare `Stop` only means something to Gambas's debugger.
  stop: (p, start) =>
    p.accept("event")
      ? { kind: "stopEvent", ...p.since(start) }
      : { kind: "block", body: [], ...p.since(start) },
  swap(p, start) {
    const left = parsePostfix(p);
    p.expect(",");
    p.continueLine();
    return { kind: "swap", left, right: parsePostfix(p), ...p.since(start) };
  },
  try(p, start) {
    // As a command, the sub would report its error and not raise it.
    const { kind, text, to } = p.peek();
    const isCall = kind === "name" && p.tokenFrom(to).kind === "end" && p.definesSub(text);
    return { kind: "try", body: isCall ? parseAssignment(p) : parseChain(p), ...p.since(start) };
  },
};
