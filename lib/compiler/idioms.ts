// Common ways of writing that would be slow if they were compiled piece by piece.
import { maskedProduct, remainderOfProduct } from "../runtime/long.ts";
import { isIntegerType } from "../runtime/types.ts";
import type { Code } from "./code.ts";
import { coerce } from "./conversions.ts";
import type { Scope } from "./scope.ts";
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { joinPieces, pieceOf, textOf } from "../library/text/long_text.ts";
import type { Expression, StatementOf } from "../syntax/tree.ts";
import { compileAs, compileExpression } from "./expressions.ts";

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

function isTextVariable({ js, type }: Code): boolean {
  return type === "String" && /^\w+$/.test(js);
}

/** `old &= more`. An `Appender` that met several strings in turn would compare them. */
export function append(c: Scope, old: Code, more: Code): Code | undefined {
  if (!isTextVariable(old)) return undefined;
  const appender = c.use(c.output.appenderOf(old.js));
  return { js: `${appender}.append(${old.js},${coerce(c, more, "String").js})`, type: "String" };
}

/** The operands of `a & b & c`. */
function partsOf(node: Expression): Expression[] {
  const parts: Expression[] = [];
  for (; node.kind === "binary" && node.operator === "&"; node = node.left) parts.push(node.right);
  return [node, ...parts.reverse()];
}

/** Whether an expression is a name, or a call such as `Left(name, …)`. */
function startsFrom(node: Expression | undefined, name: Bytes): boolean {
  if (node?.kind === "call") return startsFrom(node.args[0]?.value, name);
  return node?.kind === "name" && lowerCase(node.name) === lowerCase(name);
}

/** The value in `text = text & more` or `text = Left(text, n) & …`, which copy no long text. */
export function editedText(c: Scope, { target, value }: StatementOf<"assign">): Code | undefined {
  if (target.kind !== "name" || target.name.startsWith("$")) return undefined;
  const parts = partsOf(value);
  if (parts.length < 2 || !parts.some((part) => startsFrom(part, target.name))) return undefined;
  const texts = parts.map((part) => compileAs(c, part, "String"));
  const old = compileExpression(c, target);
  const joined = (list: string[]): Code => ({ js: `(${list.join("+")})`, type: "String" });
  if (!isTextVariable(old)) return joined(texts);
  if (texts[0] === old.js) return append(c, old, joined(texts.slice(1)));
  const pieces = texts.map((js) => c.call(pieceOf, js));
  return { js: c.call(textOf, pieces.reduce((a, b) => c.call(joinPieces, a, b))), type: "String" };
}
