// Values as C functions see them: strings, arrays and structs become pointers.
import { type Bytes, copyInto, fromBuffer } from "../../os/bytes.ts";
import { addressOf, allocate } from "../../os/memory.ts";
import type { GbObject } from "../../runtime/classes.ts";
import { GbError } from "../../runtime/errors.ts";
import { type Long, type Type, typeName, type Value } from "../../runtime/types.ts";
import type { UserClass } from "../../runtime/user_class.ts";
import { GbArray } from "../arrays/array.ts";
import { readCString, writablePages, writeMemory } from "../memory/memory.ts";
import { peekScalar, pokeScalar } from "../memory/pointers.ts";
import { scalarOf, SCALARS } from "../memory/scalars.ts";
import { isStruct, slotsOf, type StructField, structFields } from "../memory/structs.ts";

export function unsupportedType(type: Type): never {
  throw new GbError("Unsupported datatype", 71, `${typeName(type)} has no form in C`);
}

interface Extent {
  readonly size: number;
  readonly alignment: number;
}

interface Layout extends Extent {
  readonly fields: readonly (StructField & { readonly offset: number })[];
}

/** Whatever is not a scalar is a pointer. */
function sizeOf(type: Type): number {
  return scalarOf(type)?.size ?? SCALARS.Pointer.size;
}

function extentOf({ type, isEmbedded, element, count }: StructField): Extent {
  if (isEmbedded && isStruct(type)) return layoutOf(type);
  const size = sizeOf(element ?? type);
  return { size: size * count, alignment: size };
}

const layouts = new WeakMap<UserClass, Layout>();

function layoutOf(type: UserClass): Layout {
  let layout = layouts.get(type);
  if (layout) return layout;
  const roundUp = (value: number, step: number) => Math.ceil(value / step) * step;
  let [end, widest] = [0, 1];
  const fields = structFields(type).map((field) => {
    const { size, alignment } = extentOf(field);
    const offset = roundUp(end, alignment);
    end = offset + size;
    widest = Math.max(widest, alignment);
    return { ...field, offset };
  });
  layouts.set(type, layout = { fields, size: roundUp(end, widest), alignment: widest });
  return layout;
}

export function structSize(type: UserClass): number {
  return layoutOf(type).size;
}

/** The structs that are windows on C's memory, with their addresses. */
const windows = new WeakMap<GbObject, number>();

/** The value that a pointer from C stands for. */
export function fromPointer(type: Type, address: Long): Value {
  if (type === "String") return readCString(address);
  if (address === 0) return null;
  return isStruct(type) ? structAt(type, Number(address)) : unsupportedType(type);
}

function load(type: Type, address: number): Value {
  const scalar = scalarOf(type);
  if (scalar) return peekScalar(scalar, address);
  return fromPointer(type, peekScalar(SCALARS.Pointer, address) as Long);
}

function loadItems(array: GbArray, address: number): void {
  const { element } = array;
  for (let i = 0; i < array.count; i++) {
    array.data[i] = load(element, address + i * sizeOf(element));
  }
}

/** A struct whose variables are the memory at an address, as in Gambas. */
function structAt(type: UserClass, address: number): GbObject {
  const struct = type.create();
  const slots = slotsOf(struct);
  for (const { key, type: fieldType, isEmbedded, offset } of layoutOf(type).fields) {
    const at = address + offset;
    if (!isEmbedded) {
      Object.defineProperty(struct, key, {
        get: () => load(fieldType, at),
        set: (value: Value) => storeForGood(fieldType, at, value),
      });
    } else if (isStruct(fieldType)) slots[key] = structAt(fieldType, at);
    else overlay(slots[key] as GbArray, at);
  }
  windows.set(struct, address);
  return struct;
}

/** Makes an array's items the memory at an address. Where they cannot be, it is a read-only copy. */
function overlay(array: GbArray, address: number): void {
  const size = array.count * sizeOf(array.element);
  const bytes = isLaidOutForC(array) ? writablePages.range(address, size) : undefined;
  if (bytes && bytes.byteOffset % sizeOf(array.element) === 0) {
    const Storage = array.data.constructor as Int32ArrayConstructor;
    array.data = new Storage(bytes.buffer, bytes.byteOffset, array.count);
  } else {
    loadItems(array, address);
    array.ReadOnly = true;
  }
}

function isLaidOutForC(array: GbArray): boolean {
  return !Array.isArray(array.data) && array.element !== "Date";
}

/** A pointer that C may keep. A string's bytes are never freed. */
export function lastingPointer(type: Type, value: Value): number {
  if (value === null) return 0;
  if (typeof value !== "string") return windows.get(value as GbObject) ?? unsupportedType(type);
  const address = allocate(value.length + 1);
  writeMemory(address, value);
  return address;
}

function storeForGood(type: Type, address: number, value: Value): void {
  const scalar = scalarOf(type);
  pokeScalar(scalar ?? SCALARS.Pointer, address, scalar ? value : lastingPointer(type, value));
}

/** Strings share a block, since a buffer of its own costs each several times as much as a call. */
interface StringCopy {
  readonly text: Bytes;
  readonly block: { readonly bytes: Uint8Array; readonly address: number; used: number };
  readonly start: number;
  readonly previous: StringCopy | undefined;
}

const BLOCK_SIZE = 1 << 14;
let block: StringCopy["block"] | undefined;

function copyString(text: Bytes, previous?: StringCopy): StringCopy {
  const size = text.length + 8 & -8;
  if (!block || block.used + size > block.bytes.length) {
    const bytes = new Uint8Array(Math.max(size, BLOCK_SIZE));
    block = { bytes, address: addressOf(bytes), used: 0 };
  }
  const start = (block.used += size) - size;
  copyInto(block.bytes, text, start);
  return { text, block, start, previous };
}

function isChanged({ text, block: { bytes }, start }: StringCopy): boolean {
  if (text.length > 64) return fromBuffer(bytes.subarray(start, start + text.length)) !== text;
  for (let i = 0; i < text.length; i++) if (bytes[start + i] !== text.charCodeAt(i)) return true;
  return false;
}

/** The memory that one call's arguments are copied to, and back from. */
export class Loan {
  #buffers: ArrayBufferView[] | undefined;
  /** The last of a chain. */
  #strings: StringCopy | undefined;
  #addresses: Map<GbObject, number> | undefined;
  #returns: (() => void)[] | undefined;

  pointerTo(value: Value): number {
    if (value === null) return 0;
    if (typeof value === "string") {
      const copy = this.#strings = copyString(value, this.#strings);
      return copy.block.address + copy.start;
    }
    const object = value as GbObject;
    const known = windows.get(object) ?? this.#addresses?.get(object);
    if (known !== undefined) return known;
    if (object instanceof GbArray) return this.#lendArray(object);
    const type = object.gbClass;
    if (!isStruct(type)) unsupportedType(type);
    const address = this.#reserve(object, layoutOf(type).size);
    this.#storeStruct(object, type, address);
    return address;
  }

  #reserve(object: GbObject, size: number): number {
    const buffer = new Float64Array(Math.ceil(size / 8));
    (this.#buffers ??= []).push(buffer);
    (this.#addresses ??= new Map()).set(object, addressOf(buffer));
    return addressOf(buffer);
  }

  #lendArray(array: GbArray): number {
    if (array.count === 0) return 0;
    if (isLaidOutForC(array)) {
      (this.#buffers ??= []).push(array.data as Uint8Array);
      return addressOf(array.data as Uint8Array);
    }
    // One more item, of zeros, ends a list of strings as C expects.
    const address = this.#reserve(array, (array.count + 1) * sizeOf(array.element));
    this.#storeItems(array, address);
    return address;
  }

  #storeItems(array: GbArray, address: number): void {
    const { element } = array;
    array.items().forEach((item, i) => {
      this.#store(element, address + i * sizeOf(element), item, (value) => array.data[i] = value);
    });
  }

  #storeStruct(struct: GbObject, type: UserClass, address: number): void {
    const slots = slotsOf(struct);
    for (const { key, type: fieldType, isEmbedded, offset } of layoutOf(type).fields) {
      const [at, value] = [address + offset, slots[key]];
      if (!isEmbedded) this.#store(fieldType, at, value, (changed) => slots[key] = changed);
      else if (isStruct(fieldType)) this.#storeStruct(value as GbObject, fieldType, at);
      else this.#storeItems(value as GbArray, at);
    }
  }

  #store(type: Type, address: number, value: Value, update: (value: Value) => void): void {
    if (type === "Variant") unsupportedType(type);
    const scalar = scalarOf(type) ?? SCALARS.Pointer;
    const stored = scalarOf(type) ? value : value === "" ? 0 : this.pointerTo(value);
    pokeScalar(scalar, address, stored);
    (this.#returns ??= []).push(() => {
      if (peekScalar(scalar, address) !== stored) update(load(type, address));
    });
  }

  /** Copies back what C has changed in arrays and structs. */
  settle(): void {
    this.#returns?.forEach((copyBack) => copyBack());
  }

  /** Whether C wrote into a string, which in gsh has changed only the copy. */
  get changedString(): boolean {
    for (let copy = this.#strings; copy; copy = copy.previous) if (isChanged(copy)) return true;
    return false;
  }
}
