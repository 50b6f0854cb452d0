import { type NumbersClass, zeros } from "../../os/typed_arrays.ts";
import { GbError } from "../../runtime/errors.ts";
import { longFrom } from "../../runtime/long.ts";
import { defaultValue, type Long, type Type, typeName, type Value } from "../../runtime/types.ts";

export type Numbers = Uint8Array | Int16Array | Int32Array | Float32Array | Float64Array;

/** A plain list is exactly as long as its array. `Numbers` may have room to spare. */
export type Storage = Numbers | Value[];

const NUMBERS = new Map<Type, [NumbersClass<Numbers>, itemSize: number]>([
  ["Boolean", [Uint8Array, 1]],
  ["Byte", [Uint8Array, 1]],
  ["Short", [Int16Array, 2]],
  ["Integer", [Int32Array, 4]],
  ["Single", [Float32Array, 4]],
  ["Float", [Float64Array, 8]],
  ["Date", [Float64Array, 8]],
]);

/** V8 ends the process if a plain list outgrows about 134 million items. */
export const LONGEST_LIST = 100_000_000;
const FEW = 32;
const MOST_BYTES = 2 ** 31 - 1;

export function outOfMemory(): never {
  throw new GbError("Out of memory", 1);
}

/** Room for `count` items, each with its type's default value. */
export function allocate(element: Type, count: number): Storage {
  const kind = NUMBERS.get(element);
  if (!kind) return resized([], 0, count, element);
  return count * kind[1] > MOST_BYTES ? outOfMemory() : zeros(kind[0], kind[1], count);
}

/** A copy of some of the items. */
export function copyOf(data: Storage, start: number, end: number, element: Type): Storage {
  if (Array.isArray(data) || end - start > FEW) return data.slice(start, end);
  const copy = allocate(element, end - start);
  for (let i = start; i < end; i++) copy[i - start] = data[i];
  return copy;
}

/** Takes the list over, unless the type is kept as `Numbers`. */
export function storageOf(element: Type, items: Value[]): Storage {
  if (!NUMBERS.has(element)) return items;
  const data = allocate(element, items.length);
  for (let i = 0; i < items.length; i++) data[i] = items[i] as number;
  return data;
}

/** The storage with `wanted` items where it had `count`. Growth by steps takes linear time. */
export function resized(data: Storage, count: number, wanted: number, element: Type): Storage {
  if (Array.isArray(data)) {
    if (wanted > LONGEST_LIST) outOfMemory();
    while (data.length < wanted) data.push(defaultValue(element));
    if (data.length === wanted + 1) data.pop();
    else if (data.length > wanted) data.length = wanted;
    return data;
  }
  if (wanted <= data.length) return wanted > count ? data.fill(0, count, wanted) : data;
  const roomy = Math.min(Math.max(count * 2, 8), Math.floor(MOST_BYTES / data.BYTES_PER_ELEMENT));
  const larger = allocate(element, Math.max(wanted, roomy)) as Numbers;
  if (count > 0) larger.set(count === data.length ? data : data.subarray(0, count));
  return larger;
}

/** Moves the items from `start` to `end` up, so that they begin at `target`. */
export function move(data: Storage, target: number, start: number, end: number): void {
  if (!Array.isArray(data)) data.copyWithin(target, start, end);
  // `Array.prototype.copyWithin` is many times slower than this loop.
  else for (let i = end - 1; i >= start; i--) data[target + i - start] = data[i];
}

/** V8 keeps a longer list where `splice` is several times slower than a loop. */
const LONGEST_SPLICED = 10_000;

/** Puts the items from `end` to `count` in the place of those from `start` on. */
export function close(data: Storage, start: number, end: number, count: number): void {
  if (!Array.isArray(data)) data.copyWithin(start, end, count);
  else if (count <= LONGEST_SPLICED) data.splice(start, end - start);
  else for (let i = end; i < count; i++) data[start + i - end] = data[i];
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
