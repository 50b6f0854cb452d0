// `object.member` and `object[index]`: direct where the class is known, and else looked up.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { GbClass, type Member } from "../runtime/classes.ts";
import { indexVariant } from "../library/collections/indexing.ts";
import * as dynamic from "../runtime/dynamic.ts";
import { primitiveNamed, type Type } from "../runtime/types.ts";
import { ArrayClass, arrayClass } from "../library/arrays/array.ts";
import { bytesAt } from "../library/strings/strings.ts";
import type { Expression, ExpressionOf } from "../syntax/tree.ts";
import { variantsJs } from "./calls.ts";
import { type Code, constant, property } from "./code.ts";
import { coerce, notNull, orFailure } from "./conversions.ts";
import { compileExpression, compileUsedObject } from "./expressions.ts";
import { accepts, argumentsJs } from "./functions.ts";
import { classCode, findLocal, me, variableCode } from "./names.ts";
import type { Scope } from "./scope.ts";
import { isKind, type Symbol } from "./symbols.ts";

/** A member, and the JavaScript object that has it. */
export interface Bound {
  readonly member: Member;
  readonly holder: string;
}

/** Binds a member at compile time. Undefined leaves it to run time; a `GbError` says there is none. */
export function bind(c: Scope, object: Code, name: Bytes): Bound | undefined {
  const { named, type } = object;
  const owner = named ?? type;
  if (typeof owner === "string") return undefined;
  const member = owner.member(name);
  // A class that is a value is a `Class` first, and only then stands for its static members.
  if (!named && owner === GbClass.ofClasses && (!member || member.isStatic)) return undefined;
  if (member?.isStatic) {
    const isNative = member.owner.load === GbClass.prototype.load;
    if (!isNative && !named && member.kind !== "variable") {
      const key = JSON.stringify(lowerCase(name));
      return { member, holder: c.call(dynamic.staticsOf, object.js, c.use(member), key) };
    }
    return {
      member,
      holder: isNative ? c.use(member.owner.statics) : `${c.use(member.owner)}.load()`,
    };
  }
  if (member && named) return undefined;
  if (member) return { member, holder: object === c.self ? object.js : notNull(c, object) };
  return name.startsWith("_") || owner.member("_unknown")
    ? undefined
    : dynamic.unknownSymbol(owner, name);
}

export function nameArguments(name: Bytes): [name: string, key: string] {
  return [JSON.stringify(name), JSON.stringify(lowerCase(name))];
}

export function readMember(c: Scope, object: Code, name: Bytes): Code {
  if (object.type === "String" && lowerCase(name) === "len") {
    return { js: `${object.js}.length`, type: "Integer" };
  }
  return orFailure(c, [object], () => {
    const bound = bind(c, object, name);
    if (!bound || bound.member.kind === "method") {
      const mayBeClass = !object.named && GbClass.ofClasses.member(name)?.kind === "property";
      const read = mayBeClass ? dynamic.getClassMember : dynamic.getMember;
      const js = c.call(read, coerce(c, object, "Variant").js, ...nameArguments(name));
      return { js, type: "Variant" };
    }
    const { member: { key, type, kind, owner }, holder } = bound;
    const isFixed = kind === "constant" && owner.load === GbClass.prototype.load;
    return isFixed ? constant(owner.load()[key], type) : { js: property(holder, key), type };
  });
}

/** `Me.name`, for a private member, which only the class's own code can see. */
export function privateSymbol(c: Scope, node: ExpressionOf<"member">): Symbol | undefined {
  const { owner } = c.routine;
  const symbol = node.object.kind === "me" ? owner.symbols.get(lowerCase(node.name)) : undefined;
  const isInherited = symbol && owner.gbClass.parent?.member(node.name);
  return symbol && !owner.isMember(symbol) && !isInherited ? symbol : undefined;
}

/** A member of the parent class: its own version, used on this object. */
export function superMember(c: Scope, name: Bytes, node: Expression): Bound {
  const { parent } = c.routine.owner.gbClass;
  const member = parent?.member(name) ?? c.fail(`No parent class has a member '${name}'`, node);
  const holder = member.isStatic
    ? `${c.use(member.owner)}.load()`
    : `Object.getPrototypeOf(${c.use(c.routine.owner.gbClass)}.instances.prototype)`;
  return { member, holder };
}

export function compileMember(c: Scope, node: ExpressionOf<"member">): Code {
  if (node.object.kind === "super") {
    const { member: { key, type, kind, isStatic }, holder } = superMember(c, node.name, node);
    if (kind === "variable" && !isStatic) return { js: property(me(c).js, key), type };
    return {
      js: `Reflect.get(${holder},${JSON.stringify(key)},${isStatic ? holder : me(c).js})`,
      type,
    };
  }
  const symbol = privateSymbol(c, node);
  if (isKind(symbol, "variable")) return variableCode(c, symbol, node);
  return readMember(c, compileUsedObject(c, node.object), node.name);
}

export function writeMember(c: Scope, object: Code, name: Bytes, value: Code): string {
  return orFailure(c, [object], () => {
    const bound = bind(c, object, name);
    if (bound && !bound.member.readOnly) {
      const { member: { key, type }, holder } = bound;
      return { js: `${property(holder, key)}=${coerce(c, value, type).js}`, type };
    }
    const [target, stored] = [object, value].map((code) => coerce(c, code, "Variant").js);
    const [spelling, key] = nameArguments(name);
    return { js: c.call(dynamic.setMember, target, spelling, stored, key), type: "Void" };
  }).js;
}

/** The class that `Byte[]` names. */
function arrayClassNamed(c: Scope, node: Expression): Type | undefined {
  if (node.kind === "name" && !findLocal(c, node.name)) {
    return primitiveNamed(node.name) ?? c.unit.findClass(node.name);
  }
  const element = node.kind === "index" && node.args.length === 0 &&
    arrayClassNamed(c, node.object);
  return element ? arrayClass(element) : undefined;
}

/** Reads or writes an item in place when the indexes are in range, and else calls `slow`. */
function arrayItem(
  c: Scope,
  array: Code,
  indexes: Code[],
  use: (array: string, place: string) => string,
  slow: (array: string, indexes: string) => string,
): string {
  const a = c.temporary();
  const names = indexes.map(() => c.temporary());
  const setUp = [
    `${a}=${notNull(c, array)}`,
    ...names.map((name, i) => `${name}=${coerce(c, indexes[i], "Integer").js}`),
  ];
  const [i, j] = names;
  const [fits, place] = j === undefined ? [`${i}>=0&&${i}<${a}.count&&${a}.bounds===null`, i] : [
    `${a}.bounds?.length===2&&${i}>>>0<${a}.bounds[0]&&${j}>>>0<${a}.bounds[1]&&!${a}.ReadOnly`,
    `${i}*${a}.bounds[1]+${j}`,
  ];
  return `(${setUp},${fits}?${use(a, place)}:${slow(a, names.join())})`;
}

function elementOf({ type }: Code, indexes: Code[]): Type | undefined {
  const isInline = type instanceof ArrayClass && (indexes.length === 1 || indexes.length === 2);
  return isInline ? type.element : undefined;
}

/** Calls `_get` or `_put`, if the class and the arguments are known to allow it. */
function callSpecial(
  c: Scope,
  node: Expression,
  object: Code,
  name: Bytes,
  args: Code[],
): Code | undefined {
  const isSuper = node.kind === "super";
  const bound = isSuper ? superMember(c, name, node) : bind(c, object, name);
  if (!bound || !accepts(bound.member, args)) return undefined;
  const { member, holder } = bound;
  const list = argumentsJs(c, member, args);
  const method = property(holder, member.key);
  return {
    js: isSuper ? `${method}.call(${[object.js, ...list]})` : `${method}(${list})`,
    type: member.type,
  };
}

function indexedObject(c: Scope, node: Expression): Code {
  return node.kind === "super" ? me(c) : compileUsedObject(c, node);
}

export function compileIndex(c: Scope, node: ExpressionOf<"index">): Code {
  const named = node.args.length === 0 ? arrayClassNamed(c, node) : undefined;
  if (named) return classCode(c, named as GbClass);
  const object = indexedObject(c, node.object);
  const args = node.args.map((arg) => compileExpression(c, arg));
  const element = elementOf(object, args);
  if (element) {
    const read = (a: string, place: string) =>
      element === "String"
        ? `${a}.stringAt(${place})`
        : `${a}.data[${place}]${element === "Boolean" ? "!==0" : ""}`;
    return {
      js: arrayItem(c, object, args, read, (a, list) => `${a}._get(${list})`),
      type: element,
    };
  }
  if (object.type === "String" && (args.length === 1 || args.length === 2)) {
    const places = args.map((arg) => coerce(c, arg, "Integer").js);
    return { js: c.call(bytesAt, object.js, ...places), type: "String" };
  }
  return callSpecial(c, node.object, object, "_get", args) ??
    {
      js: c.call(indexVariant, coerce(c, object, "Variant").js, variantsJs(c, args)),
      type: "Variant",
    };
}

/** `value` must be safe to evaluate late. */
export function writeIndex(c: Scope, node: ExpressionOf<"index">, value: Code): string {
  const object = indexedObject(c, node.object);
  const args = node.args.map((arg) => compileExpression(c, arg));
  const element = elementOf(object, args);
  if (element) {
    return c.reuse(coerce(c, value, element).js, (item) => {
      const stored = element === "Boolean" ? `${item}?1:0` : item;
      return arrayItem(
        c,
        object,
        args,
        (a, place) => `${a}.data[${place}]=${stored}`,
        (a, list) => `${a}._put(${item},${list})`,
      );
    });
  }
  return callSpecial(c, node.object, object, "_put", [value, ...args])?.js ??
    c.call(
      dynamic.setIndex,
      coerce(c, object, "Variant").js,
      variantsJs(c, args),
      coerce(c, value, "Variant").js,
    );
}
