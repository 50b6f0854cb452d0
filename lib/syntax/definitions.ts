// Subs, classes, structs and modules: the declarations that have a body.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { Block } from "./blocks.ts";
import { type DeclarationParser, declareVariables, empty, hasEffect } from "./declarations.ts";
import {
  parseDeclaredName,
  parseExpression,
  parseList,
  parseName,
  parseType,
} from "./expressions.ts";
import type { DefinitionKind, DefinitionText } from "./outline.ts";
import { Parser } from "./parser.ts";
import type { Declaration, Header, Modifiers, Parameter, Statement } from "./tree.ts";

export function parseHeader(p: Parser): Header {
  const parameters: Parameter[] = [];
  let variadic = false;
  let optional = false;
  const parseParameter = () => {
    if (variadic) p.expected("')' after '...'");
    if ((variadic = p.accept("..."))) return;
    optional = p.accept("optional") || optional;
    const byRef = p.accept("byref") || p.accept("@");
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
  const isIncluded = p.state.inSub && !p.inOwnSub;
  return p.state.inClass || isIncluded
    ? empty(p, start)
    : { kind: "definition", index, ...p.since(start) };
}

/** Reads with a scope of its own, and with some of the state changed. */
function within<T>(p: Parser, changes: Partial<Parser["state"]>, parse: () => T): T {
  const { inSub, inClass, heading, declarations, scopes } = p.state;
  const { inOwnSub } = p;
  Object.assign(p.state, changes);
  p.inOwnSub = p.state.inSub;
  scopes.push(new Set());
  try {
    return parse();
  } finally {
    scopes.pop();
    Object.assign(p.state, { inSub, inClass, heading, declarations });
    p.inOwnSub = inOwnSub;
  }
}

export function parseSub(p: Parser, start: number, modifiers: Modifiers): Statement {
  if (p.inOwnSub) {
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

function wordsOf({ text }: DefinitionText): Bytes {
  return lowerCase(text).replace(/'.*|\b(?:public|private)\b|\s/g, "");
}

function parseFields(p: Parser, block: Block): void {
  while (p.take(/(?:[ \t\n]|:;|'.*)*/y) && !p.atEnd && !p.match(/end\b(?![ \t]+as\b)/iy)) {
    block.header(() => declareVariables(p, p.offset, { isPublic: true, isStatic: false }));
  }
}

const CLASS_LINE =
  /(?:^|:;)[ \t]*(?:(end)[ \t]*class\b|(?:(?:public|private)[ \t]+)?class[ \t]+(\w+))/gim;
const STATEMENT_BELOW =
  /\s*\w+(?:\s|:;|['#].*\n)+(?!(?:public|private|static|fast|const|dim|enum|event|extern|library|property|sub|function|procedure|struct|class|inherits|create|export|use|include|end(?:class)?)\b|\S+[ \t]+as\b)[\w$?]/iy;

/** Whether `Class Name` only says that there is such a class, as in Gambas, and opens no block. */
function isOnlyNamed(p: Parser): boolean {
  const { kind, text, to } = p.peek();
  if (kind !== "name" || p.tokenFrom(to).kind !== "end") return false;
  const { inClass, inSub } = p.state;
  const next = p.match(CLASS_LINE, to);
  if (next?.[1]) return inClass && !p.match(CLASS_LINE, next.index + next[0].length)?.[1];
  if (inClass) return true;
  const isKnown = p.isClass(text);
  const end = p.match(/\bend[ \t]*class\b/gi);
  p.spend((end?.index ?? p.text.length) - p.pos);
  // Of two lines before one `End Class`, the first opens the block, unless only it is known.
  if (end) return isKnown && !p.isClass(next?.[2] ?? text);
  if (inSub || p.isGambas) return true;
  if (p.source.mayGoOn) return isKnown && p.match(STATEMENT_BELOW) !== null;
  // Otherwise its `End Class` has more likely been forgotten.
  return isKnown || p.match(STATEMENT_BELOW) !== null ||
    p.match(new RegExp(`\\b${RegExp.escape(text)}\\.\\w`, "gi")) !== null;
}

export function classParser(flavour: "class" | "struct" | "module"): DeclarationParser {
  return (p, start, modifiers) => {
    if (flavour === "class" && isOnlyNamed(p)) {
      p.state.laterClasses.push(p.next().key);
      return empty(p, start);
    }
    const closer = `End ${flavour[0].toUpperCase()}${flavour.slice(1)}`;
    const block = new Block(p, p.since(start), closer);
    const name = block.header(() => parseName(p, "a name"));
    const members: Declaration[] = [];
    const heading = { autoCreate: false };
    within(p, { inClass: true, inSub: false, heading, declarations: members }, () => {
      if (flavour === "struct") parseFields(p, block);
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
    const shape = { flavour, ...heading, members, definition };
    const declaration: Declaration = { kind: "class", ...name, ...modifiers, ...shape };
    if (!p.state.inClass) return define(p, start, declaration);
    if (flavour !== "struct") p.failAt("A class cannot be defined inside a class", name);
    // Each class that uses a struct declares it.
    const isSame = (other: Declaration) =>
      other.kind === "class" && wordsOf(other.definition) === wordsOf(definition);
    if (!p.state.topDeclarations.some(isSame)) p.state.topDeclarations.push(declaration);
    return empty(p, start);
  };
}
