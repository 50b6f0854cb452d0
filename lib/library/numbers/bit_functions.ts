import type { Builtin } from "../../runtime/builtin.ts";
import { wrap } from "../../runtime/convert.ts";
import { badArgument, typeMismatch } from "../../runtime/errors.ts";
import {
  andLongs,
  lowInteger,
  orLongs,
  shiftLongLeft,
  shiftLongRight,
  xorLongs,
} from "../../runtime/long.ts";
import {
  box,
  isIntegerType,
  type Long,
  typeName,
  typeOf,
  unbox,
  type Variant,
} from "../../runtime/types.ts";

const WIDTHS = { Byte: 8, Short: 16, Integer: 32, Long: 64 };

type IntegerType = keyof typeof WIDTHS;

function checked(bit: number, width: number): number {
  return bit >>> 0 < width ? bit : badArgument();
}

function integerType(value: Variant): IntegerType {
  const type = typeOf(value);
  return isIntegerType(type) ? type : typeMismatch("Number", typeName(type));
}

/** The result has the type of the value, and what `onInteger` gives past the width is dropped. */
function bitFunction(
  names: string[],
  onInteger: (value: number, bit: number, width: number) => number,
  onLong: (value: Long, bit: number) => Long,
  help: string,
  [args, output]: [string, string],
): Builtin {
  const apply = (value: Long, bit: number, type: IntegerType): Long => {
    const place = checked(bit, WIDTHS[type]);
    if (type === "Long") return onLong(value, place);
    return wrap(onInteger(value as number, place, WIDTHS[type]), type);
  };
  return {
    names,
    forms: {
      "(Value As Integer, Bit As Integer) As Integer": (value: number, bit: number) =>
        onInteger(value, checked(bit, 32), 32) | 0,
      "(Value As Byte, Bit As Integer) As Byte": (value: number, bit: number) =>
        apply(value, bit, "Byte"),
      "(Value As Short, Bit As Integer) As Short": (value: number, bit: number) =>
        apply(value, bit, "Short"),
      "(Value As Long, Bit As Integer) As Long": (value: Long, bit: number) =>
        onLong(value, checked(bit, 64)),
      "(Value As Variant, Bit As Integer) As Variant": (value: Variant, bit: number) => {
        const type = integerType(value);
        return box(apply(unbox(value) as Long, bit, type), type);
      },
    },
    strict: [1],
    help,
    example: [`Print ${names[0]}(${args})`, output],
  };
}

/** A Byte has no sign to keep. */
function shiftKeepingSign(value: number, bit: number, width: number): number {
  const sign = width === WIDTHS.Byte ? 0 : 1 << width - 1;
  return value << bit & ~sign | value & sign;
}

function shiftInZeros(value: number, bit: number, width: number): number {
  return (value & -1 >>> 32 - width) >>> bit;
}

function rotate(value: number, bit: number, width: number): number {
  return value << bit | shiftInZeros(value, width - bit, width);
}

function rotateLong(value: Long, bit: number): Long {
  return orLongs(shiftLongLeft(value, bit, false), shiftLongRight(value, -bit & 63, false));
}

function longBit(bit: number): Long {
  return shiftLongLeft(1, bit, false);
}

function testBit(value: Long, bit: number, width = 64): boolean {
  return (lowInteger(shiftLongRight(value, checked(bit, width), true)) & 1) === 1;
}

export const BIT_FUNCTIONS: Builtin[] = [
  bitFunction(
    ["BSet"],
    (value, bit) => value | 1 << bit,
    (value, bit) => orLongs(value, longBit(bit)),
    "Sets one bit, counting from 0.",
    ["8, 0", "9"],
  ),
  bitFunction(
    ["BClr"],
    (value, bit) => value & ~(1 << bit),
    (value, bit) => andLongs(value, xorLongs(longBit(bit), -1)),
    "Clears one bit, counting from 0.",
    ["7, 1", "5"],
  ),
  bitFunction(
    ["BChg"],
    (value, bit) => value ^ 1 << bit,
    (value, bit) => xorLongs(value, longBit(bit)),
    "Inverts one bit, counting from 0.",
    ["5, 2", "1"],
  ),
  {
    names: ["BTst"],
    forms: {
      "(Value As Integer, Bit As Integer) As Boolean": (value: number, bit: number) =>
        (value >> checked(bit, 32) & 1) === 1,
      "(Value As Long, Bit As Integer) As Boolean": testBit,
      "(Value As Variant, Bit As Integer) As Boolean": (value: Variant, bit: number) =>
        testBit(unbox(value) as Long, bit, WIDTHS[integerType(value)]),
    },
    strict: [1],
    help: "Whether one bit is set, counting from 0.",
    example: ["Print BTst(4, 2)", "True"],
  },
  bitFunction(
    ["Shl", "Asl"],
    shiftKeepingSign,
    (value, bit) => shiftLongLeft(value, bit, true),
    "Shifts left, keeping the sign bit.",
    ["-3, 4", "-48"],
  ),
  bitFunction(
    ["Shr", "Asr"],
    (value, bit) => value >> bit,
    (value, bit) => shiftLongRight(value, bit, true),
    "Shifts right, keeping the sign.",
    ["-48, 4", "-3"],
  ),
  bitFunction(
    ["Lsl"],
    (value, bit) => value << bit,
    (value, bit) => shiftLongLeft(value, bit, false),
    "Shifts every bit left.",
    ["1, 31", "-2147483648"],
  ),
  bitFunction(
    ["Lsr"],
    shiftInZeros,
    (value, bit) => shiftLongRight(value, bit, false),
    "Shifts every bit right, bringing in zeros.",
    ["-1, 28", "15"],
  ),
  bitFunction(["Rol"], rotate, rotateLong, "Rotates the bits left.", ["CByte(129), 1", "3"]),
  bitFunction(
    ["Ror"],
    (value, bit, width) => rotate(value, width - bit, width),
    (value, bit) => rotateLong(value, -bit & 63),
    "Rotates the bits right.",
    ["CByte(3), 1", "129"],
  ),
];
