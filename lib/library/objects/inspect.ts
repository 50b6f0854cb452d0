// What `??` shows of a value.
import type { Bytes } from "../../os/bytes.ts";
import { GbClass, GbObject } from "../../runtime/classes.ts";
import { getMember } from "../../runtime/dynamic.ts";
import { GbError } from "../../runtime/errors.ts";
import { print } from "../files/standard.ts";
import { Boxed, type Variant } from "../../runtime/types.ts";
import { GbArray, variants } from "../arrays/array.ts";
import { Collection } from "../collections/collection.ts";
import { display } from "../format/display.ts";
import { layOutTable, outputColumns } from "../tables/layout.ts";

/** Deeper parts are shown as `[...]`, which also ends a cycle. */
const DEEPEST = 6;

function membersOf(object: GbObject): [Bytes, Variant][] {
  return [...object.gbClass.members.values()].flatMap(({ name, kind, isStatic }) => {
    if (isStatic || (kind !== "variable" && kind !== "property")) return [];
    try {
      return [[name, getMember(object, name)]];
    } catch (error) {
      if (error instanceof GbError) return [];
      throw error;
    }
  });
}

/** Each part of an array, a collection or an object, as text. */
function partsOf(object: GbObject, around: readonly GbObject[]): Bytes[] {
  const inner = (value: Variant) => inline(value, [...around, object]);
  if (object instanceof GbArray) return variants(object).map(inner);
  const entries = object instanceof Collection ? [...object.entries()] : membersOf(object);
  return entries.map(([key, value]) => `${key}: ${inner(value)}`);
}

function hasParts(value: Variant): value is GbObject {
  return value instanceof GbObject && !(value instanceof GbClass);
}

function inline(value: Variant, around: readonly GbObject[]): Bytes {
  if (!hasParts(value)) return display(value);
  if (around.length > DEEPEST || around.includes(value)) return "[...]";
  return `[${partsOf(value, around).join(", ")}]`;
}

export function displayLines(value: Variant): Bytes[] {
  return hasParts(value) ? partsOf(value, []) : [display(value)];
}

function isNumber(value: Variant): boolean {
  return typeof value === "number" || (value instanceof Boxed && value.type !== "Date");
}

/** An array of collections, with a column for each key. Undefined for other values, or off a terminal. */
function tableLines(value: Variant): Bytes[] | undefined {
  const room = value instanceof GbArray && outputColumns();
  if (!room) return undefined;
  const items = variants(value);
  if (!items.every((item) => item instanceof Collection)) return undefined;
  const records = items.map((item) => new Map(item.entries()));
  const heading = [...new Set(records.flatMap((record) => [...record.keys()]))];
  if (heading.length === 0) return undefined;
  // No more columns than this can fit, and sparse data may have very many.
  const keys = heading.slice(0, room);
  const cells = records.map((record) => keys.map((key) => record.get(key) ?? null));
  const isNumeric = keys.map((_, i) => cells.every((row) => row[i] === null || isNumber(row[i])));
  const rows = cells.map((row) => row.map((cell) => inline(cell, [value])));
  return layOutTable(rows, room, { heading, isNumeric });
}

export function printLines(value: Variant): void {
  for (const line of tableLines(value) ?? displayLines(value)) print(null, `${line}\n`);
}
