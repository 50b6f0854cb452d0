import type { Bytes } from "../os/bytes.ts";
import { IS_RESERVED } from "./keywords.ts";
import { literal, parseBasedNumber, parseNumber, parseString } from "./literals.ts";
import type { Parser } from "./parser.ts";
import type { Argument, BinaryOperator, Expression, Name, TypeName } from "./tree.ts";
import { parseCommandExpression } from "./words.ts";

/** The operators, from the loosest to the tightest. */
const LEVELS = [
  "and or xor shl shr asl asr lsl lsr rol ror",
  "= <> == < > <= >= like begins ends match",
  "+ -",
  "* / \\ div mod %",
  "^",
  "&/",
  "&",
];

const PRIORITY = new Map(
  LEVELS.flatMap((level, i) => level.split(" ").map((operator) => [operator, i + 1])),
);
const SYNONYMS: Record<string, BinaryOperator> = { "div": "\\", "%": "mod" };
const NEGATABLE = ["like", "begins", "ends", "match"];

/** Gambas wants brackets where any other operator meets one of its own level. */
const CHAINS = new Set([...LEVELS[0].split(" "), "+", "-", "*", "/", "&", "&/"]);

/** Longer chains would overflow the stack of the compiler. */
const MAX_OPERANDS = 1000;

export function parseExpression(p: Parser): Expression {
  return p.nested(() => parseBinary(p, 1));
}

/** The operator that is next, and where it ends. `Not Like` is one. */
function peekOperator(p: Parser): { key: string; negated: boolean; to: number } | undefined {
  const token = p.peek();
  const second = token.kind === "name" ? p.tokenFrom(token.to) : undefined;
  if (token.key === "not" && NEGATABLE.includes(second!.key)) {
    return { key: second!.key, negated: true, to: second!.to };
  }
  const joinsConditions = second?.key === "if" && p.text[second.to] !== "(";
  if (!PRIORITY.has(token.key) || joinsConditions) return undefined;
  return { key: token.key, negated: false, to: token.to };
}

function parseBinary(p: Parser, lowest: number): Expression {
  let left = parseUnary(p);
  let previous = "";
  for (let count = 1;; count++) {
    const { key = "", negated, to = 0 } = peekOperator(p) ?? {};
    const priority = PRIORITY.get(key) ?? 0;
    if (priority < lowest) return left;
    if (priority === PRIORITY.get(previous) && !(CHAINS.has(key) && CHAINS.has(previous))) {
      p.fail("Ambiguous expression. Please use brackets", p.peek().from, to);
    }
    if (count >= MAX_OPERANDS) p.refuse(`An expression has more than ${MAX_OPERANDS} operands`);
    p.pos = to;
    p.continueLine();
    const right = parseBinary(p, priority + 1);
    const span = { start: left.start, end: right.end };
    left = { kind: "binary", operator: SYNONYMS[key] ?? key, left, right, ...span };
    if (negated) left = { kind: "unary", operator: "not", operand: left, ...span };
    previous = key;
  }
}

/** After one of these an operand must follow, so it may be on the next line. */
const JOINER = /(?<=[-,=]|\b(?:not|to|downto|step|in|with))/iy;

function parseUnary(p: Parser): Expression {
  if (p.peek().kind === "end" && p.match(JOINER)) p.continueLine();
  const { key, from, to } = p.peek();
  if (key !== "-" && key !== "+" && key !== "not") return parseIs(p);
  const start = p.offset;
  p.next();
  if (key !== "not" && p.peek().from === to) {
    const sign = key === "-" ? key : "";
    if (p.peek().kind === "number") return parseNumber(p, from, sign);
    if (p.accept("inf")) return literal("Float", `${sign}Infinity`, p.span(from));
  }
  const operand = p.nested(() => parseUnary(p));
  return key === "+" ? operand : { kind: "unary", operator: key, operand, ...p.since(start) };
}

function parseIs(p: Parser): Expression {
  const operand = parsePostfix(p);
  const negated = p.peek().key === "not" && p.tokenFrom(p.peek().to).key === "is";
  if (negated) p.next();
  if (!p.accept("is")) return operand;
  p.continueLine();
  const test: Expression = { kind: "is", operand, type: parseType(p), ...p.since(operand.start) };
  return negated ? { kind: "unary", operator: "not", operand: test, ...p.since(test.start) } : test;
}

function atKey(p: Parser): boolean {
  return p.peek().key === "!" && p.match(/[ \t]*![ \t]*[A-Za-z_$"{]/y) !== null;
}

/** `!name` or `!"any text"`, which is short for an index. */
function parseKey(p: Parser): Expression {
  p.next();
  const start = p.offset;
  return p.accept('"') ? parseString(p) : literal("String", parseMemberName(p), p.since(start));
}

/** An operand with its members, indexes and calls. */
export function parsePostfix(p: Parser): Expression {
  let value = parsePrimary(p);
  const { start } = value;
  for (let count = 0; count < MAX_OPERANDS; count++) {
    const { key, to } = p.peek();
    if (key === "(") {
      value = { kind: "call", callee: value, ...parseArguments(p), ...p.since(start) };
    } else if (p.accept("[")) {
      const args = parseList(p, "]", () => parseExpression(p));
      value = { kind: "index", object: value, args, ...p.since(start) };
    } else if (key === "." && p.text[to] !== "/") {
      p.next();
      if (p.isGambas) p.continueLine();
      value = { kind: "member", object: value, name: parseMemberName(p), ...p.since(start) };
    } else if (atKey(p)) {
      value = { kind: "index", object: value, args: [parseKey(p)], ...p.since(start) };
    } else return value;
  }
  return p.refuse(`An expression has more than ${MAX_OPERANDS} operands`);
}

/** Items between commas, from after the opening bracket to after the closing one. */
export function parseList<T>(p: Parser, close: string, parseItem: () => T): T[] {
  const items: T[] = [];
  p.continueLine();
  while (!p.accept(close)) {
    if (items.length > 0 && !p.accept(",")) p.expected(`',' or '${close}'`);
    p.continueLine();
    items.push(parseItem());
    const mark = p.mark();
    // Only the closing bracket may stand on a line of its own.
    if (p.peek().kind === "end" && p.attempt(() => (p.continueLine(), true))) {
      if (p.peek().key !== close) p.reset(mark);
    }
  }
  return items;
}

export function parseArguments(p: Parser): { args: Argument[]; spread: boolean } {
  let spread = false;
  p.expect("(");
  const args = parseList(p, ")", (): Argument => {
    if (spread) p.expected("')' after '...'");
    if (p.peek().key === "," || (spread = p.accept("..."))) return {};
    const byRef = p.accept("byref") || (p.isGambas && p.accept("@"));
    return { byRef, value: parseExpression(p) };
  });
  return { args: spread ? args.slice(0, -1) : args, spread };
}

const BRACED_NAME = /[ \t]*\{([A-Za-z_$][\w$?]*)\}/y;

function parseMemberName(p: Parser): Bytes {
  if (p.peek().kind === "name") return p.next().text;
  return p.take(BRACED_NAME)?.[1] ?? p.expected("the name of a member");
}

export function parseName(p: Parser, what: string): Name {
  const start = p.offset;
  const { kind, key } = p.peek();
  const name = kind === "name" && !IS_RESERVED.has(key) ? p.next().text : p.take(BRACED_NAME)?.[1];
  return { name: name ?? p.expected(what), ...p.since(start) };
}

/** The name of a class's member, which may be any word. */
export function parseDeclaredName(p: Parser, what: string): Name {
  const start = p.offset;
  const isWord = p.peek().kind === "name" && p.peek().key !== "as";
  return isWord ? { name: p.next().text, ...p.since(start) } : parseName(p, what);
}

export function parseType(p: Parser): TypeName {
  const { name, start } = parseName(p, "a type");
  let depth = 0;
  while (p.take(/[ \t]*\[[ \t]*\]/y)) depth++;
  if (depth > 16) p.refuse("An array type has more than 16 levels");
  return { name, depth, ...p.since(start) };
}

/** What follows `New`: `T`, `T(a, b)`, `T[2, 3]` or `("T", a)`, and then any `As "name"`. */
export function parseNew(p: Parser, start: number): Expression & { kind: "new" } {
  let type = p.peek().key === "(" ? undefined : parseType(p);
  let args: Argument[] = [];
  if (type && p.accept("[")) {
    args = parseList(p, "]", () => ({ value: parseExpression(p) }));
    type = { ...type, depth: type.depth + 1 };
  } else if (p.peek().key === "(") args = parseArguments(p).args;
  const events = p.accept("as") ? parseExpression(p) : undefined;
  return { kind: "new", type, args, events, ...p.since(start) };
}

function parseBrackets(p: Parser, start: number): Expression {
  if (p.take(/[ \t]*:[ \t]*\]/y)) return { kind: "collection", entries: [], ...p.since(start) };
  let keyed: boolean | undefined;
  const entries = parseList(p, "]", (): [Expression, Expression] => {
    const first = parseExpression(p);
    keyed ??= p.peek().key === ":";
    if (!keyed) return [first, first];
    p.expect(":");
    p.continueLine();
    return [first, parseExpression(p)];
  });
  if (keyed) return { kind: "collection", entries, ...p.since(start) };
  return { kind: "array", items: entries.map(([item]) => item), ...p.since(start) };
}

const NEEDS_NO_BRACKETS = new Set(["date", "eof", "now", "pi", "rnd", "temp", "time", "timer"]);

function parseWord(p: Parser, start: number): Expression {
  const { key, to } = p.peek();
  const isKeyword = key === "error" || key === "last"
    ? p.text[to] !== (key === "error" ? "." : "(") && !p.hidesKeyword(key)
    : IS_RESERVED.has(key);
  if (!isKeyword) {
    const callee: Expression = { kind: "name", name: p.next().text, ...p.since(start) };
    const isCall = p.isGambas && NEEDS_NO_BRACKETS.has(key) && !p.match(/[ \t]*[(.[]/y) &&
      !p.hidesKeyword(key);
    return isCall ? { kind: "call", callee, args: [], spread: false, ...p.since(start) } : callee;
  }
  if (!["true", "false", "null", "new", "me", "super", "last", "error"].includes(key)) {
    p.expected("an expression");
  }
  p.next();
  if (key === "new") return parseNew(p, start);
  if (key === "null") return literal("Null", "", p.since(start));
  if (key === "true" || key === "false") return literal("Boolean", key, p.since(start));
  return { kind: key as "me", ...p.since(start) };
}

/** `$"…"`, from just after its opening quote. */
export function parseEnumeration(p: Parser, start: number): Expression {
  return { kind: "enumeration", text: parseString(p, false), ...p.since(start) };
}

function parsePrimary(p: Parser): Expression {
  const start = p.offset;
  const { kind, key, from, to } = p.peek();
  if (kind === "name") return parseWord(p, start);
  if (kind === "number") return parseNumber(p, from, "");
  if (key === "&") return parseBasedNumber(p) ?? p.expected("an expression");
  if (key === "{") return { kind: "name", isBraced: true, ...parseName(p, "an expression") };
  if (atKey(p) && p.isInWith) return { kind: "with", ...p.span(from, to) };
  if (key === "." && p.tokenFrom(to).kind !== "number") {
    const object: Expression = { kind: "with", ...p.span(from, to) };
    p.next();
    if (p.char === "[") return object;
    return { kind: "member", object, name: parseMemberName(p), ...p.since(start) };
  }
  if (p.accept('"')) return parseString(p);
  if (p.accept("[")) return parseBrackets(p, start);
  if (p.accept('$"')) return parseEnumeration(p, start);
  const command = parseCommandExpression(p, start);
  if (command) return command;
  if (!p.accept("(")) p.expected("an expression");
  p.continueLine();
  const inner = parseExpression(p);
  p.expect(")");
  return inner;
}
