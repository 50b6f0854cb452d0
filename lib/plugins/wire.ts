import type { Bytes } from "../os/bytes.ts";

/**
 * A value on its way between gsh and TypeScript, or in the stored configuration. It is valid JSON.
 * A plain number is an Integer.
 */
export type Wire =
  | null
  | boolean
  | number
  | Bytes
  | readonly ["float" | "long", string]
  | readonly ["date", number]
  | readonly ["bytes", Bytes]
  | readonly ["list", readonly Wire[]]
  | WireMap;

export type WireMap = readonly ["map", readonly (readonly [Bytes, Wire])[]];

/** Deeper values are refused, which also stops one that contains itself. */
export const DEEPEST = 200;

export const TOO_DEEP = `the value contains itself, or is nested more than ${DEEPEST} deep`;

export function wireFloat(value: number): Wire {
  return ["float", Object.is(value, -0) ? "-0" : String(value)];
}

export function isWireMap(wire: Wire | undefined): wire is WireMap {
  return Array.isArray(wire) && wire[0] === "map";
}
