// Which type each arithmetic operator works in and gives, and the code for each.
import { narrow, wrap } from "./convert.ts";
import { divisionByZero, mathError, typeMismatch } from "./errors.ts";
import * as long from "./long.ts";
import {
  isIntegerType,
  isNumberType,
  type Long,
  type Primitive,
  type Type,
  typeCode,
  typeName,
  type Value,
} from "./types.ts";

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "\\" | "mod" | "^" | "and" | "or" | "xor";

/** An operator for two given types: convert both operands to `operands`, then `run`. */
export interface Operation {
  readonly operands: Type;
  readonly result: Type;
  readonly run: (a: never, b: never) => Value;
}

/** The type that Gambas converts two operands to. */
export function wider(a: Type, b: Type): Type {
  return typeCode(a) >= typeCode(b) ? a : b;
}

export function wanted(kind: string, got: Type): never {
  return typeMismatch(kind, typeName(got));
}

export function divide(a: number, b: number): number {
  const quotient = a / b;
  return quotient - quotient === 0 ? quotient : b === 0 ? divisionByZero() : mathError();
}

/** Gambas multiplies out the smallest integer powers, and checks only those. */
function wholePower(a: number, b: number): number {
  if (b < -4 || b > 4) return a ** b;
  let power = 1;
  for (let i = Math.abs(b); i > 0; i--) power *= a;
  if (b < 0) power = 1 / power;
  return Number.isFinite(power) ? power : mathError();
}

function multiplyIntegers(a: number, b: number): number {
  const wrapped = Math.imul(a, b);
  return wrapped === a * b ? wrapped : long.overflowed(wrapped);
}

function divisor(b: number): number {
  return b === 0 ? divisionByZero() : b;
}

type Rule<T> = Partial<Record<ArithmeticOperator, (a: T, b: T) => T>>;

const FLOATS: Rule<number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": divide,
};

const INTEGERS: Rule<number> = {
  ...FLOATS,
  "\\": (a, b) => Math.trunc(a / divisor(b)),
  "mod": (a, b) => a % divisor(b),
  "and": (a, b) => a & b,
  "or": (a, b) => a | b,
  "xor": (a, b) => a ^ b,
};

/** These keep to Integers throughout, which V8 compiles to single instructions. */
const EXACT_INTEGERS: Rule<number> = {
  "*": multiplyIntegers,
  "\\": (a, b) => b === -1 ? multiplyIntegers(a, b) : a / divisor(b) | 0,
  "mod": (a, b) => a % divisor(b) | 0,
};

const LONGS: Rule<Long> = {
  "+": long.addLongs,
  "-": long.subtractLongs,
  "*": long.multiplyLongs,
  "\\": long.divideLongs,
  "mod": long.remainderOfLongs,
  "and": long.andLongs,
  "or": long.orLongs,
  "xor": long.xorLongs,
};

const BOOLEANS: Rule<boolean> = {
  "+": (a, b) => a || b,
  "-": (a, b) => a !== b,
  "*": (a, b) => a && b,
  "\\": (a, b) => b ? a : divisionByZero(),
  "mod": (a, b) => b ? a : divisionByZero(),
  "and": (a, b) => a && b,
  "or": (a, b) => a || b,
  "xor": (a, b) => a !== b,
};

function implementation(operator: ArithmeticOperator, type: Type): Operation["run"] {
  if (type === "Boolean") return BOOLEANS[operator]!;
  if (type === "Long" || type === "Pointer") return LONGS[operator]!;
  const run = INTEGERS[operator]!;
  if (type === "Float") return run;
  if (type === "Single") return (a: number, b: number) => Math.fround(run(a, b));
  if (type === "Integer" && operator in EXACT_INTEGERS) return EXACT_INTEGERS[operator]!;
  return (a: number, b: number) => narrow(run(a, b), type as "Integer");
}

function isNumeric(type: Type): boolean {
  return type === "Boolean" || isNumberType(type);
}

/** Strings count as Floats, and so do dates in sums. */
function numeric(type: Type, isSum: boolean): Type {
  if (type === "String" || (isSum && type === "Date")) return "Float";
  return isNumeric(type) || (isSum && type === "Pointer") ? type : wanted("Number", type);
}

/** Whatever is not a number counts as a Boolean. */
function logical(type: Type): Type {
  if (isIntegerType(type)) return type;
  const allowed = !isNumberType(type) && type !== "Pointer";
  return allowed ? "Boolean" : wanted("Number, String or Object", type);
}

/** Beside an integer, `And` and its kin first take a string, date or object for True or False. */
export function countsAsBoolean(operator: string, type: Type): boolean {
  return (operator === "and" || operator === "or" || operator === "xor") &&
    type !== "Variant" && logical(type) === "Boolean";
}

function operandType(operator: ArithmeticOperator, left: Type, right: Type): Type {
  switch (operator) {
    case "+":
    case "-":
    case "*":
      return wider(numeric(left, operator !== "*"), numeric(right, operator !== "*"));
    case "/":
      return wider(numeric(left, false), numeric(right, false)) === "Single" ? "Single" : "Float";
    case "^":
      return isNumeric(wider(left, right)) ? "Float" : wanted("Number", wider(left, right));
    case "\\":
    case "mod": {
      const type = wider(left, right);
      return type === "Boolean" || isIntegerType(type) ? type : wanted("Integer", type);
    }
    default:
      return wider(logical(left), logical(right));
  }
}

/** How an operator treats two types, neither of them Variant. Throws if it takes no such pair. */
export function arithmetic(operator: ArithmeticOperator, left: Type, right: Type): Operation {
  const type = operandType(operator, left, right);
  const power = isIntegerType(right) && right !== "Long" ? wholePower : Math.pow;
  const run = operator === "^" ? power : implementation(operator, type);
  return { operands: type, result: type, run };
}

/** The type of `x + 1` for a small literal, which takes the type of `x` instead of widening it. */
export function steppedType(type: Type): Primitive {
  return (type === "Boolean" ? wanted("Number", type) : numeric(type, true)) as Primitive;
}

export function step(value: Value, type: Primitive, amount: number): Value {
  return implementation("+", type)(value as never, amount as never);
}

/** How `-` or `Not` treats a type. Both wrap, as in Gambas. */
export function unary(operator: "-" | "not", operand: Type): Operation {
  if (operator === "-" && !isNumeric(operand)) wanted("Number", operand);
  const type = operator === "-" ? operand : logical(operand);
  return {
    operands: type,
    result: type,
    run: operator === "-" ? negation(type) : complement(type),
  };
}

function negation(type: Type): (a: never) => Value {
  if (type === "Boolean") return (a: boolean) => a;
  if (type === "Long") return long.negateLong;
  return isIntegerType(type) ? (a: number) => wrap(-a, type) : (a: number) => -a;
}

function complement(type: Type): (a: never) => Value {
  if (type === "Boolean") return (a: boolean) => !a;
  if (type === "Long") return (a: Long) => long.xorLongs(a, -1);
  return (a: number) => wrap(~a, type as "Integer");
}
