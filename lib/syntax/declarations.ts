// Variables, constants, subs, classes and the other things that have names.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { Block } from "./blocks.ts";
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
import type { DefinitionKind, DefinitionText } from "./outline.ts";
import { Parser } from "./parser.ts";
import { SourceError } from "./source.ts";
import { parseValue, type StatementParser } from "./statements.ts";
import type {
  Declaration,
  Expression,
  Header,
  Modifiers,
  Name,
  Parameter,
  Statement,
  TypeName,
  Variable,
} from "./tree.ts";

type DeclarationParser = (p: Parser, start: number, modifiers: Modifiers) => Statement;

const PRIVATE: Modifiers = { isPublic: false, isStatic: false };

/** What a declaration leaves among the statements. */
function empty(p: Parser, start: number): Statement {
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

function declareVariables(p: Parser, start: number, modifiers: Modifiers): Statement {
  const variables = parseVariables(p);
  if (!isMember(p)) {
    return { kind: "dim", variables, ...modifiers, ...p.since(start) };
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

function parseHeader(p: Parser): Header {
  const parameters: Parameter[] = [];
  let variadic = false;
  let optional = false;
  const parseParameter = () => {
    if (variadic) p.expected("')' after '...'");
    if ((variadic = p.accept("..."))) return;
    optional = p.accept("optional") || optional;
    const byRef = p.accept("byref");
    // Brackets tell Gambas that a parameter is unused on purpose.
    const unused = p.accept("(");
    const name = parseName(p, "the name of a parameter");
    if (unused) p.expect(")");
    p.expect("As");
    const type = parseType(p);
    const initial = optional && p.accept("=") ? parseExpression(p) : undefined;
    parameters.push({ ...name, type, optional, byRef, initial });
  };
  if (p.accept("(")) parseList(p, ")", parseParameter);
  return { parameters, variadic, returns: p.accept("as") ? parseType(p) : undefined };
}

/** The text from `start` to here, with the `''` comments on the lines just above. */
function definitionText(
  p: Parser,
  start: number,
  kind: DefinitionKind,
  name: Bytes,
): DefinitionText {
  const { text } = p.source;
  let from = start - p.base;
  let lineStart = from === 0 ? 0 : text.lastIndexOf("\n", from - 1) + 1;
  if (/[^ \t]/.test(text.slice(lineStart, from))) lineStart = 0;
  while (lineStart > 1) {
    const above = text.lastIndexOf("\n", lineStart - 2) + 1;
    if (!/^[ \t]*''/.test(text.slice(above, lineStart))) break;
    from = lineStart = above;
  }
  return { kind, name, text: `${p.written(p.since(from + p.base))}\n` };
}

function define(p: Parser, start: number, declaration: Declaration): Statement {
  const index = p.state.declarations.push(declaration) - 1;
  return p.state.inClass ? empty(p, start) : { kind: "definition", index, ...p.since(start) };
}

/** Reads with a scope of its own, and with some of the state changed. */
function within<T>(p: Parser, changes: Partial<Parser["state"]>, parse: () => T): T {
  const { inSub, inClass, declarations, scopes } = p.state;
  Object.assign(p.state, changes);
  scopes.push(new Set());
  try {
    return parse();
  } finally {
    scopes.pop();
    Object.assign(p.state, { inSub, inClass, declarations });
  }
}

function parseSub(p: Parser, start: number, modifiers: Modifiers): Statement {
  if (p.state.inSub) {
    p.failAt("A sub cannot be defined in another; is an 'End' missing?", p.since(start));
  }
  const block = new Block(p, p.since(start), "End");
  const [name, header] =
    block.header(() => [parseDeclaredName(p, "a name"), parseHeader(p)] as const) ??
      [];
  const body = within(p, { inSub: true }, () => {
    for (const parameter of header?.parameters ?? []) p.declare(parameter.name);
    return block.body("end", "endsub", "endfunction", "endprocedure");
  });
  if (!name || !header) return empty(p, start);
  const definition = definitionText(p, start, "sub", name.name);
  return define(p, start, { kind: "sub", ...name, ...modifiers, header, body, definition });
}

function classParser(flavour: "class" | "struct" | "module"): DeclarationParser {
  return (p, start, modifiers) => {
    const closer = `End ${flavour[0].toUpperCase()}${flavour.slice(1)}`;
    const block = new Block(p, p.since(start), closer);
    const name = block.header(() => parseName(p, "a name"));
    const members: Declaration[] = [];
    let parent: TypeName | undefined;
    let autoCreate = false;
    within(p, { inClass: true, inSub: false, declarations: members }, () => {
      while (p.take(/(?:[ \t\n]|:;|'.*)*/y) && !p.atEnd && !p.match(/end\b(?![ \t]+as\b)/iy)) {
        if (flavour === "struct") {
          block.header(() => declareVariables(p, p.offset, { isPublic: true, isStatic: false }));
        } else if (p.accept("inherits")) parent = block.header(() => parseType(p));
        else if (p.take(/create(?:[ \t]+static\b|(?=[ \t]*$))/imy)) autoCreate = true;
        else if (!p.take(/(?:create[ \t]+private|export)\b.*/iy)) break;
      }
      const stray = block.body(`end${flavour}`).find(hasEffect);
      if (stray) p.failAt("A statement in a class must be inside a sub", stray);
    });
    if (!name) return empty(p, start);
    const definition = definitionText(
      p,
      start,
      flavour === "struct" ? flavour : "class",
      name.name,
    );
    const shape = { flavour, parent, autoCreate, members, definition };
    const declaration: Declaration = { kind: "class", ...name, ...modifiers, ...shape };
    if (!p.state.inClass) return define(p, start, declaration);
    if (flavour !== "struct") p.failAt("A class cannot be defined inside a class", name);
    p.state.topDeclarations.push(declaration);
    return empty(p, start);
  };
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
  return { kind: "include", body, ...p.since(start) };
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
  return (isKeyword ? DECLARATIONS[p.next().key] : declareVariables)(p, start, modifiers);
}

const BARE_VARIABLE = /(?!(?:dim|const|public|private|static)\b)[A-Za-z_$][\w$]*[ \t]+as[ \t]/iy;

/** `name As Type` with no keyword, which Gambas allows outside subs. */
export function parseBareVariable(p: Parser): Statement | undefined {
  const allowed = (p.isGambas || p.state.inClass) && !p.state.inSub;
  return allowed && p.match(BARE_VARIABLE) ? declareVariables(p, p.offset, PRIVATE) : undefined;
}

function misplaced(p: Parser, start: number): never {
  return p.failAt(`'${p.written(p.since(start))}' belongs at the start of a class`, p.since(start));
}

export function declarationStatements(): Record<string, StatementParser> {
  const parsers: Record<string, StatementParser> = {
    create: misplaced,
    dim: (p, start) => declareVariables(p, start, PRIVATE),
    export: empty,
    include: parseInclude,
    inherits: misplaced,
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
