// A piece of generated JavaScript with its Gambas type.
import type { GbClass } from "../runtime/classes.ts";
import type { Type, Value } from "../runtime/types.ts";

/** A JavaScript expression, safe to use as an operand, and the Gambas type of its value. */
export interface Code {
  readonly js: string;
  readonly type: Type;
  /** The value, if it is a literal. */
  readonly constant?: Value;
  /** The class, if it is the name of one. */
  readonly named?: GbClass;
  /** The `Cell` that holds it, if it is a variable with an address. */
  readonly cell?: string;
  /** Its two factors and any addend, if it is a product of Longs. */
  readonly product?: readonly string[];
}

export function literalJs(value: Value): string {
  if (typeof value === "bigint") return `(${value}n)`;
  if (typeof value !== "number") return JSON.stringify(value);
  return value < 0 ? `(${value})` : String(value);
}

export function constant(value: Value, type: Type): Code {
  return { js: literalJs(value), type, constant: value };
}

/** The name as part of a JavaScript identifier. It only makes generated code easier to read. */
export function identifier(name: string): string {
  return name.replace(/^\d|\W/g, "_");
}

export function property(object: string, key: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(key) ? `${object}.${key}` : `${object}[${JSON.stringify(key)}]`;
}
