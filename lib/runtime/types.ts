import type { Bytes } from "../os/bytes.ts";
import type { GbClass, GbObject } from "./classes.ts";

/**
 * How a value of each static type is held:
 *
 * | Type | JavaScript |
 * | --- | --- |
 * | Boolean | boolean |
 * | Byte, Short, Integer, Single, Float | number (never -0 for the integers) |
 * | Long, Pointer | `Long` |
 * | Date | number: UTC milliseconds since Gambas's day zero, and 0 for the null date |
 * | String | `Bytes`, and "" for Null |
 * | Object or a class | `GbObject` or null |
 * | Variant | `Variant` |
 */
export type Type = Primitive | GbClass;

export type Primitive =
  | "Void"
  | "Boolean"
  | "Byte"
  | "Short"
  | "Integer"
  | "Long"
  | "Single"
  | "Float"
  | "Date"
  | "String"
  | "Pointer"
  | "Variant"
  | "Null"
  | "Object";

/** A 64-bit integer: a number whenever that is exact, else a bigint. So `===` compares two. */
export type Long = number | bigint;

/** A value whose type is known from elsewhere. */
export type Value = Variant | bigint;

/**
 * A value that carries its type. A plain number is an Integer if it fits one, and else a Float;
 * every other number, date and pointer is `Boxed`.
 */
export type Variant = null | boolean | number | Bytes | Boxed | GbObject;

export class Boxed {
  constructor(readonly type: Primitive, readonly value: Long) {}
}

/** What `TypeOf` returns for each type. */
export const TYPE_CODES: Readonly<Record<Primitive, number>> = {
  Void: 0,
  Boolean: 1,
  Byte: 2,
  Short: 3,
  Integer: 4,
  Long: 5,
  Single: 6,
  Float: 7,
  Date: 8,
  String: 9,
  Pointer: 11,
  Variant: 12,
  Null: 15,
  Object: 16,
};

const DECLARABLE = new Map(
  (Object.keys(TYPE_CODES) as Primitive[])
    .filter((type) => type !== "Void" && type !== "Null")
    .map((type) => [type.toLowerCase(), type]),
);

/** The primitive type that may follow `As` under this name, in any case. */
export function primitiveNamed(name: string): Primitive | undefined {
  return DECLARABLE.get(name.toLowerCase());
}

export function typeName(type: Type): Bytes {
  return typeof type === "string" ? type : type.name;
}

export function typeCode(type: Type): number {
  return TYPE_CODES[typeof type === "string" ? type : "Object"];
}

export function isObjectType(type: Type): type is GbClass | "Object" {
  return type === "Object" || typeof type !== "string";
}

export function isIntegerType(type: Type): type is "Byte" | "Short" | "Integer" | "Long" {
  return type === "Integer" || type === "Long" || type === "Byte" || type === "Short";
}

export function isNumberType(type: Type): boolean {
  return isIntegerType(type) || type === "Float" || type === "Single";
}

/** What a new variable holds. */
export function defaultValue(type: Type): Value {
  if (type === "String") return "";
  if (type === "Boolean") return false;
  return isNumberType(type) || type === "Date" || type === "Pointer" ? 0 : null;
}

export function isInteger(value: Variant): value is number {
  return typeof value === "number" && (value | 0) === value;
}

export function boxFloat(value: number): Variant {
  return (value | 0) === value ? new Boxed("Float", value) : value;
}

/** Puts a value of a known type into a Variant. */
export function box(value: Value, type: Type): Variant {
  switch (type) {
    case "Float":
      return boxFloat(value as number);
    case "Byte":
    case "Short":
    case "Long":
    case "Single":
    case "Date":
    case "Pointer":
      return new Boxed(type, value as Long);
    case "Void":
      return null;
    default:
      return value as Variant;
  }
}

/** The value in a Variant, as a value of the type that `typeOf` gives. */
export function unbox(value: Variant): Value {
  return value instanceof Boxed ? value.value : value;
}

export function typeOf(value: Variant): Type {
  if (typeof value === "number") return (value | 0) === value ? "Integer" : "Float";
  if (typeof value === "string") return "String";
  if (typeof value === "boolean") return "Boolean";
  if (value === null) return "Null";
  return value instanceof Boxed ? value.type : value.gbClass;
}

/** Gambas's `IsNull`: Null itself, the empty string, the null date and the null pointer. */
export function isNull(value: Variant): boolean {
  if (value === null || value === "") return true;
  return value instanceof Boxed && value.value === 0 &&
    (value.type === "Date" || value.type === "Pointer");
}
