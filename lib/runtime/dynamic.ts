// Members of objects whose class is known only at run time. Variants go in and come out.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { didYouMean } from "../syntax/suggest.ts";
import { type Arguments, convertArguments, invoke } from "./calls.ts";
import {
  GbClass,
  GbObject,
  type Implementation,
  type Member,
  NativeClass,
  type Slots,
} from "./classes.ts";
import { fromVariant, toBoolean } from "./convert.ts";
import { GbError, notAnObject, nullObject } from "./errors.ts";
import { box, type Value, type Variant } from "./types.ts";

/** `Param.Name`: the member that `_unknown` is standing in for. */
export const unknownMember = { name: "" };

/** A member, and the JavaScript object that has it. */
interface Found {
  readonly member: Member;
  readonly holder: Slots;
}

function asObject(value: Variant): GbObject {
  return value instanceof GbObject ? value : value === null ? nullObject() : notAnObject();
}

/** `key` is in lower case. A class stands for its static side, and then for itself as a `Class`. */
function find(object: GbObject, key: Bytes): Found | undefined {
  if (object instanceof GbClass) {
    const member = object.members.get(key);
    if (member?.isStatic) return { member, holder: member.owner.load() };
    const instance = member && object.autoInstance();
    if (instance) return find(instance, key);
  }
  const member = object.gbClass.members.get(key);
  if (!member) return undefined;
  return { member, holder: member.isStatic ? member.owner.load() : object as unknown as Slots };
}

/** Reached through an object, a static member is that of the object's own class. */
export function staticsOf(object: GbObject | null, member: Member, key: Bytes): Slots {
  const own = object?.gbClass.members.get(key);
  return (own?.key === member.key ? own : member).owner.load();
}

/** A class stands for itself. */
export function classOf(object: GbObject): GbClass {
  return object instanceof GbClass ? object : object.gbClass;
}

export function unknownSymbol(owner: GbClass, name: Bytes): never {
  if (owner.member(name)) throw new GbError(`'${owner.name}.${name}' is not static`, 41);
  const unsupported = owner.unsupported(name);
  if (unsupported) throw new GbError(unsupported, 11);
  const hint = didYouMean(name, [...owner.members.values()].map((member) => member.name));
  throw new GbError(`Unknown symbol '${name}' in class '${owner.name}'`, 11, hint);
}

function call({ member, holder }: Found, args: Arguments): Variant {
  return invoke(member, holder[member.key] as unknown as Implementation, holder, args);
}

/** Classes written in gsh read the name from `Param.Name`; native ones take it as an argument. */
function takesName({ member }: Found): boolean {
  return member.parameters.length > 0;
}

function callUnknown(object: GbObject, name: Bytes, args: Arguments): Variant {
  const unknown = find(object, "_unknown") ?? unknownSymbol(classOf(object), name);
  unknownMember.name = name;
  return call(unknown, takesName(unknown) ? [name, ...args] : args);
}

function isUnknownProperty(property: Found | undefined, name: Bytes): boolean {
  unknownMember.name = name;
  return property !== undefined && !takesName(property) && toBoolean(call(property, []));
}

function stringMember(text: Bytes, name: Bytes, key: Bytes): Variant {
  if (key === "len") return text.length;
  throw new GbError(`Unknown symbol '${name}' in class '_BoxedString'`, 11);
}

function notAProperty({ owner, name }: Member): never {
  throw new GbError(`'${owner.name}.${name}' is not a property`, 17, `to call it, add "()"`);
}

export function writeOnly(name: Bytes): never {
  throw new GbError(`'${name}' is write only`, 15);
}

export function getMember(value: Variant, name: Bytes, key: Bytes = lowerCase(name)): Variant {
  if (typeof value === "string") return stringMember(value, name, key);
  const object = asObject(value);
  const found = find(object, key);
  if (found) {
    const { member, holder } = found;
    return member.kind === "method" ? notAProperty(member) : box(holder[member.key], member.type);
  }
  const property = find(object, "_property");
  if (property && takesName(property)) return call(property, [name]);
  if (isUnknownProperty(property, name)) return callUnknown(object, name, []);
  return unknownSymbol(classOf(object), name);
}

/** For a name that is a property of `Class`, which then comes before a class's static members. */
export function getClassMember(value: Variant, name: Bytes, key: Bytes): Variant {
  // A built-in class also stands for an object, as in `System.User.Name`.
  const isObject = value instanceof NativeClass && value.members.get(key)?.kind === "property";
  if (isObject || !(value instanceof GbClass)) return getMember(value, name, key);
  const member = value.gbClass.members.get(key)!;
  return box((value as unknown as Slots)[member.key], member.type);
}

export function setMember(
  target: Variant,
  name: Bytes,
  value: Variant,
  key: Bytes = lowerCase(name),
): void {
  const object = asObject(target);
  const found = find(object, key);
  if (!found) {
    if (!isUnknownProperty(find(object, "_property"), name)) unknownSymbol(classOf(object), name);
    callUnknown(object, name, [value]);
    return;
  }
  const { member, holder } = found;
  if (member.kind === "method" || member.kind === "constant") notAProperty(member);
  if (member.readOnly) throw new GbError(`'${classOf(object).name}.${name}' is read only`, 16);
  holder[member.key] = fromVariant(value, member.type);
}

export function callMember(
  value: Variant,
  name: Bytes,
  args: Arguments,
  key: Bytes = lowerCase(name),
): Variant {
  if (typeof value === "string") return callValue(stringMember(value, name, key), args);
  const object = asObject(value);
  const found = find(object, key);
  if (found?.member.kind === "method") return call(found, args);
  return found ? callValue(getMember(object, name, key), args) : callUnknown(object, name, args);
}

/** `value(args)`, which is the value's `_call`. */
export function callValue(value: Variant, args: Arguments): Variant {
  const found = find(asObject(value), "_call");
  if (!found) throw new GbError("Not a function", 9);
  return call(found, args);
}

function notAnArray(): never {
  throw new GbError("Not an array", 23);
}

export function getIndex(value: Variant, args: Arguments): Variant {
  return call(find(asObject(value), "_get") ?? notAnArray(), args);
}

export function setIndex(target: Variant, args: Arguments, value: Variant): void {
  if (typeof target === "string") notAnArray();
  call(find(asObject(target), "_put") ?? notAnArray(), [value, ...args]);
}

function notEnumerable(): never {
  throw new GbError("Not an enumeration", 30);
}

export function* iterate(value: Variant): Generator<Variant> {
  if (typeof value === "string") notEnumerable();
  const { member, holder } = find(asObject(value), "_next") ?? notEnumerable();
  for (const item of holder as unknown as Iterable<Value>) yield box(item, member.type);
}

export function notCreatable(type: GbClass): never {
  throw new GbError(`Class '${type.name}' is not creatable`, 10);
}

export function construct(type: GbClass, args: Arguments): GbObject {
  return type.create(...convertArguments(type.creation ?? notCreatable(type), args));
}
