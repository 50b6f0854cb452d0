// Gambas's conversions between types, at run time.
import type { Bytes } from "../os/bytes.ts";
import type { GbClass, GbObject } from "./classes.ts";
import { GbError, overflow, typeMismatch } from "./errors.ts";
import { floatToLong, lowInteger, overflowed } from "./long.ts";
import {
  box,
  isIntegerType,
  isObjectType,
  type Long,
  type Primitive,
  type Type,
  typeName,
  typeOf,
  unbox,
  type Value,
  type Variant,
} from "./types.ts";
import { dateToFloat, dateToString, floatToDate, parseDate } from "./values/dates.ts";
import { formatFloat, parseFloat, parseLong } from "./values/numbers.ts";

type Narrow = "Byte" | "Short" | "Integer";

export function wrap(value: number, type: Narrow): number {
  return type === "Integer" ? value | 0 : type === "Short" ? value << 16 >> 16 : value & 255;
}

/** An integer as a narrower type, which must hold it. */
export function narrow(value: Long, type: Narrow): number {
  const wrapped = wrap(lowInteger(value), type);
  return wrapped === value ? wrapped : overflowed(wrapped);
}

/** Truncates. A Float out of range gives the lowest Integer, as it does in Gambas on x86-64. */
export function floatToInteger(value: number): number {
  return value > -2147483649 && value < 2147483648 ? value | 0 : -2147483648;
}

export function floatToSingle(value: number): number {
  const single = Math.fround(value);
  return Number.isFinite(single) ? single : overflow();
}

export function stringToInteger(text: Bytes, wanted: Narrow = "Integer"): number {
  const value = parseLong(text);
  return typeof value === "number" && (value | 0) === value
    ? value
    : typeMismatch(wanted, "String");
}

function mismatch(to: Type, from: Type): never {
  return typeMismatch(typeName(to), typeName(from));
}

function asNarrow(value: Value, from: Type, to: Narrow): number {
  if (isIntegerType(from)) return narrow(value as Long, to);
  switch (from) {
    case "Boolean":
      return wrap(value ? -1 : 0, to);
    case "Single":
    case "Float":
      return wrap(floatToInteger(value as number), to);
    case "Date":
      return narrow(Math.floor(dateToFloat(value as number)), to);
    case "String":
      return narrow(stringToInteger(value as Bytes, to), to);
    default:
      return from === "Pointer" && to === "Integer"
        ? lowInteger(value as Long)
        : mismatch(to, from);
  }
}

function asLong(value: Value, from: Type): Long {
  if (isIntegerType(from) || from === "Pointer") return value as Long;
  if (from === "String") return parseLong(value as Bytes) ?? mismatch("Long", from);
  return floatToLong(asFloat(value, from, "Long"));
}

function asFloat(value: Value, from: Type, to: Primitive): number {
  if (isIntegerType(from) || from === "Float" || from === "Single") return Number(value);
  if (from === "Boolean") return value ? -1 : 0;
  if (from === "Date") return dateToFloat(value as number);
  return (from === "String" ? parseFloat(value as Bytes) : undefined) ?? mismatch(to, from);
}

function asDate(value: Value, from: Type): number {
  if (from === "Null") return 0;
  if (from === "String") {
    return value === "" ? 0 : parseDate(value as Bytes) ?? mismatch("Date", from);
  }
  return from === "Boolean" ? mismatch("Date", from) : floatToDate(asFloat(value, from, "Date"));
}

function asString(value: Value, from: Type): Bytes {
  if (isIntegerType(from)) return String(value);
  switch (from) {
    case "Boolean":
      return value ? "T" : "";
    case "Single":
    case "Float":
      return formatFloat(value as number);
    case "Date":
      return dateToString(value as number);
    case "Pointer":
      return BigInt.asUintN(64, BigInt(value as Long)).toString(16).toUpperCase();
    case "Null":
      return "";
    default:
      return mismatch("String", from);
  }
}

function asPointer(value: Value, from: Type): Long {
  if (from === "Null") return 0;
  return from === "Integer" || from === "Long" ? value as Long : mismatch("Pointer", from);
}

/** An object as one of a class. Only arrays change on the way, into a copy with other elements. */
export function cast(object: GbObject | null, to: GbClass): GbObject | null {
  if (object === null || object.gbClass.inherits(to)) return object;
  return to.convertFrom(object) ?? mismatch(to, object.gbClass);
}

export function noReturnValue(): never {
  throw new GbError("No return value", 18);
}

/** Gambas's implicit conversion, which `CInt` and its kin also make. */
export function convert(value: Value, from: Type, to: Type): Value {
  if (from === to) return value;
  if (from === "Variant") return fromVariant(value as Variant, to);
  if (from === "Void") return noReturnValue();
  switch (to) {
    case "Variant":
      return box(value, from);
    case "Boolean":
      return value !== 0 && value !== "" && value !== null;
    case "Byte":
    case "Short":
    case "Integer":
      return asNarrow(value, from, to);
    case "Long":
      return asLong(value, from);
    case "Single":
      return floatToSingle(asFloat(value, from, to));
    case "Float":
      return asFloat(value, from, to);
    case "Date":
      return asDate(value, from);
    case "String":
      return asString(value, from);
    case "Pointer":
      return asPointer(value, from);
    case "Null":
    case "Void":
      return null;
    default:
      if (from !== "Null" && !isObjectType(from)) mismatch(to, from);
      return to === "Object" ? value : cast(value as GbObject | null, to);
  }
}

export function fromVariant(value: Variant, to: Type): Value {
  if (to === "Variant") return value;
  const from = typeOf(value);
  return from === to ? unbox(value) : convert(unbox(value), from, to);
}

/** Refuses an argument that is not already text, or an integer, where Gambas would. */
export function checkStrictly(value: Variant, wanted: Type): Variant {
  const type = typeOf(value);
  const allowed = wanted === "String"
    ? ["String", "Null"]
    : ["Boolean", "Byte", "Short", "Integer", "Long"];
  return allowed.includes(type as string) ? value : mismatch(wanted, type);
}

export function toBoolean(value: Variant): boolean {
  return typeof value === "boolean" ? value : fromVariant(value, "Boolean") as boolean;
}

export function toInteger(value: Variant): number {
  if (typeof value === "number") return floatToInteger(value);
  return fromVariant(value, "Integer") as number;
}

export function toFloat(value: Variant): number {
  return typeof value === "number" ? value : fromVariant(value, "Float") as number;
}

/** `CStr` */
export function toString(value: Variant): Bytes {
  return typeof value === "string" ? value : fromVariant(value, "String") as Bytes;
}
