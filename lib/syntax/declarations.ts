// Variables, constants and the other declarations of one line, and the modifiers before any.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { classParser, parseHeader, parseSub } from "./definitions.ts";
import {
  parseDeclaredName,
  parseExpression,
  parseList,
  parseName,
  parseNew,
  parseType,
} from "./expressions.ts";
import { parseWhole } from "./lines.ts";
import { literal } from "./literals.ts";
import { Parser, subNamesOf } from "./parser.ts";
import { SourceError } from "./source.ts";
import { parseValue, type StatementParser } from "./statements.ts";
import type { Expression, Modifiers, Name, Statement, Variable } from "./tree.ts";

export type DeclarationParser = (p: Parser, start: number, modifiers: Modifiers) => Statement;

const PRIVATE: Modifiers = { isPublic: false, isStatic: false };

/** What a declaration leaves among the statements. */
export function empty(p: Parser, start: number): Statement {
  return { kind: "block", body: [], ...p.since(start) };
}

function isMember(p: Parser): boolean {
  return p.state.inClass && !p.state.inSub;
}

/** `a, b[3] As T = x, c As New U` */
function parseVariables(p: Parser): Variable[] {
  const variables: Variable[] = [];
  do {
    const names: (Name & { bounds?: Expression[] })[] = [];
    do {
      p.continueLine();
      const name = (isMember(p) ? parseDeclaredName : parseName)(p, "the name of a variable");
      const bounds = p.accept("[") ? parseList(p, "]", () => parseExpression(p)) : undefined;
      names.push({ ...name, bounds });
      p.declare(name.name);
    } while (p.accept(","));
    p.expect("As");
    const start = p.offset;
    const created = p.accept("new") ? parseNew(p, start) : undefined;
    const isEmbeddedStruct = !created && p.accept("struct");
    const type = created ? created.type ?? p.failAt("Expected a type", created) : parseType(p);
    const initial = created ?? (p.accept("=") ? parseValue(p) : undefined);
    variables.push(...names.map((name) => ({ ...name, type, initial, isEmbeddedStruct })));
  } while (p.accept(","));
  return variables;
}

/** Gives the whole program the variables that a sub declares. */
function share(p: Parser, statement: Statement): Statement {
  const { inSub, inClass, scopes, subVariables } = p.state;
  if (statement.kind !== "dim" || !inSub || inClass) return statement;
  subVariables.push(...statement.variables);
  for (const { name } of statement.variables) scopes[0].add(lowerCase(name));
  return { ...statement, isShared: true };
}

export function declareVariables(p: Parser, start: number, modifiers: Modifiers): Statement {
  const variables = parseVariables(p);
  if (!isMember(p)) {
    const dim: Statement = { kind: "dim", variables, ...modifiers, ...p.since(start) };
    // The subs of a file that a sub includes need the variables beside them.
    const isBesideSubs = !p.inOwnSub && subNamesOf(p.source).size > 0;
    return p.state.inSub && isBesideSubs ? share(p, dim) : dim;
  }
  for (const variable of variables) {
    const { name, start, end } = variable;
    p.state.declarations.push({ kind: "variable", variable, name, start, end, ...modifiers });
  }
  return empty(p, start);
}

function parseConst(p: Parser, start: number, modifiers: Modifiers): Statement {
  const name = parseDeclaredName(p, "the name of a constant");
  const type = p.accept("as") ? parseType(p) : undefined;
  p.expect("=");
  p.state.scopes.at(p.state.inSub ? -2 : -1)!.add(lowerCase(name.name));
  p.state.declarations.push({ kind: "const", ...name, ...modifiers, type, value: parseValue(p) });
  return empty(p, start);
}

function parseEnum(p: Parser, start: number, modifiers: Modifiers): Statement {
  let base: Expression | undefined;
  let offset = 0;
  do {
    p.continueLine();
    const name = parseDeclaredName(p, "the name of a constant");
    if (p.accept("=")) [base, offset] = [parseExpression(p), 0];
    const right = literal("Integer", offset++, name);
    const value: Expression = base
      ? { kind: "binary", operator: "+", left: base, right, start: name.start, end: name.end }
      : right;
    const type = { ...name, name: "Integer", depth: 0 };
    p.declare(name.name);
    p.state.declarations.push({ kind: "const", ...name, ...modifiers, type, value });
  } while (p.accept(","));
  return empty(p, start);
}

/** Whether a statement does more than declare something. */
export function hasEffect(statement: Statement): boolean {
  if (statement.kind === "block" || statement.kind === "include") {
    return statement.body.some(hasEffect);
  }
  return statement.kind !== "definition" && statement.kind !== "dim";
}

function parseProperty(p: Parser, start: number, { isStatic }: Modifiers): Statement {
  const limited = ["read", "write"].includes(p.peek().key) && p.tokenFrom(p.peek().to).key !== "as";
  const access = limited ? p.next().key as "read" | "write" : "both";
  const names: Name[] = [];
  do names.push(parseDeclaredName(p, "the name of a property")); while (p.accept(","));
  p.expect("As");
  const type = parseType(p);
  const used = p.accept("use") ? parseName(p, "the name of a variable") : undefined;
  const { declarations } = p.state;
  if (used) {
    const variable = { ...used, type, initial: p.accept("=") ? parseValue(p) : undefined };
    p.declare(used.name);
    declarations.push({ kind: "variable", variable, ...used, isPublic: false, isStatic });
  }
  const shared = { type, access, stem: names[0].name, variable: used?.name } as const;
  for (const name of names) {
    p.declare(name.name);
    declarations.push({ kind: "property", ...name, ...shared, isPublic: true, isStatic });
  }
  return empty(p, start);
}

function parseEvent(p: Parser, start: number): Statement {
  const name = parseDeclaredName(p, "the name of an event");
  p.state.declarations.push({ kind: "event", ...name, ...PRIVATE, header: parseHeader(p) });
  return empty(p, start);
}

function parseExtern(p: Parser, start: number, modifiers: Modifiers): Statement {
  const name = parseDeclaredName(p, "the name of a C function");
  const header = parseHeader(p);
  const library = p.accept("in") ? parseExpression(p) : p.state.library;
  if (!library) p.failAt("Name the library, with 'In \"libc:6\"' or 'Library'", name);
  const symbol = p.accept("exec") ? parseQuoted(p, "the function's name in C") : name.name;
  p.state.declarations.push({ kind: "extern", ...name, ...modifiers, header, library, symbol });
  return empty(p, start);
}

/** A name or path, with or without quotes. */
function parseQuoted(p: Parser, what: string): Bytes {
  const found = p.take(/[ \t]*(?:"([^"\n]*)"|([\w./~-]+))/y) ?? p.expected(what);
  return found[1] ?? found[2];
}

function parseUse(p: Parser, start: number): Statement {
  do {
    const from = p.offset;
    const name = lowerCase(parseQuoted(p, "the name of a component"));
    p.state.components.push({ name, ...p.since(from) });
  } while (p.accept(","));
  return empty(p, start);
}

function parseInclude(p: Parser, start: number): Statement {
  const path = parseQuoted(p, "the name of a file");
  let parser: Parser;
  try {
    parser = new Parser(p.vocabulary.include(path, p.source), p.state);
  } catch (error) {
    if (error instanceof SourceError) throw error;
    p.failAt((error as Error).message, p.since(start));
  }
  // Each file is read once, so files may include each other.
  const seen = p.state.sources.filter(({ source }) => source.name === parser.source.name);
  const body = seen.length > 1 ? [] : p.nested(() => parseWhole(parser));
  return { kind: "include", path, body, ...p.since(start) };
}

const DECLARATIONS: Record<string, DeclarationParser> = {
  class: classParser("class"),
  const: parseConst,
  enum: parseEnum,
  event: parseEvent,
  extern: parseExtern,
  function: parseSub,
  module: classParser("module"),
  procedure: parseSub,
  property: parseProperty,
  struct: classParser("struct"),
  sub: parseSub,
};

const MODIFIERS = ["public", "private", "static", "fast", "unsafe"];

/** A declaration that starts with a modifier. `Fast` asks Gambas for its JIT, and changes nothing. */
function parseModified(p: Parser, start: number, first: string): Statement {
  const seen = [first];
  while (MODIFIERS.includes(p.peek().key) && p.tokenFrom(p.peek().to).key !== "as") {
    seen.push(p.next().key);
  }
  if (p.peek().kind === "end" && first === "fast") return empty(p, start);
  const modifiers = { isPublic: seen.includes("public"), isStatic: seen.includes("static") };
  const { key, to } = p.peek();
  const isKeyword = Object.hasOwn(DECLARATIONS, key) && p.tokenFrom(to).key !== "as";
  if (isKeyword) return DECLARATIONS[p.next().key](p, start, modifiers);
  const statement = declareVariables(p, start, modifiers);
  return modifiers.isPublic || seen.includes("private") ? share(p, statement) : statement;
}

/** gbs3's spelling of `Include`. In a script it needs its quotes, or it is a comment. */
export function atIncludeDirective(p: Parser): boolean {
  return p.match(p.isGambas ? /#include\b/iy : /#include[ \t]*"[^"\n]+"[ \t]*(?:$|')/imy) !== null;
}

const BARE_VARIABLE =
  /(?!(?:dim|const|public|private|static|export)\b)([A-Za-z_$][\w$?]*|\{\w+\})[ \t]+as[ \t]+(?:new[ \t]+)?(\w*)/iy;

/** `#Include`, and `name As Type`, which Gambas allows outside subs. */
export function parseKeywordless(p: Parser): Statement | undefined {
  const start = p.offset;
  if (p.char === "#" && atIncludeDirective(p)) return p.take(/#\w+/y), parseInclude(p, start);
  const [, name, type] = (p.state.inSub ? null : p.match(BARE_VARIABLE)) ?? [];
  const declares = name &&
    (p.isGambas || p.state.inClass || (p.isClass(type) && !p.isCommand(name)));
  return declares ? declareVariables(p, start, PRIVATE) : undefined;
}

function misplaced(p: Parser, start: number): never {
  return p.failAt(`'${p.written(p.since(start))}' belongs at the start of a class`, p.since(start));
}

function parseInherits(p: Parser, start: number): Statement {
  if (!isMember(p)) misplaced(p, start);
  if (p.state.heading!.parent) p.failAt("A class can inherit from only one other", p.since(start));
  p.state.heading!.parent = parseType(p);
  return empty(p, start);
}

/** `Create Static`, for which `Create` is short, and `Create Private`. */
function parseCreate(p: Parser, start: number): Statement {
  const { heading, inClass, inSub } = p.state;
  if (inSub || !(inClass || p.isGambas)) misplaced(p, start);
  const autoCreates = p.accept("static") || !p.accept("private");
  if (heading && autoCreates) heading.autoCreate = true;
  return empty(p, start);
}

/** Every class is visible to all, so this changes nothing. */
function parseExport(p: Parser, start: number): Statement {
  p.take(/(?:(?!:;)[^'\n])*/y);
  return empty(p, start);
}

export function declarationStatements(): Record<string, StatementParser> {
  const parsers: Record<string, StatementParser> = {
    create: parseCreate,
    dim: (p, start) => declareVariables(p, start, PRIVATE),
    export: parseExport,
    include: parseInclude,
    inherits: parseInherits,
    library(p, start) {
      p.state.library = parseExpression(p);
      return empty(p, start);
    },
    use: parseUse,
  };
  for (const key of MODIFIERS) parsers[key] = (p, start) => parseModified(p, start, key);
  for (const [key, parse] of Object.entries(DECLARATIONS)) {
    parsers[key] = (p, start) => parse(p, start, PRIVATE);
  }
  return parsers;
}
