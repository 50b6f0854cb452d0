import type { Bytes } from "../os/bytes.ts";
import type { Type } from "./types.ts";

export interface Parameter {
  readonly name: Bytes;
  readonly type: Type;
  /** A missing argument is passed as `undefined`. */
  readonly optional: boolean;
  /** The sub leaves the last value of this parameter in `byRefResults`. */
  readonly byRef?: boolean;
}

export interface Signature {
  readonly parameters: readonly Parameter[];
  /** Further arguments follow the parameters, each as a Variant. */
  readonly variadic: boolean;
  /** The result, or "Void". */
  readonly type: Type;
}

export type TypeResolver = (name: string) => Type;

/**
 * Reads a signature as Gambas's documentation writes it:
 * `(Text As String, Optional Start As Integer, ...) As String[]`. Either half may be missing, and
 * the parameters after an optional one are optional too.
 */
export function parseSignature(text: string, resolve: TypeResolver): Signature {
  const [, list = "", result] = /^(?:\((.*)\))? ?(?:As (\S+))?$/.exec(text.trim())!;
  const items = list === "" ? [] : list.split(", ");
  const variadic = items.at(-1) === "...";
  let optional = false;
  const parameters = (variadic ? items.slice(0, -1) : items).map((item) => {
    const words = item.split(" ");
    optional ||= words[0] === "Optional";
    return { name: words.at(-3)!, type: resolve(words.at(-1)!), optional };
  });
  return { parameters, variadic, type: result ? resolve(result) : "Void" };
}

export function requiredCount(signature: Signature): number {
  return signature.parameters.filter((parameter) => !parameter.optional).length;
}
