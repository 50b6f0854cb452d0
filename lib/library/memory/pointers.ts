import type { Bytes } from "../../os/bytes.ts";
import { allocate, free, PAGE_SIZE, reallocate } from "../../os/memory.ts";
import type { Builtin } from "../../runtime/builtin.ts";
import { toInteger } from "../../runtime/convert.ts";
import { badArgument, GbError, typeMismatch } from "../../runtime/errors.ts";
import type { Long, Primitive, Value, Variant } from "../../runtime/types.ts";
import { Boxed, typeName, typeOf } from "../../runtime/types.ts";
import {
  forgetPages,
  readablePages,
  readCString,
  readMemory,
  writablePages,
  writeMemory,
} from "./memory.ts";
import { decodeScalar, encodeScalar, type Scalar, SCALARS, type ScalarType } from "./scalars.ts";

function badPointer(address: Long, action: Bytes): never {
  const hex = BigInt.asUintN(64, BigInt(address)).toString(16).toUpperCase();
  const hint = address === 0 ? "the pointer is null" : `cannot ${action} the memory at &H${hex}`;
  throw new GbError("Bad argument", 20, hint);
}

export function peekScalar(scalar: Scalar, address: Long): Value {
  if (typeof address === "number") {
    const at = address - readablePages.start;
    if (at >= 0 && at <= PAGE_SIZE - 8) return scalar.get(readablePages.view!, at, true);
  }
  return decodeScalar(scalar, readMemory(address, scalar.size) ?? badPointer(address, "read"));
}

export function pokeScalar(scalar: Scalar, address: Long, value: Value): void {
  if (typeof address === "number") {
    const at = address - writablePages.start;
    if (at >= 0 && at <= PAGE_SIZE - 8) return scalar.set(writablePages.view!, at, value, true);
  }
  if (!writeMemory(address, encodeScalar(scalar, value))) badPointer(address, "write");
}

/** `Integer@(address) = value` and its kin. */
export function poke(type: Primitive, address: Long, value: Value): void {
  pokeScalar(SCALARS[type as ScalarType], address, value);
}

/** What `Alloc` has given. libc would end the process if it were asked to free anything else. */
const blocks = new Set<Long>();

function keepBlock(address: number): number {
  if (address === 0) throw new GbError("Out of memory", 1);
  blocks.add(address);
  return address;
}

function checkBlock(address: Long): number {
  if (address === 0 || blocks.has(address)) return address as number;
  throw new GbError("Bad argument", 20, "the pointer is not from Alloc, or is already freed");
}

function sizeOf(size: number, count: number): number {
  return size > 0 && count > 0 ? size * count : badArgument();
}

function alloc(what: Variant, count = 1): number {
  const isText = typeof what === "string";
  const address = keepBlock(allocate(sizeOf(isText ? what.length + 1 : toInteger(what), count)));
  if (isText) writeMemory(address, what);
  return address;
}

function realloc(address: Long, size: number, count = 1): number {
  const moved = keepBlock(reallocate(checkBlock(address), sizeOf(size, count)));
  if (moved !== address) blocks.delete(address);
  forgetPages();
  return moved;
}

function freeBlock(address: Long): void {
  free(checkBlock(address));
  blocks.delete(address);
  forgetPages();
}

const SHORT_NAMES: Partial<Record<ScalarType, string>> = { Boolean: "Bool", Integer: "Int" };

function peekFunction(type: ScalarType, example: Builtin["example"]): Builtin {
  const scalar: Scalar = SCALARS[type];
  return {
    names: SHORT_NAMES[type] ? [`${type}@`, `${SHORT_NAMES[type]}@`] : [`${type}@`],
    forms: {
      [`(Address As Pointer) As ${type}`]: (address: Long) => peekScalar(scalar, address),
      [`(Source As Variant) As ${type}`]: (source: Variant) => {
        if (typeof source === "string") return decodeScalar(scalar, source);
        if (source instanceof Boxed && source.type === "Pointer") {
          return peekScalar(scalar, source.value);
        }
        return typeMismatch("Pointer", typeName(typeOf(source)));
      },
    },
    help: `The ${type} at an address, or in the first bytes of a string. It can be assigned to.`,
    example,
  };
}

export const POINTER_FUNCTIONS: readonly Builtin[] = [
  {
    names: ["Alloc"],
    forms: { "(SizeOrText As Variant, Optional Count As Integer) As Pointer": alloc },
    help: "Reserves Size × Count bytes of zeros, or a copy of a text, until Free is called.",
    example: ['Print String@(Alloc("kept"))', "kept"],
  },
  {
    names: ["Realloc"],
    forms: {
      "(Address As Pointer, Size As Integer, Optional Count As Integer) As Pointer": realloc,
    },
    help: "Resizes a block from Alloc, keeping its bytes, and gives its new address.",
    example: ['Print String@(Realloc(Alloc("kept"), 4096))', "kept"],
  },
  {
    names: ["Free"],
    forms: { "(Address As Pointer)": freeBlock },
    help: "Gives back a block from Alloc. A null pointer is ignored.",
    example: ["Free(Alloc(16))", ""],
  },
  {
    names: ["String@", "Str@"],
    forms: {
      "(Address As Pointer, Optional Length As Integer) As String": (
        address: Long,
        length?: number,
      ) => length === undefined ? readCString(address) : readMemory(address, length) ?? "",
    },
    help: "The bytes at an address, up to Length or the first zero. Empty if they cannot be read.",
    example: ['Print String@(Alloc("pointer"), 5)', "point"],
  },
  peekFunction("Boolean", ['Print Boolean@(Alloc("x"))', "True"]),
  peekFunction("Byte", ['Print Byte@(Alloc("A"))', "65"]),
  peekFunction("Short", ['Print Short@("\\x01\\x02")', "513"]),
  peekFunction("Integer", ["Print Integer@(MkInteger(-7))", "-7"]),
  peekFunction("Long", ["Print Long@(Alloc(8))", "0"]),
  peekFunction("Single", ["Print Single@(MkSingle(0.5))", "0.5"]),
  peekFunction("Float", ["Print Float@(MkFloat(2.25))", "2.25"]),
  peekFunction("Date", ["Print Year(Date@(MkDate(Date(2030, 6, 1))))", "2030"]),
  peekFunction("Pointer", ["Print Pointer@(Alloc(8)) = 0", "True"]),
];
