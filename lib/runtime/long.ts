// 64-bit integer arithmetic, and what an overflow does.
import { divisionByZero, overflow } from "./errors.ts";
import type { Long } from "./types.ts";

/** `System.IgnoreOverflow`: integers wrap instead of raising Overflow. */
export const overflowRule = { ignore: false };

const SAFE = Number.MAX_SAFE_INTEGER;
const TWO_TO_32 = 2 ** 32;
const TWO_TO_63 = 2 ** 63;
const LONG_MIN = -(2n ** 63n);

/** A Long from any integer, wrapped to 64 bits. */
export function longFrom(value: bigint): Long {
  wide[0] = value;
  return result();
}

/** What an integer that is out of range becomes: an error, unless overflow is ignored. */
export function overflowed<T>(wrapped: T): T {
  return overflowRule.ignore ? wrapped : overflow();
}

// Converting between numbers and bigints is slow. Through these cells it is not, and V8 compiles
// arithmetic on them to machine instructions. Both supported processors are little-endian.
const wide = new BigInt64Array(2);
const halves = new Int32Array(wide.buffer);

/** Puts a Long in a cell, and gives the nearest Float. */
function load(cell: 0 | 1, value: Long): number {
  if (typeof value === "bigint") {
    wide[cell] = value;
    return approximate(cell);
  }
  halves[2 * cell] = value;
  halves[2 * cell + 1] = Math.floor(value / TWO_TO_32);
  return value;
}

function approximate(cell: 0 | 1): number {
  return halves[2 * cell + 1] * TWO_TO_32 + (halves[2 * cell] >>> 0);
}

/** The Long in the first cell. */
function result(): Long {
  const value = approximate(0);
  return Math.abs(value) <= SAFE ? value : wide[0];
}

/** The result of an operation, which has wrapped if it is far from the Float `estimate`. */
function checked(estimate: number): Long {
  return Math.abs(estimate - approximate(0)) < TWO_TO_63 ? result() : overflowed(result());
}

export function addLongs(a: Long, b: Long): Long {
  if (typeof a === "number" && typeof b === "number" && Math.abs(a + b) <= SAFE) return a + b;
  const estimate = load(0, a) + load(1, b);
  wide[0] = BigInt.asIntN(64, wide[0] + wide[1]);
  return checked(estimate);
}

export function subtractLongs(a: Long, b: Long): Long {
  if (typeof a === "number" && typeof b === "number" && Math.abs(a - b) <= SAFE) return a - b;
  const estimate = load(0, a) - load(1, b);
  wide[0] = BigInt.asIntN(64, wide[0] - wide[1]);
  return checked(estimate);
}

// Adding 0, here and below, turns -0 into 0.
export function multiplyLongs(a: Long, b: Long): Long {
  if (typeof a === "number" && typeof b === "number" && Math.abs(a * b) <= SAFE) return a * b + 0;
  const estimate = load(0, a) * load(1, b);
  wide[0] = BigInt.asIntN(64, wide[0] * wide[1]);
  return checked(estimate);
}

export function divideLongs(a: Long, b: Long): Long {
  if (b === 0) divisionByZero();
  if (typeof a === "number" && typeof b === "number") return Math.trunc(a / b) + 0;
  const estimate = load(0, a) / load(1, b);
  wide[0] = BigInt.asIntN(64, wide[0] / wide[1]);
  return checked(estimate);
}

export function remainderOfLongs(a: Long, b: Long): Long {
  if (b === 0) divisionByZero();
  // `%` on anything but two Integers is a slow call.
  if (typeof a === "number" && typeof b === "number") return a - Math.trunc(a / b) * b;
  load(0, a);
  load(1, b);
  wide[0] = BigInt.asIntN(64, wide[0] % wide[1]);
  return result();
}

/** Leaves `a * b + c` in the first cell, and says whether it is certain not to have overflowed. */
function loadProduct(a: Long, b: Long, c: Long): boolean {
  const product = load(0, a) * load(1, b);
  wide[0] = BigInt.asIntN(64, wide[0] * wide[1]);
  const bound = Math.abs(product) + Math.abs(load(1, c));
  wide[0] = BigInt.asIntN(64, wide[0] + wide[1]);
  return bound < 9e18;
}

/** `(a * b + c) Mod divisor` */
export function remainderOfProduct(a: Long, b: Long, c: Long, divisor: Long): Long {
  if (divisor === 0 || !loadProduct(a, b, c)) {
    return remainderOfLongs(addLongs(multiplyLongs(a, b), c), divisor);
  }
  load(1, divisor);
  wide[0] = BigInt.asIntN(64, wide[0] % wide[1]);
  return result();
}

/** `(a * b + c) And mask` */
export function maskedProduct(a: Long, b: Long, c: Long, mask: Long): Long {
  if (!loadProduct(a, b, c)) return andLongs(addLongs(multiplyLongs(a, b), c), mask);
  load(1, mask);
  wide[0] = BigInt.asIntN(64, wide[0] & wide[1]);
  return result();
}

export function negateLong(a: Long): Long {
  return typeof a === "number" ? 0 - a : longFrom(-a);
}

function bitwise(onHalves: (a: number, b: number) => number): (a: Long, b: Long) => Long {
  return (a, b) => {
    load(0, a);
    load(1, b);
    halves[0] = onHalves(halves[0], halves[2]);
    halves[1] = onHalves(halves[1], halves[3]);
    return result();
  };
}

export const andLongs = bitwise((a, b) => a & b);
export const orLongs = bitwise((a, b) => a | b);
export const xorLongs = bitwise((a, b) => a ^ b);

/** `bits` is from 0 to 63. With `keepSign` the top bit stays as it is. */
export function shiftLongLeft(value: Long, bits: number, keepSign: boolean): Long {
  load(0, value);
  const low = halves[0];
  const high = halves[1];
  const moved = bits >= 32 ? low << bits : high << bits | low >>> 1 >>> 31 - bits;
  halves[0] = bits >= 32 ? 0 : low << bits;
  halves[1] = keepSign ? moved & 0x7fff_ffff | high & 1 << 31 : moved;
  return result();
}

/** `bits` is from 0 to 63. With `keepSign` copies of the top bit come in, and else zeros. */
export function shiftLongRight(value: Long, bits: number, keepSign: boolean): Long {
  load(0, value);
  const high = halves[1];
  const moved = keepSign ? high >> bits : high >>> bits;
  halves[0] = bits >= 32 ? moved : halves[0] >>> bits | high << 1 << 31 - bits;
  halves[1] = bits < 32 ? moved : keepSign ? high >> 31 : 0;
  return result();
}

/** Truncates. A Float out of range gives the lowest Long, as it does in Gambas on x86-64. */
export function floatToLong(value: number): Long {
  if (Math.abs(value) <= SAFE) return Math.trunc(value) + 0;
  return Math.abs(value) < TWO_TO_63 ? BigInt(value) : LONG_MIN;
}

/** The low 32 bits. */
export function lowInteger(value: Long): number {
  if (typeof value === "number") return value | 0;
  wide[0] = value;
  return halves[0];
}
