import { type Bytes, fromBuffer, toBuffer } from "../os/bytes.ts";
import { GbObject } from "../runtime/classes.ts";
import { getMember } from "../runtime/dynamic.ts";
import { GbError } from "../runtime/errors.ts";
import { longFrom } from "../runtime/long.ts";
import {
  box,
  Boxed,
  boxFloat,
  isNumberType,
  type Type,
  typeOf,
  unbox,
  type Variant,
} from "../runtime/types.ts";
import { arrayOf, GbArray, variants } from "../library/arrays/array.ts";
import { Collection } from "../library/collections/collection.ts";
import { dateFromUnix, dateToUnix } from "../runtime/values/dates.ts";
import { DEEPEST, TOO_DEEP, type Wire, wireFloat } from "./wire.ts";

export function variantToWire(value: Variant, depth = 0): Wire {
  if (value instanceof GbObject) return objectToWire(value, depth + 1);
  const plain = unbox(value);
  switch (typeOf(value)) {
    case "Float":
    case "Single":
      return wireFloat(plain as number);
    case "Long":
    case "Pointer":
      return ["long", String(plain)];
    case "Date":
      return plain === 0 ? null : ["date", dateToUnix(plain as number)];
    default:
      return plain as Wire;
  }
}

function objectToWire(object: GbObject, depth: number): Wire {
  if (depth > DEEPEST) throw new GbError(TOO_DEEP);
  if (object instanceof GbArray) {
    if (object.gbClass.name === "Byte[]" && !object.bounds) {
      return ["bytes", fromBuffer((object.data as Uint8Array).subarray(0, object.count))];
    }
    const items = variants(object).map((item) => variantToWire(item, depth));
    return nest(items, object.bounds ?? [items.length]);
  }
  const entries = object instanceof Collection ? [...object.entries()] : publicValues(object);
  return ["map", entries.map(([key, item]) => [key, variantToWire(item, depth)])];
}

/** An array of several dimensions becomes arrays within arrays. */
function nest(items: readonly Wire[], [length, ...inner]: readonly number[]): Wire {
  if (inner.length === 0) return ["list", items];
  const size = items.length / length;
  const row = (i: number) => nest(items.slice(i * size, (i + 1) * size), inner);
  return ["list", Array.from({ length }, (_, i) => row(i))];
}

function publicValues(object: GbObject): [Bytes, Variant][] {
  return [...object.gbClass.members.values()]
    .filter(({ kind, isStatic }) => !isStatic && (kind === "variable" || kind === "property"))
    .map(({ name }) => [name, getMember(object, name)]);
}

export function wireToVariant(wire: Wire): Variant {
  if (wire === null || typeof wire !== "object") return wire;
  switch (wire[0]) {
    case "float":
      return boxFloat(Number(wire[1]));
    case "long":
      return box(longFrom(BigInt(wire[1])), "Long");
    case "date":
      return new Boxed("Date", dateFromUnix(wire[1]));
    case "bytes":
      return arrayOf("Byte", [...toBuffer(wire[1])]);
    case "list":
      return listToArray(wire[1].map(wireToVariant));
    case "map": {
      const collection = new Collection();
      for (const [key, item] of wire[1]) collection.store(wireToVariant(item), key);
      return collection;
    }
  }
}

/** The narrowest type that holds them all, as for a Gambas array literal. */
function elementType(items: readonly Variant[]): Type {
  const types = [...new Set(items.map(typeOf))];
  if (types.length === 1 && types[0] !== "Null" && typeof types[0] === "string") return types[0];
  if (types.length !== 2 || !types.includes("Integer") || !types.every(isNumberType)) {
    return "Variant";
  }
  return types.includes("Float") ? "Float" : "Long";
}

function listToArray(items: Variant[]): GbArray {
  const type = elementType(items);
  return arrayOf(type, type === "Variant" ? items : items.map(unbox));
}
