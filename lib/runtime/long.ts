import { divisionByZero, overflow } from "./errors.ts";
import type { Long } from "./types.ts";

/** `System.IgnoreOverflow`: integers wrap instead of raising Overflow. */
export const overflowRule = { ignore: false };

const SAFE = Number.MAX_SAFE_INTEGER;
const TWO_TO_63 = 2 ** 63;
const LONG_MIN = -(2n ** 63n);

/** A Long from any integer, wrapped to 64 bits. */
export function longFrom(value: bigint): Long {
  const wrapped = BigInt.asIntN(64, value);
  return wrapped >= -SAFE && wrapped <= SAFE ? Number(wrapped) : wrapped;
}

/** What an integer that is out of range becomes: an error, unless overflow is ignored. */
export function overflowed<T>(wrapped: T): T {
  return overflowRule.ignore ? wrapped : overflow();
}

function checked(exact: bigint): Long {
  return BigInt.asIntN(64, exact) === exact ? longFrom(exact) : overflowed(longFrom(exact));
}

export function addLongs(a: Long, b: Long): Long {
  if (typeof a === "number" && typeof b === "number" && Math.abs(a + b) <= SAFE) return a + b;
  return checked(BigInt(a) + BigInt(b));
}

export function subtractLongs(a: Long, b: Long): Long {
  if (typeof a === "number" && typeof b === "number" && Math.abs(a - b) <= SAFE) return a - b;
  return checked(BigInt(a) - BigInt(b));
}

// Adding 0, here and below, turns -0 into 0.
export function multiplyLongs(a: Long, b: Long): Long {
  if (typeof a === "number" && typeof b === "number" && Math.abs(a * b) <= SAFE) return a * b + 0;
  return checked(BigInt(a) * BigInt(b));
}

export function divideLongs(a: Long, b: Long): Long {
  if (b === 0) divisionByZero();
  if (typeof a === "number" && typeof b === "number") return Math.trunc(a / b) + 0;
  return checked(BigInt(a) / BigInt(b));
}

export function remainderOfLongs(a: Long, b: Long): Long {
  if (b === 0) divisionByZero();
  if (typeof a === "number" && typeof b === "number") return a % b + 0;
  return longFrom(BigInt(a) % BigInt(b));
}

export function negateLong(a: Long): Long {
  return typeof a === "number" ? 0 - a : longFrom(-a);
}

const TWO_TO_32 = 2 ** 32;

/** Makes a bit operation on Longs, which works on the halves of a number to avoid bigints. */
function bitwise(
  small: (a: number, b: number) => number,
  large: (a: bigint, b: bigint) => bigint,
): (a: Long, b: Long) => Long {
  return (a, b) => {
    if (typeof a === "number" && typeof b === "number") {
      const high = small(Math.floor(a / TWO_TO_32), Math.floor(b / TWO_TO_32));
      const result = high * TWO_TO_32 + (small(a, b) >>> 0);
      if (result >= -SAFE) return result;
    }
    return longFrom(large(BigInt(a), BigInt(b)));
  };
}

export const andLongs = bitwise((a, b) => a & b, (a, b) => a & b);
export const orLongs = bitwise((a, b) => a | b, (a, b) => a | b);
export const xorLongs = bitwise((a, b) => a ^ b, (a, b) => a ^ b);

/** Truncates. A Float out of range gives the lowest Long, as it does in Gambas on x86-64. */
export function floatToLong(value: number): Long {
  if (Math.abs(value) <= SAFE) return Math.trunc(value) + 0;
  return Math.abs(value) < TWO_TO_63 ? BigInt(value) : LONG_MIN;
}

/** The low 32 bits. */
export function lowInteger(value: Long): number {
  return typeof value === "number" ? value | 0 : Number(BigInt.asIntN(32, value));
}
