// The types of fixed size, as they lie in memory and in files.
import type { Bytes } from "../../os/bytes.ts";
import { longFrom } from "../../runtime/long.ts";
import type { Long, Type, Value } from "../../runtime/types.ts";
import { DAY } from "../../runtime/values/dates.ts";

export interface Scalar {
  readonly size: number;
  get(view: DataView, at: number, littleEndian: boolean): Value;
  set(view: DataView, at: number, value: Value, littleEndian: boolean): void;
}

const LONG: Scalar = {
  size: 8,
  get: (view, at, little) => longFrom(view.getBigInt64(at, little)),
  set: (view, at, value: Long, little) => view.setBigInt64(at, BigInt(value), little),
};

export const SCALARS = {
  Boolean: {
    size: 1,
    get: (view, at) => view.getUint8(at) !== 0,
    set: (view, at, value) => view.setUint8(at, value ? 0xff : 0),
  },
  Byte: {
    size: 1,
    get: (view, at) => view.getUint8(at),
    set: (view, at, value: number) => view.setUint8(at, value),
  },
  Short: {
    size: 2,
    get: (view, at, little) => view.getInt16(at, little),
    set: (view, at, value: number, little) => view.setInt16(at, value, little),
  },
  Integer: {
    size: 4,
    get: (view, at, little) => view.getInt32(at, little),
    set: (view, at, value: number, little) => view.setInt32(at, value, little),
  },
  Long: LONG,
  Pointer: LONG,
  Single: {
    size: 4,
    get: (view, at, little) => view.getFloat32(at, little),
    set: (view, at, value: number, little) => view.setFloat32(at, value, little),
  },
  Float: {
    size: 8,
    get: (view, at, little) => view.getFloat64(at, little),
    set: (view, at, value: number, little) => view.setFloat64(at, value, little),
  },
  // The day, then the milliseconds into it.
  Date: {
    size: 8,
    get: (view, at, little) => view.getInt32(at, little) * DAY + view.getInt32(at + 4, little),
    set(view, at, value: number, little) {
      view.setInt32(at, Math.floor(value / DAY), little);
      view.setInt32(at + 4, value % DAY, little);
    },
  },
} as const satisfies Record<string, Scalar>;

export type ScalarType = keyof typeof SCALARS;

export function scalarOf(type: Type): Scalar | undefined {
  return typeof type === "string" ? SCALARS[type as ScalarType] : undefined;
}

const scratch = new DataView(new ArrayBuffer(8));

export function encodeScalar(scalar: Scalar, value: Value, littleEndian = true): Bytes {
  scalar.set(scratch, 0, value, littleEndian);
  let bytes = "";
  for (let i = 0; i < scalar.size; i++) bytes += String.fromCharCode(scratch.getUint8(i));
  return bytes;
}

/** Bytes that are missing count as zeros. */
export function decodeScalar(scalar: Scalar, bytes: Bytes, littleEndian = true): Value {
  for (let i = 0; i < scalar.size; i++) scratch.setUint8(i, bytes.charCodeAt(i));
  return scalar.get(scratch, 0, littleEndian);
}
