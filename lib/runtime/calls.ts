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
  return args.map((value, i) => {
    const parameter = signature.parameters[i];
    if (!parameter) return value ?? null;
    if (value !== undefined) return fromVariant(value, parameter.type);
    return parameter.optional ? undefined : notEnoughArguments();
  });
}

/** Calls with Variants. The last value of each `ByRef` parameter is put back in `args`. */
export function invoke(
  signature: Signature,
  run: Implementation,
  self: unknown,
  args: Arguments,
): Variant {
  const result: Value = Reflect.apply(run, self, convertArguments(signature, args));
  signature.parameters.forEach(({ byRef, type }, i) => {
    if (byRef && i < args.length) args[i] = box(byRefResults[i], type);
  });
  return box(result, signature.type);
}

export function callableOf(name: Bytes, signature: Signature, run: Implementation): Callable {
  return { name, signature, call: (args) => invoke(signature, run, undefined, args) };
}
