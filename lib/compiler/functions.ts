// Calls of built-in functions, and of the operations that statements such as `Open` stand for.
import type { Bytes } from "../os/bytes.ts";
import type { Implementation } from "../runtime/classes.ts";
import { checkStrictly } from "../runtime/convert.ts";
import { builtinFunction, formsOf, operation } from "../library/registry.ts";
import { requiredCount, type Signature } from "../runtime/signature.ts";
import type { Span } from "../syntax/source.ts";
import type { Code } from "./code.ts";
import { coerce, typeJs } from "./conversions.ts";
import type { Scope } from "./scope.ts";

/** An argument is undefined where the call leaves it out. */
export type ArgumentCodes = readonly (Code | undefined)[];

/** The arguments as the types of a signature. Any beyond its parameters become Variants. */
export function argumentsJs(c: Scope, { parameters }: Signature, args: ArgumentCodes): string[] {
  return args.map((code, i) =>
    code ? coerce(c, code, parameters[i]?.type ?? "Variant").js : "undefined"
  );
}

export function accepts(signature: Signature, args: ArgumentCodes): boolean {
  const required = requiredCount(signature);
  return args.length >= required && args.every((code, i) => code || i >= required) &&
    (signature.variadic || args.length <= signature.parameters.length);
}

function callForm(
  c: Scope,
  name: Bytes,
  forms: Readonly<Record<string, Implementation>>,
  args: ArgumentCodes,
  span: Span,
  strict: readonly number[] = [],
): Code {
  const all = formsOf(forms);
  const fitting = all.filter(({ signature }) => accepts(signature, args));
  const isExact = ({ parameters }: Signature) =>
    args.every((code, i) => !code || code.type === parameters[i]?.type);
  const form = fitting.find(({ signature }) => isExact(signature)) ?? fitting.at(-1);
  if (!form) {
    const { signature, text } = all.at(-1)!;
    const problem = args.length > signature.parameters.length ? "Too many" : "Not enough";
    c.fail(`${problem} arguments to ${name}${text}`, span);
  }
  const { signature, run } = form;
  const checked = args.map((code, i): Code | undefined => {
    const wanted = signature.parameters[i]?.type;
    if (!code || !strict.includes(i) || code.type === wanted) return code;
    return {
      js: c.call(checkStrictly, coerce(c, code, "Variant").js, typeJs(c, wanted)),
      type: "Variant",
    };
  });
  return { js: c.call(run, ...argumentsJs(c, signature, checked)), type: signature.type };
}

export function callFunction(c: Scope, name: Bytes, args: ArgumentCodes, span: Span): Code {
  const { names, forms, strict } = builtinFunction(name)!;
  return callForm(c, names[0], forms, args, span, strict);
}

export function callOperation(c: Scope, name: string, args: ArgumentCodes, span: Span): Code {
  return callForm(c, name, operation(name), args, span);
}
