import { GbError } from "../errors.ts";
import { longFrom } from "../long.ts";
import {
  defaultValue,
  type Long,
  type Primitive,
  type Type,
  typeName,
  type Value,
} from "../types.ts";

export type Numbers = Uint8Array | Int16Array | Int32Array | Float32Array | Float64Array;

/** A plain list is exactly as long as its array. `Numbers` may have room to spare. */
export type Storage = Numbers | Value[];

const NUMBERS: Partial<Record<Primitive, new (length: number) => Numbers>> = {
  Boolean: Uint8Array,
  Byte: Uint8Array,
  Short: Int16Array,
  Integer: Int32Array,
  Single: Float32Array,
  Float: Float64Array,
  Date: Float64Array,
};

/** V8 ends the process if a plain list outgrows about 134 million items. */
export const LONGEST_LIST = 100_000_000;
const MOST_BYTES = 2 ** 31 - 1;

export function outOfMemory(): never {
  throw new GbError("Out of memory", 1);
}

/** Room for `count` items, each with its type's default value. */
export function allocate(element: Type, count: number): Storage {
  const Numbers = typeof element === "string" ? NUMBERS[element] : undefined;
  if (!Numbers) return resized([], 0, count, element);
  if (count * Numbers.prototype.BYTES_PER_ELEMENT > MOST_BYTES) outOfMemory();
  return new Numbers(count);
}

/** Takes the list over, unless the type is kept as `Numbers`. */
export function storageOf(element: Type, items: Value[]): Storage {
  if (typeof element !== "string" || !NUMBERS[element]) return items;
  const data = allocate(element, items.length);
  for (let i = 0; i < items.length; i++) data[i] = items[i] as number;
  return data;
}

/** The storage with `wanted` items where it had `count`. Growth by steps takes linear time. */
export function resized(data: Storage, count: number, wanted: number, element: Type): Storage {
  if (Array.isArray(data)) {
    if (wanted > LONGEST_LIST) outOfMemory();
    const blank = defaultValue(element);
    while (data.length < wanted) data.push(blank);
    if (data.length === wanted + 1) data.pop();
    else if (data.length > wanted) data.length = wanted;
    return data;
  }
  if (wanted <= data.length) return wanted > count ? data.fill(0, count, wanted) : data;
  const roomy = Math.min(Math.max(count * 2, 8), Math.floor(MOST_BYTES / data.BYTES_PER_ELEMENT));
  const larger = allocate(element, Math.max(wanted, roomy)) as Numbers;
  larger.set(count === data.length ? data : data.subarray(0, count));
  return larger;
}

/** Moves the items from `start` to `end` up, so that they begin at `target`. */
export function move(data: Storage, target: number, start: number, end: number): void {
  if (!Array.isArray(data)) data.copyWithin(target, start, end);
  // `Array.prototype.copyWithin` is many times slower than this loop.
  else for (let i = end - 1; i >= start; i--) data[target + i - start] = data[i];
}

/** The items without the spare room. Changes to it reach the array. */
export function inUse(data: Storage, count: number): Storage {
  return count === data.length ? data : (data as Numbers).subarray(0, count);
}

/** The size of an item in a file. Of the plain lists, only Longs and Pointers are ever written. */
export function itemSize(data: Storage): number {
  return Array.isArray(data) ? BigInt64Array.BYTES_PER_ELEMENT : data.BYTES_PER_ELEMENT;
}

/** Some of the items, as the processor keeps them. */
export function bytesOf(data: Storage, start: number, end: number): Uint8Array<ArrayBuffer> {
  const part = Array.isArray(data)
    ? BigInt64Array.from(data.slice(start, end) as Long[], (item) => BigInt(item))
    : data.subarray(start, end);
  return new Uint8Array(part.buffer as ArrayBuffer, part.byteOffset, part.byteLength);
}

/** The reverse of `bytesOf`. */
export function setBytes(data: Storage, start: number, bytes: Uint8Array): void {
  if (!Array.isArray(data)) bytesOf(data, start, data.length).set(bytes);
  else new BigInt64Array(bytes.buffer).forEach((item, i) => data[start + i] = longFrom(item));
}

/** The memory that `Data` points to, for the types that are laid out as C expects. */
export function addressable(data: Storage, element: Type): Uint8Array<ArrayBuffer> {
  if (!Array.isArray(data) && element !== "Date") return bytesOf(data, 0, data.length);
  throw new GbError(`${typeName(element)}[].Data is not supported by gsh`);
}
