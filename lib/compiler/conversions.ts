// Code that converts a value from one type to another.
import {
  cast,
  convert,
  floatToInteger,
  floatToSingle,
  fromVariant,
  narrow,
  stringToInteger,
  toBoolean,
  toFloat,
  toInteger,
  toString,
} from "../runtime/convert.ts";
import { GbError, nullObject } from "../runtime/errors.ts";
import { fromPointer } from "../library/extern/c_values.ts";
import {
  box,
  boxFloat,
  isIntegerType,
  isNumberType,
  isObjectType,
  type Type,
  typeCode,
} from "../runtime/types.ts";
import { UserClass } from "../runtime/user_class.ts";
import { display } from "../library/format/display.ts";
import { formatFloat } from "../runtime/values/numbers.ts";
import { type Code, constant } from "./code.ts";
import type { Scope } from "./scope.ts";

const FROM_VARIANT = new Map<Type, unknown>([
  ["Boolean", toBoolean],
  ["Integer", toInteger],
  ["Float", toFloat],
  ["String", toString],
]);

export function typeJs(c: Scope, type: Type): string {
  return typeof type === "string" ? `"${type}"` : c.use(type);
}

function toVariant(c: Scope, { js, type }: Code): string {
  if (type === "Float") return c.call(boxFloat, js);
  const isPlain = isObjectType(type) || ["Boolean", "Integer", "String", "Null"].includes(type);
  return isPlain ? js : c.call(box, js, typeJs(c, type));
}

/** The conversions that need less than the general one. */
function shortcut(c: Scope, code: Code, to: Type): string | undefined {
  const { js, type: from } = code;
  if (from === "Void") return undefined;
  if (to === "Variant") return toVariant(c, code);
  if (from === "Variant") {
    return FROM_VARIANT.has(to)
      ? c.call(FROM_VARIANT.get(to), js)
      : c.call(fromVariant, js, typeJs(c, to));
  }
  if (to === "Boolean") {
    return `(${js}!==${
      from === "String" ? '""' : isObjectType(from) || from === "Null" ? null : 0
    })`;
  }
  if (isObjectType(to) && (isObjectType(from) || from === "Null")) {
    const fits = to === "Object" || from === "Null" || (from !== "Object" && from.inherits(to));
    return fits ? js : c.call(cast, js, c.use(to));
  }
  if (from === "Pointer" && to instanceof UserClass && to.isStruct) {
    return c.call(fromPointer, c.use(to), js);
  }
  if (to === "String" && isIntegerType(from)) return `(""+${js})`;
  if (from === "String" && to === "Integer") return c.call(stringToInteger, js);
  if (!isNumberType(from) || !isNumberType(to)) return undefined;
  if (to === "Float") return from === "Long" ? `Number(${js})` : js;
  if (to === "Single") return c.call(floatToSingle, from === "Long" ? `Number(${js})` : js);
  if (isIntegerType(from)) {
    return typeCode(from) < typeCode(to) ? js : c.call(narrow, js, typeJs(c, to));
  }
  return to === "Integer" ? c.call(floatToInteger, js) : undefined;
}

/** Converts as Gambas does: a value that cannot be converted is an error only when it is reached. */
export function coerce(c: Scope, code: Code, to: Type): Code {
  if (code.type === to) return code;
  if (code.named instanceof UserClass && code.named.autoCreates) {
    return coerce(c, { js: `${code.js}.autoInstance()`, type: code.named }, to);
  }
  if (code.type === "Integer" && code.constant !== undefined && (to === "Float" || to === "Long")) {
    return constant(code.constant, to);
  }
  const js = shortcut(c, code, to) ?? c.call(convert, code.js, typeJs(c, code.type), typeJs(c, to));
  return { js, type: to };
}

/** A value as `Print` writes it. */
export function shown(c: Scope, code: Code): string {
  if (code.type === "String" || isIntegerType(code.type)) return coerce(c, code, "String").js;
  if (code.type === "Float") return c.call(formatFloat, code.js);
  return c.call(display, coerce(c, code, "Variant").js);
}

export function notNull(c: Scope, { js, type }: Code): string {
  return isObjectType(type) || type === "Variant" || type === "Null"
    ? `(${js}??${c.call(nullObject)})`
    : js;
}

/**
 * Code from a rule that may refuse. Gambas reports such faults when they are reached, where `Try`
 * can take them, so the refusal is compiled and not thrown.
 */
export function orFailure(c: Scope, operands: readonly Code[], compile: () => Code): Code {
  try {
    return compile();
  } catch (error) {
    if (!(error instanceof GbError)) throw error;
    c.unit.options.onCertainError?.(error, c.output.frame(c.position).place);
    const raise = () => {
      throw new GbError(error.message, error.code, error.hint);
    };
    return { js: `(${[...operands.map(({ js }) => js), c.call(raise)]})`, type: "Variant" };
  }
}
