// Common ways of writing that would be slow if they were compiled piece by piece.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { maskedProduct, remainderOfProduct } from "../runtime/long.ts";
import { Tail } from "../runtime/tail.ts";
import { isIntegerType } from "../runtime/types.ts";
import { type Expression, type Program, walk } from "../syntax/tree.ts";
import type { Code } from "./code.ts";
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

/** The variable whose end an expression reads, as in `Right(name)` and `name Ends text`. */
function endRead(node: Expression): Bytes | undefined {
  const isRight = node.kind === "call" && node.callee.kind === "name" &&
    /^right\$?$/i.test(node.callee.name);
  const text = isRight
    ? node.args[0]?.value
    : node.kind === "binary" && node.operator === "ends"
    ? node.left
    : undefined;
  return text?.kind === "name" ? lowerCase(text.name) : undefined;
}

/** A `Tail` for each variable whose end the program reads, by name in lower case. */
export function tailsOf(program: Program): Map<Bytes, Tail> {
  const tails = new Map<Bytes, Tail>();
  const mayHave = ({ text }: { text: Bytes }) => text.includes("&=") && /right|ends/i.test(text);
  if (!program.sources.some(({ source }) => mayHave(source))) return tails;
  walk([program.declarations, program.body], (node) => {
    const name = endRead(node as unknown as Expression);
    if (name) tails.set(name, new Tail());
  });
  return tails;
}

/** Something that ends as `text` does, for as many bytes as the JavaScript `length` gives. */
export function endOf(c: Scope, text: Code, length: string): Code {
  return text.tail ? { js: `${c.use(text.tail)}.of(${text.js},${length})`, type: "String" } : text;
}
