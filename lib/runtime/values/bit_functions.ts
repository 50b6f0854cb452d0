import type { Builtin } from "../builtin.ts";
import { wrap } from "../convert.ts";
import { badArgument, typeMismatch } from "../errors.ts";
import { longFrom } from "../long.ts";
import { box, isIntegerType, type Long, typeName, typeOf, unbox, type Variant } from "../types.ts";

const WIDTHS = { Byte: 8, Short: 16, Integer: 32, Long: 64 };

type IntegerType = keyof typeof WIDTHS;

/** An operation on an integer of any width. Bits of the result past that width are dropped. */
type Operation = (value: bigint, bit: bigint, width: number) => bigint;

function checked(bit: number, width = 32): number {
  return bit >>> 0 < width ? bit : badArgument();
}

function integerType(value: Variant): IntegerType {
  const type = typeOf(value);
  return isIntegerType(type) ? type : typeMismatch("Number", typeName(type));
}

function apply(operation: Operation, value: Long, bit: number, type: IntegerType): Long {
  const width = WIDTHS[type];
  const result = operation(BigInt(value), BigInt(checked(bit, width)), width);
  return type === "Long" ? longFrom(result) : wrap(Number(BigInt.asIntN(32, result)), type);
}

/**
 * The result has the type of the value. `onInteger` is the quick way for the usual type, and
 * `onExact` for a Long that is a number and not negative, where `unit` is 2 to the power of the bit.
 */
function bitFunction(
  names: string[],
  onInteger: (value: number, bit: number) => number,
  operation: Operation,
  help: string,
  [args, output]: [string, string],
  onExact?: (value: number, unit: number) => number,
): Builtin {
  const onType = (type: IntegerType) => (value: Long, bit: number) =>
    apply(operation, value, bit, type);
  const onLong = (value: Long, bit: number): Long => {
    if (onExact && typeof value === "number" && value >= 0) {
      const result = onExact(value, checked(bit, 64) < 31 ? 1 << bit : 2 ** bit);
      if (result <= Number.MAX_SAFE_INTEGER) return result;
    }
    return apply(operation, value, bit, "Long");
  };
  return {
    names,
    forms: {
      "(Value As Integer, Bit As Integer) As Integer": onInteger,
      "(Value As Byte, Bit As Integer) As Byte": onType("Byte"),
      "(Value As Short, Bit As Integer) As Short": onType("Short"),
      "(Value As Long, Bit As Integer) As Long": onLong,
      "(Value As Variant, Bit As Integer) As Variant": (value: Variant, bit: number) => {
        const type = integerType(value);
        return box(apply(operation, unbox(value) as Long, bit, type), type);
      },
    },
    strict: [1],
    help,
    example: [`Print ${names[0]}(${args})`, output],
  };
}

/** A Byte has no sign to keep. */
function shiftKeepingSign(value: bigint, bit: bigint, width: number): bigint {
  if (width === WIDTHS.Byte) return value << bit;
  return BigInt.asUintN(width - 1, value << bit) | (value & 1n << BigInt(width - 1));
}

function rotateLeft(value: bigint, bit: bigint, width: number): bigint {
  return value << bit | BigInt.asUintN(width, value) >> BigInt(width) - bit;
}

function multiply(value: number, unit: number): number {
  return value * unit;
}

function divide(value: number, unit: number): number {
  return Math.floor(value / unit);
}

function testBit(value: Variant, bit: number): boolean {
  const place = checked(bit, WIDTHS[integerType(value)]);
  return (BigInt(unbox(value) as Long) >> BigInt(place) & 1n) === 1n;
}

export const BIT_FUNCTIONS: Builtin[] = [
  bitFunction(
    ["BSet"],
    (value, bit) => value | 1 << checked(bit),
    (value, bit) => value | 1n << bit,
    "Sets one bit, counting from 0.",
    ["8, 0", "9"],
  ),
  bitFunction(
    ["BClr"],
    (value, bit) => value & ~(1 << checked(bit)),
    (value, bit) => value & ~(1n << bit),
    "Clears one bit, counting from 0.",
    ["7, 1", "5"],
  ),
  bitFunction(
    ["BChg"],
    (value, bit) => value ^ 1 << checked(bit),
    (value, bit) => value ^ 1n << bit,
    "Inverts one bit, counting from 0.",
    ["5, 2", "1"],
  ),
  {
    names: ["BTst"],
    forms: {
      "(Value As Integer, Bit As Integer) As Boolean": (value: number, bit: number) =>
        (value >> checked(bit) & 1) === 1,
      "(Value As Variant, Bit As Integer) As Boolean": testBit,
    },
    strict: [1],
    help: "Whether one bit is set, counting from 0.",
    example: ["Print BTst(4, 2)", "True"],
  },
  bitFunction(
    ["Shl", "Asl"],
    (value, bit) => value << checked(bit) & 0x7fff_ffff | value & 1 << 31,
    shiftKeepingSign,
    "Shifts left, keeping the sign bit.",
    ["-3, 4", "-48"],
    multiply,
  ),
  bitFunction(
    ["Shr", "Asr"],
    (value, bit) => value >> checked(bit),
    (value, bit) => value >> bit,
    "Shifts right, keeping the sign.",
    ["-48, 4", "-3"],
    divide,
  ),
  bitFunction(
    ["Lsl"],
    (value, bit) => value << checked(bit),
    (value, bit) => value << bit,
    "Shifts every bit left.",
    ["1, 31", "-2147483648"],
    multiply,
  ),
  bitFunction(
    ["Lsr"],
    (value, bit) => value >>> checked(bit) | 0,
    (value, bit, width) => BigInt.asUintN(width, value) >> bit,
    "Shifts every bit right, bringing in zeros.",
    ["-1, 28", "15"],
    divide,
  ),
  bitFunction(
    ["Rol"],
    (value, bit) => value << checked(bit) | value >>> 32 - bit,
    rotateLeft,
    "Rotates the bits left.",
    ["CByte(129), 1", "3"],
  ),
  bitFunction(
    ["Ror"],
    (value, bit) => value >>> checked(bit) | value << 32 - bit,
    (value, bit, width) => rotateLeft(value, BigInt(width) - bit, width),
    "Rotates the bits right.",
    ["CByte(3), 1", "129"],
  ),
];
