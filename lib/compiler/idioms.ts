// Common ways of writing that would be slow if they were compiled piece by piece.
import { maskedProduct, remainderOfProduct } from "../runtime/long.ts";
import { isIntegerType } from "../runtime/types.ts";
import type { Code } from "./code.ts";
import { coerce } from "./conversions.ts";
import type { Scope } from "./scope.ts";

/** `a * b + c` on Longs remembers its parts, for a `Mod` or an `And` that may follow. */
export function noteProduct(code: Code, operator: string, left: Code, right: Code): Code {
  if (code.type !== "Long" || !isIntegerType(left.type) || !isIntegerType(right.type)) return code;
  if (operator === "*") return { ...code, product: [left.js, right.js] };
  const adds = operator === "+" && left.product?.length === 2;
  return adds ? { ...code, product: [...left.product, right.js] } : code;
}

/** The step of a hash or a random generator, without a bigint for the product. */
export function reduceProduct(
  c: Scope,
  operator: string,
  left: Code,
  right: Code,
): Code | undefined {
  const reduce = { mod: remainderOfProduct, and: maskedProduct }[operator];
  // What comes later in the expression is evaluated before the product, so it must not matter.
  const isSimple = (js: string) => /^\(?[-\w$]+\)?$/.test(js);
  if (!reduce || !left.product || !isIntegerType(right.type)) return undefined;
  const [a, b, added = "0"] = left.product;
  if (!isSimple(added) || !isSimple(right.js)) return undefined;
  return { js: c.call(reduce, a, b, added, right.js), type: "Long" };
}

/** `old &= more`. An `Appender` that met several strings in turn would compare them. */
export function append(c: Scope, old: Code, more: Code): Code | undefined {
  if (old.type !== "String" || !/^\w+$/.test(old.js)) return undefined;
  const appender = c.use(c.output.appenderOf(old.js));
  return { js: `${appender}.append(${old.js},${coerce(c, more, "String").js})`, type: "String" };
}
