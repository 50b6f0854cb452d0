// Calls whose target's signature is known only at run time.
import type { Bytes } from "../os/bytes.ts";
import type { Callable } from "./callable.ts";
import type { Implementation } from "./classes.ts";
import { fromVariant } from "./convert.ts";
import { notEnoughArguments, tooManyArguments } from "./errors.ts";
import { requiredCount, type Signature } from "./signature.ts";
import { box, type Value, type Variant } from "./types.ts";

/** An argument is `undefined` where the call leaves an optional one out, as in `F(1, , 3)`. */
export type Arguments = (Variant | undefined)[];

/** The last values of the `ByRef` parameters of the sub that has just returned, by position. */
export const byRefResults: Value[] = [];

export function checkCount(signature: Signature, count: number): void {
  if (count < signature.parameters.length) {
    if (count < requiredCount(signature)) notEnoughArguments();
  } else if (count > signature.parameters.length && !signature.variadic) tooManyArguments();
}

export function convertArguments(
  signature: Signature,
  args: readonly (Variant | undefined)[],
): (Value | undefined)[] {
  checkCount(signature, args.length);
  const { parameters } = signature;
  const values: (Value | undefined)[] = args.slice();
  for (let i = 0; i < args.length; i++) {
    const value = args[i];
    if (i >= parameters.length) values[i] = value ?? null;
    else if (value !== undefined) values[i] = fromVariant(value, parameters[i].type);
    else if (!parameters[i].optional) notEnoughArguments();
  }
  return values;
}

/** Calls with Variants. The last value of each `ByRef` parameter is put back in `args`. */
export function invoke(
  signature: Signature,
  run: Implementation,
  self: unknown,
  args: Arguments,
): Variant {
  const result: Value = Reflect.apply(run, self, convertArguments(signature, args));
  const { parameters } = signature;
  for (let i = Math.min(args.length, parameters.length) - 1; i >= 0; i--) {
    if (parameters[i].byRef) args[i] = box(byRefResults[i], parameters[i].type);
  }
  return box(result, signature.type);
}

export function callableOf(name: Bytes, signature: Signature, run: Implementation): Callable {
  return { name, signature, call: (args) => invoke(signature, run, undefined, args) };
}
