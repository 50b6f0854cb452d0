import { type Bytes, lowerCase } from "../os/bytes.ts";
import { wider } from "../runtime/arithmetic.ts";
import { construct, notCreatable } from "../runtime/dynamic.ts";
import { attach, currentEvent, raise } from "../runtime/events.ts";
import { lastError } from "../runtime/handling.ts";
import { readValue } from "../library/objects/serialization.ts";
import { longFrom } from "../runtime/long.ts";
import { isInstance } from "../runtime/operators.ts";
import { ParameterList } from "../library/objects/parameter_list.ts";
import { classNamed } from "../library/objects/reflection.ts";
import { builtinClass } from "../library/registry.ts";
import {
  isNumberType,
  isObjectType,
  type Type,
  type Value,
  type Variant,
} from "../runtime/types.ts";
import { arrayClass, arrayOf } from "../library/arrays/array.ts";
import { COLLECTION, Collection } from "../library/collections/collection.ts";
import { didYouMean, withHint } from "../syntax/suggest.ts";
import type { Expression, ExpressionOf } from "../syntax/tree.ts";
import { boundCall, compileArguments, compileCall, variantsJs } from "./calls.ts";
import { type Code, constant } from "./code.ts";
import { compileCommandExpression } from "./commands.ts";
import { coerce, notNull, orFailure, shown, typeJs } from "./conversions.ts";
import { argumentsJs, callFunction, callOperation } from "./functions.ts";
import { compileIndex, compileMember, readMember } from "./members.ts";
import * as names from "./names.ts";
import { binary, unary } from "./operators.ts";
import type { Scope } from "./scope.ts";
import { isKind } from "./symbols.ts";
import { notAnObject } from "../runtime/errors.ts";

export function compileAs(c: Scope, node: Expression, type: Type): string {
  return coerce(c, compileExpression(c, node), type).js;
}

/** In a condition, as in Gambas, the outermost `Not` is logical: `If Not InStr(…)`. */
export function compileCondition(c: Scope, node: Expression): string {
  if (node.kind === "unary" && node.operator === "not") {
    return `(!${compileAs(c, node.operand, "Boolean")})`;
  }
  if (node.kind === "binary" && (node.operator === "and if" || node.operator === "or if")) {
    const parts = [node.left, node.right].map((part) => compileCondition(c, part));
    return `(${parts.join(node.operator === "and if" ? "&&" : "||")})`;
  }
  return compileAs(c, node, "Boolean");
}

function literal({ type, text }: ExpressionOf<"literal">): Code {
  const values: Record<string, () => Value> = {
    Boolean: () => text === "true",
    Long: () => longFrom(BigInt(text)),
    Null: () => null,
    String: () => text,
  };
  return constant(type in values ? values[type]() : Number(text), type);
}

function compileName(c: Scope, node: ExpressionOf<"name">): Code {
  const { name } = node;
  const local = names.findLocal(c, name);
  if (local) return local;
  const symbol = names.findSymbol(c, name);
  if (isKind(symbol, "variable")) return names.variableCode(c, symbol, node);
  if (isKind(symbol, "const")) return names.constantCode(c, symbol);
  if (isKind(symbol, "property")) {
    return readMember(
      c,
      symbol.isStatic ? names.classCode(c, symbol.owner.gbClass) : names.me(c),
      name,
    );
  }
  if (lowerCase(name) === "param") {
    const rest = c.rest ? `${c.reach(c.rest).js}.data` : "[]";
    return { js: `(new ${c.use(ParameterList)}(${rest}))`, type: ParameterList.type };
  }
  if (!symbol && names.isFunction(name)) return callFunction(c, name, [], node);
  const found = c.unit.findClass(name);
  if (found) return names.classCode(c, found);
  if (names.isInherited(c, name)) return readMember(c, names.me(c), name);
  if (symbol || c.unit.host.hasSub(name)) c.fail(`'${name}' is a sub; to call it, add "()"`, node);
  if (c.unit.isLaterClass(name)) return names.laterClassCode(c, name);
  // The original gsh's loops poll this. Here Ctrl-C ends them by itself.
  if (lowerCase(name) === "system_break") return constant(false, "Boolean");
  return names.unknownName(c, name, node);
}

/** What stands before `.` or `[`, where `String` is the class and not the function. */
export function compileObject(c: Scope, node: Expression): Code {
  const isFree = node.kind === "name" && names.isFunction(node.name) &&
    !names.findLocal(c, node.name) &&
    !names.findSymbol(c, node.name);
  const found = isFree ? c.unit.findClass(node.name) : undefined;
  return found ? names.classCode(c, found) : compileExpression(c, node);
}

/** Whether a Variant is a shell variable's, or may be a member's that Gambas knows as an object. */
function mayBeNullObject(c: Scope, node: Expression): boolean {
  if (node.kind === "index") return c.known.has(node.object) || !!names.shellRoot(c, node);
  if (node.kind === "call") return node.callee.kind === "member";
  return node.kind !== "name" || c.known.has(node) || !!names.shellRoot(c, node);
}

/** An object whose members or items are used. To Gambas, an empty Variant is no null object. */
export function compileUsedObject(c: Scope, node: Expression): Code {
  const code = compileObject(c, node);
  if (code.type !== "Variant" || mayBeNullObject(c, node)) return code;
  return { ...code, js: `(${code.js}??${c.call(notAnObject)})` };
}

/** The type that holds values of both types, as Gambas chooses it for `[a, b]` and `IIf`. */
export function commonType(a: Type, b: Type): Type {
  if (a === b) return a;
  if (a === "Null" || b === "Null") {
    const other = a === "Null" ? b : a;
    return other === "String" || isObjectType(other) ? other : "Variant";
  }
  if ([a, b].every((type) => type === "Boolean" || isNumberType(type))) return wider(a, b);
  return isObjectType(a) && isObjectType(b) ? "Object" : "Variant";
}

function compileArray(c: Scope, node: ExpressionOf<"array">): Code {
  const items = node.items.map((item) => compileExpression(c, item));
  const common = items.length > 0 ? items.map(({ type }) => type).reduce(commonType) : "Variant";
  const element = common === "Null" ? "Object" : common === "Void" ? "Variant" : common;
  const list = `[${items.map((item) => coerce(c, item, element).js)}]`;
  return { js: c.call(arrayOf, typeJs(c, element), list), type: arrayClass(element) };
}

function collectionOf(entries: [Bytes, Variant][]): Collection {
  const collection = new Collection();
  for (const [key, value] of entries) collection._put(value, key);
  return collection;
}

function compileCreation(c: Scope, node: ExpressionOf<"new">): Code {
  const args = compileArguments(c, node.args);
  if (!node.type) {
    const name = coerce(c, args[0] ?? c.fail("Expected the name of a class", node), "String");
    const js = c.call(construct, c.call(classNamed, name.js), variantsJs(c, args.slice(1)));
    return { js, type: "Object" };
  }
  const type = c.unit.resolveType(node.type);
  if (type === "Object" && c.unit.isLaterClass(node.type.name)) {
    const { js } = names.laterClassCode(c, node.type.name);
    return { js: c.call(construct, js, variantsJs(c, args)), type };
  }
  if (typeof type === "string") c.fail(`${type} is not a class`, node.type);
  if (type.member("_free")) c.unit.tracksObjects = true;
  return orFailure(c, [], () => {
    const signature = { ...type.creation ?? notCreatable(type), type };
    return boundCall(c, signature, node.args, args, (list) => `${c.use(type)}.create(${list})`);
  });
}

function compileNew(c: Scope, node: ExpressionOf<"new">): Code {
  const object = compileCreation(c, node);
  if (!node.events) return object;
  const js = c.call(attach, object.js, names.me(c).js, compileAs(c, node.events, "String"));
  return { js, type: object.type };
}

function compileRaise(c: Scope, node: ExpressionOf<"raise">): Code {
  const { members } = c.routine.owner.gbClass;
  const event = members.get(`:${lowerCase(node.name)}`);
  if (!event) {
    const events = [...members.values()].filter(({ kind }) => kind === "event").map(({ name }) =>
      name
    );
    c.fail(withHint(`Unknown event: ${node.name}`, didYouMean(node.name, events)), node);
  }
  const args = argumentsJs(c, event, compileArguments(c, node.args))
    .map((js, i): Code => ({ js, type: event.parameters[i]?.type ?? "Variant" }));
  const js = c.call(raise, names.me(c).js, JSON.stringify(event.name), variantsJs(c, args));
  return { js, type: "Boolean" };
}

export function compileRead(c: Scope, node: ExpressionOf<"read">, type: Type): Code {
  const stream = compileAs(c, node.stream, builtinClass("Stream"));
  return { js: c.call(readValue, stream, typeJs(c, type)), type };
}

/** Reads a shell variable, or a part of one without copying the rest. */
function compileShellValue(c: Scope, node: Expression, root: Expression): Code {
  const variable = names.shellVariableJs(c, names.shellVariableName(c, root)!);
  if (node === root) return { js: `${variable}.get()`, type: "Variant" };
  c.known.set(root, { js: `${variable}.peek()`, type: "Variant" });
  const js = `${c.host}.copy(${compileAs(c, node, "Variant")})`;
  c.known.delete(root);
  return { js, type: "Variant" };
}

/** The likeliest to fail. Marking every part would make subs too long for V8 to inline. */
function isMarked(node: Expression): boolean {
  if (node.kind === "binary") {
    return ["/", "\\", "mod"].includes(node.operator) && node.right.kind !== "literal";
  }
  return node.kind === "member"
    ? node.object.kind !== "me"
    : node.kind === "call" || node.kind === "index";
}

export function compileExpression(c: Scope, node: Expression): Code {
  const known = c.known.get(node);
  if (known) return known;
  return isMarked(node) ? c.marking(node, () => compileKind(c, node)) : compileKind(c, node);
}

function compileKind(c: Scope, node: Expression): Code {
  const root = names.shellRoot(c, node);
  if (root) return compileShellValue(c, node, root);
  switch (node.kind) {
    case "literal":
      return literal(node);
    case "template": {
      const parts = node.parts.map((part) => shown(c, compileExpression(c, part)));
      return { js: `(${parts.join("+")})`, type: "String" };
    }
    case "name":
      return compileName(c, node);
    case "me":
      return names.me(c);
    case "super":
      return c.fail("'Super' needs a member after it", node);
    case "last":
      return { js: `${c.use(currentEvent)}.sender`, type: "Object" };
    case "error":
      return { js: `${c.use(lastError)}.failed`, type: "Boolean" };
    case "with":
      return c.reach(c.withs.at(-1) ?? c.fail("This needs a 'With' around it", node));
    case "unary":
      return unary(c, node.operator, compileExpression(c, node.operand));
    case "binary":
      return binary(
        c,
        node.operator,
        compileExpression(c, node.left),
        compileExpression(c, node.right),
        node,
      );
    case "is": {
      const { name, depth } = node.type;
      const isLater = depth === 0 && c.unit.isLaterClass(name);
      const type = isLater
        ? names.laterClassCode(c, name).js
        : typeJs(c, c.unit.resolveType(node.type));
      return {
        js: c.call(isInstance, compileAs(c, node.operand, "Variant"), type),
        type: "Boolean",
      };
    }
    case "call":
      return compileCall(c, node);
    case "index":
      return compileIndex(c, node);
    case "member":
      return compileMember(c, node);
    case "array":
      return compileArray(c, node);
    case "collection": {
      const entries = node.entries
        .map(([key, value]) =>
          `[${compileAs(c, key, "String")},${compileAs(c, value, "Variant")}]`
        );
      return { js: c.call(collectionOf, `[${entries}]`), type: COLLECTION };
    }
    case "new":
      return compileNew(c, node);
    case "operation":
      return callOperation(c, node.name, node.args.map((arg) => compileExpression(c, arg)), node);
    case "stream": {
      const stream = coerce(c, compileExpression(c, node.operand), builtinClass("Stream"));
      return { js: notNull(c, stream), type: stream.type };
    }
    case "read":
      return compileRead(c, node, c.unit.resolveType(node.type!));
    case "raise":
      return compileRaise(c, node);
    default:
      return compileCommandExpression(c, node);
  }
}
