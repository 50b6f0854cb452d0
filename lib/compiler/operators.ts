import { lowerCase } from "../os/bytes.ts";
import * as rules from "../runtime/arithmetic.ts";
import { noReturnValue } from "../runtime/convert.ts";
import { overflowed } from "../runtime/long.ts";
import * as variants from "../runtime/operators.ts";
import { isIntegerType, isNull, type Type } from "../runtime/types.ts";
import { endsWith, startsWith } from "../library/text/long_text.ts";
import { like } from "../library/text/like.ts";
import { match } from "../library/regexp/regexp.ts";
import type { Span } from "../syntax/source.ts";
import type { BinaryOperator } from "../syntax/tree.ts";
import { callFunction } from "./functions.ts";
import type { Code } from "./code.ts";
import { coerce, orFailure, typeJs } from "./conversions.ts";
import { noteProduct, reduceProduct } from "./idioms.ts";
import type { Scope } from "./scope.ts";

const BIT_OPERATORS: Record<string, string> = { and: "&", or: "|", xor: "^" };

function boolean(js: string): Code {
  return { js, type: "Boolean" };
}

/** Written out in place, because V8 then keeps a separate profile for each use. */
function integerJs(c: Scope, operator: string, a: Code, b: Code): string | undefined {
  if (operator in BIT_OPERATORS) return `(${a.js}${BIT_OPERATORS[operator]}${b.js})`;
  if (operator === "+" || operator === "-") {
    const sum = c.temporary();
    return `(((${sum}=${a.js}${operator}${b.js})|0)===${sum}?${sum}:${
      c.call(overflowed, `${sum}|0`)
    })`;
  }
  // With a positive divisor there is neither an error nor an overflow.
  if (!(typeof b.constant === "number" && b.constant > 0)) return undefined;
  return operator === "*" ? undefined : `(${a.js}${operator === "mod" ? "%" : "/"}${b.js}|0)`;
}

function floatJs(c: Scope, operator: string, a: Code, b: Code): string | undefined {
  if (operator === "^") return undefined;
  return operator === "/" ? c.call(rules.divide, a.js, b.js) : `(${a.js}${operator}${b.js})`;
}

/** A quotient that needs no check, which would keep V8 from moving it out of a loop. */
function isAlwaysFinite(dividend: Code, { constant }: Code): boolean {
  return isIntegerType(dividend.type) && typeof constant === "number" && Math.abs(constant) >= 1;
}

/** The amount of `x + 1` or `x - 1`, where the literal is small enough to take the type of `x`. */
function smallStep(operator: string, { type, constant }: Code): number | undefined {
  const isSmall = type === "Integer" && typeof constant === "number" && Math.abs(constant) < 256;
  return !isSmall
    ? undefined
    : operator === "+"
    ? constant
    : operator === "-"
    ? 0 - constant
    : undefined;
}

function arithmetic(c: Scope, operator: rules.ArithmeticOperator, left: Code, right: Code): Code {
  const amount = smallStep(operator, right);
  if (left.type === "Variant" && amount !== undefined) {
    return { js: c.call(variants.addSmall, left.js, String(amount)), type: "Variant" };
  }
  if (left.type === "Variant" || right.type === "Variant") {
    const args = [left, right].map((code) => coerce(c, code, "Variant").js);
    const js = operator in variants.QUICK_OPERATORS
      ? c.call(variants.QUICK_OPERATORS[operator], ...args)
      : c.call(variants.calculate, JSON.stringify(operator), ...args);
    return { js, type: "Variant" };
  }
  if (amount !== undefined && ["Boolean", "Byte", "Short"].includes(left.type as string)) {
    const type = rules.steppedType(left.type);
    return { js: c.call(rules.step, left.js, typeJs(c, type), String(amount)), type };
  }
  const reduced = reduceProduct(c, operator, left, right);
  if (reduced) return reduced;
  const { operands, result, run } = rules.arithmetic(operator, left.type, right.type);
  const [a, b] = [left, right].map((code) =>
    coerce(
      c,
      rules.countsAsBoolean(operator, code.type) ? coerce(c, code, "Boolean") : code,
      operands,
    )
  );
  if (operator === "/" && result === "Float" && isAlwaysFinite(left, right)) {
    return { js: `(${a.js}/${b.js})`, type: result };
  }
  const inline = operands === "Integer" ? integerJs : operands === "Float" ? floatJs : undefined;
  const js = inline?.(c, operator, a, b) ?? c.call(run, a.js, b.js);
  const code = noteProduct({ js, type: result }, operator, left, right);
  // It shows in what `IIf` and `[…]` make of the result.
  const isVariant = amount === undefined && result === "Float" &&
    [left.type, right.type].includes("String");
  return isVariant ? coerce(c, code, "Variant") : code;
}

/** Longs may be bigints, but JavaScript compares those with numbers. */
function compared(c: Scope, left: Code, symbol: string, right: Code, type: Type): Code {
  return boolean(`(${coerce(c, left, type).js}${symbol}${coerce(c, right, type).js})`);
}

function equality(c: Scope, left: Code, right: Code): Code {
  const [a, b] = [left, right].map((code) => () => coerce(c, code, "Variant").js);
  if (right.type === "Null") return boolean(c.call(isNull, a()));
  if (left.type === "Null") return boolean(c.call(isNull, b()));
  if (left.type === "Variant" || right.type === "Variant") {
    return boolean(c.call(variants.equals, a(), b()));
  }
  const type = variants.equalityType(left.type, right.type);
  if (type !== "Object") return compared(c, left, "===", right, type);
  return boolean(c.call(variants.objectsEqual, ...[left, right].map((x) => coerce(c, x, type).js)));
}

function order(c: Scope, operator: variants.OrderOperator, left: Code, right: Code): Code {
  if (left.type === "Variant" || right.type === "Variant") {
    const args = [left, right].map((code) => coerce(c, code, "Variant").js);
    return boolean(c.call(variants.inOrder, `"${operator}"`, ...args));
  }
  const type = variants.orderType(left.type, right.type);
  // Gambas takes `>=` for `Not <`, which shows with NaN.
  const opposite = { "<=": ">", ">=": "<" }[operator as string];
  if (opposite && (type === "Float" || type === "Single")) {
    return boolean(`(!${compared(c, left, opposite, right, type).js})`);
  }
  return compared(c, left, operator, right, type === "Boolean" ? "Integer" : type);
}

const TEXT_OPERATORS: Record<string, (c: Scope, a: string, b: string) => Code> = {
  "&": (_, a, b) => ({ js: `(${a}+${b})`, type: "String" }),
  "&/": (c, a, b) => ({ js: c.call(variants.joinPath, a, b), type: "String" }),
  "==": (c, a, b) => boolean(`(${c.call(lowerCase, a)}===${c.call(lowerCase, b)})`),
  "begins": (c, a, b) => boolean(c.call(startsWith, a, b)),
  "ends": (c, a, b) => boolean(c.call(endsWith, a, b)),
  "like": (c, a, b) => boolean(c.call(like, a, b)),
  "match": (c, a, b) => boolean(c.call(match, a, b)),
};

export function binary(
  c: Scope,
  operator: BinaryOperator,
  left: Code,
  right: Code,
  span: Span,
): Code {
  return orFailure(c, [left, right], () => {
    if (left.type === "Void" || right.type === "Void") noReturnValue();
    if (operator in TEXT_OPERATORS) {
      const [a, b] = [left, right].map((code) => coerce(c, code, "String").js);
      return TEXT_OPERATORS[operator](c, a, b);
    }
    switch (operator) {
      case "=":
        return equality(c, left, right);
      case "<>":
        return boolean(`(!${equality(c, left, right).js})`);
      case "<":
      case ">":
      case "<=":
      case ">=":
        return order(c, operator, left, right);
      default:
        if (/^(?:sh|as|ls|ro)[lr]$/.test(operator)) {
          return callFunction(c, operator, [left, right], span);
        }
        return arithmetic(c, operator as rules.ArithmeticOperator, left, right);
    }
  });
}

export function unary(c: Scope, operator: "-" | "not", operand: Code): Code {
  if (operand.type === "Variant") {
    return { js: c.call(variants.applyUnary, `"${operator}"`, operand.js), type: "Variant" };
  }
  return orFailure(c, [operand], () => {
    const { result: type, run } = rules.unary(operator, operand.type);
    const { js } = coerce(c, operand, type);
    if (operator === "not" && type === "Boolean") return boolean(`(!${js})`);
    if (operator === "-" && type === "Integer") return { js: `(0-${js}|0)`, type };
    return { js: type === "Float" ? `(-${js})` : c.call(run, js), type };
  });
}
