// Operators on Variants, whose types are known only at run time.
import type { Bytes } from "../os/bytes.ts";
import {
  arithmetic,
  type ArithmeticOperator,
  countsAsBoolean,
  type Operation,
  step,
  steppedType,
  unary,
  wanted,
  wider,
} from "./arithmetic.ts";
import { GbObject } from "./classes.ts";
import { fromVariant, toBoolean } from "./convert.ts";
import {
  box,
  Boxed,
  boxFloat,
  isInteger,
  isNull,
  isObjectType,
  type Type,
  TYPE_CODES,
  typeCode,
  typeOf,
  type Value,
  type Variant,
} from "./types.ts";

export type OrderOperator = "<" | ">" | "<=" | ">=";

function apply({ operands, result, run }: Operation, a: Variant, b: Variant): Variant {
  return box(run(fromVariant(a, operands) as never, fromVariant(b, operands) as never), result);
}

/** The operations met so far, by operator and then by the codes of the two types. */
const operations = new Map<ArithmeticOperator, Operation[]>();

export function calculate(operator: ArithmeticOperator, a: Variant, b: Variant): Variant {
  if (countsAsBoolean(operator, typeOf(a))) a = toBoolean(a);
  if (countsAsBoolean(operator, typeOf(b))) b = toBoolean(b);
  const [left, right] = [typeOf(a), typeOf(b)];
  let known = operations.get(operator);
  if (!known) operations.set(operator, known = []);
  const index = typeCode(left) * (TYPE_CODES.Object + 1) + typeCode(right);
  return apply(known[index] ??= arithmetic(operator, left, right), a, b);
}

/** The number in an Integer or a Float, and else NaN. */
function plain(value: Variant): number {
  if (typeof value === "number") return value;
  return value instanceof Boxed && value.type === "Float" ? value.value as number : NaN;
}

/** A result made from `plain` operands, unless it needs the general rules. */
function plainResult(result: number, a: Variant, b: Variant): Variant | undefined {
  if (isInteger(a) && isInteger(b)) return (result | 0) === result ? result | 0 : undefined;
  return Number.isNaN(result) ? undefined : boxFloat(result);
}

/** The commonest operators, each with a short way for Integers and Floats. */
export const QUICK_OPERATORS: Partial<
  Record<ArithmeticOperator, (a: Variant, b: Variant) => Variant>
> = {
  "+": add,
  "-": (a, b) => plainResult(plain(a) - plain(b), a, b) ?? calculate("-", a, b),
  "*": (a, b) => plainResult(plain(a) * plain(b), a, b) ?? calculate("*", a, b),
  "/"(a, b) {
    const quotient = plain(a) / plain(b);
    return Number.isFinite(quotient) ? boxFloat(quotient) : calculate("/", a, b);
  },
  "\\": (a, b) => isInteger(a) && isInteger(b) && b > 0 ? a / b | 0 : calculate("\\", a, b),
  "mod": (a, b) => isInteger(a) && isInteger(b) && b > 0 ? a % b | 0 : calculate("mod", a, b),
};

export function add(a: Variant, b: Variant): Variant {
  return plainResult(plain(a) + plain(b), a, b) ?? calculate("+", a, b);
}

/** `Inc`, `Dec`, and adding a small literal, which keep a Byte or a Short as it is. */
export function addSmall(value: Variant, amount: number): Variant {
  if (typeof value === "number") return add(value, amount);
  const type = steppedType(typeOf(value));
  return box(step(fromVariant(value, type), type, amount), type);
}

export function applyUnary(operator: "-" | "not", value: Variant): Variant {
  return apply(unary(operator, typeOf(value)), value, value);
}

/** True stays -1 beside a Byte, to which it would convert as 255. */
function comparedType(left: Type, right: Type): Type {
  const type = wider(left, right);
  return type === "Byte" ? "Integer" : type;
}

/** The type in which `=` compares two types, neither of them Null or Variant. */
export function equalityType(left: Type, right: Type): Type {
  if (isObjectType(left) || isObjectType(right)) return "Object";
  return left === "String" || right === "String" ? "String" : comparedType(left, right);
}

/** The type in which `<` and its kin compare two types, neither of them Variant. */
export function orderType(left: Type, right: Type): Type {
  const type = comparedType(left, right);
  const other = type === left ? right : left;
  if (type === "Null" && other === "String") return "String";
  if (type === "Null" || (type === "String" && other !== type)) wanted(other as string, type);
  return isObjectType(type) ? wanted("Number, Date or String", type) : type;
}

export function equals(a: Variant, b: Variant): boolean {
  if (typeof a === typeof b && typeof a !== "object") return a === b;
  if (a === null || b === null) return isNull(a) && isNull(b);
  const type = equalityType(typeOf(a), typeOf(b));
  const [x, y] = [fromVariant(a, type), fromVariant(b, type)];
  return type === "Object" ? objectsEqual(x as GbObject, y as GbObject) : x === y;
}

/** An object equals only itself, unless one of the two has a `_compare`. */
export function objectsEqual(a: GbObject | null, b: GbObject | null): boolean {
  if (a === null || b === null) return a === b;
  if (a.gbClass.comparer) return compareObjects(a, b) === 0;
  return b.gbClass.comparer ? compareObjects(b, a) === 0 : a === b;
}

/** Gambas's True is -1, so it sorts before False. */
function ordered(value: Variant, type: Type): Value {
  return fromVariant(value, type === "Boolean" ? "Integer" : type);
}

export function inOrder(operator: OrderOperator, a: Variant, b: Variant): boolean {
  let x = plain(a);
  let y = plain(b);
  if (Number.isNaN(x) || Number.isNaN(y)) {
    const type = orderType(typeOf(a), typeOf(b));
    x = ordered(a, type) as number;
    y = ordered(b, type) as number;
  }
  return operator === "<" ? x < y : operator === ">" ? x > y : !(operator === "<=" ? x > y : x < y);
}

function compareObjects(a: GbObject, b: GbObject): number {
  const method = a.gbClass.comparer;
  if (!method) return 0;
  const other = fromVariant(b, method.parameters[0]?.type ?? "Object");
  return (a as unknown as Record<string, (other: Value) => number>)[method.key](other);
}

/** Orders any two values for sorting: Null first, and objects by their `_compare`. */
export function compare(a: Variant, b: Variant): number {
  if (a === null || b === null) return Number(b === null) - Number(a === null);
  if (a instanceof GbObject && b instanceof GbObject) return compareObjects(a, b);
  const type = equalityType(typeOf(a), typeOf(b));
  const [x, y] = [ordered(a, type) as number, ordered(b, type) as number];
  return x < y ? -1 : x > y ? 1 : 0;
}

/** `&/` */
export function joinPath(a: Bytes, b: Bytes): Bytes {
  if (a === "" || b === "") return a + b;
  if (a.endsWith("/")) return b.startsWith("/") ? a + b.slice(1) : a + b;
  return b.startsWith("/") ? a + b : `${a}/${b}`;
}

/** `Is` */
export function isInstance(value: Variant, type: Type): boolean {
  const object = fromVariant(value, "Object") as GbObject | null;
  return object !== null && (typeof type === "string" || object.gbClass.inherits(type));
}
