import { type Bytes, fromBuffer } from "../../os/bytes.ts";
import type { Builtin } from "../../runtime/builtin.ts";
import { GbClass } from "../../runtime/classes.ts";
import { badArgument } from "../../runtime/errors.ts";
import {
  isNull,
  type Long,
  type Primitive,
  TYPE_CODES,
  typeCode,
  typeOf,
} from "../../runtime/types.ts";
import type { Type, Value, Variant } from "../../runtime/types.ts";
import { DAY } from "../../runtime/values/dates.ts";
import { display } from "../format/display.ts";
import { format, formatFloatAs } from "../format/format.ts";
import { formatFloat } from "../../runtime/values/numbers.ts";
import { val } from "./val.ts";

/** The code of `gb.Class`, which `TypeOf` gives for a class's name. */
export const CLASS_CODE = 14;

/** In bytes, by type code. */
const SIZES = [0, 1, 1, 2, 4, 8, 4, 8, 8, 8, 8, 8, 16, 0, 0, 0];
const OBJECT_SIZE = 8;
const DIGITS = "0123456789ABCDEF";

function unchanged(value: Value): Value {
  return value;
}

/** The type of the parameter makes the compiler convert. */
function conversion(
  names: string[],
  type: Primitive,
  help: string,
  from: string,
  to: string,
): Builtin {
  return {
    names,
    forms: { [`(Value As ${type}) As ${type}`]: unchanged },
    help,
    example: [`Print ${names[0]}(${from})`, to],
  };
}

const CONVERSIONS: Builtin[] = [
  conversion(
    ["CBool", "CBoolean"],
    "Boolean",
    "False for zero and Null, else True.",
    '"0"',
    "True",
  ),
  conversion(["CByte"], "Byte", "Converts to a Byte, from 0 to 255.", '"200"', "200"),
  conversion(["CShort"], "Short", "Converts to a 16-bit integer.", "-7.9", "-7"),
  conversion(["CInt", "CInteger"], "Integer", "Converts to a 32-bit integer.", "7.9", "7"),
  conversion(["CLong"], "Long", "Converts to a 64-bit integer.", '"5000000000"', "5000000000"),
  conversion(["CSingle"], "Single", "Converts to a 32-bit float.", "2 / 3", "0.6666667"),
  conversion(["CFloat"], "Float", "Converts to a 64-bit float.", '"2.5e3"', "2500"),
  conversion(["CDate"], "Date", "Converts a count of days, or a UTC string.", "0.75", "18:00:00"),
  conversion(["CStr", "CString"], "String", "Converts to a string, a date in UTC.", "True", "T"),
  conversion(["CPointer"], "Pointer", "Converts an integer to an address.", "16", "(Pointer 0x10)"),
  conversion(["CVariant"], "Variant", "Gives a value the type Variant.", "12", "12"),
];

/** `sample` passes the test. */
function textTest(names: string[], types: Type[], what: string, sample: string): Builtin {
  return {
    names,
    forms: { "(Text As String) As Boolean": (text: Bytes) => types.includes(typeOf(val(text))) },
    strict: [0],
    help: `Whether Val reads a string as ${what}.`,
    example: [`Print ${names[0]}("${sample}");; ${names[0]}("none")`, "True False"],
  };
}

const TESTS: Builtin[] = [
  textTest(["IsBoolean"], ["Boolean"], "True or False", "false"),
  textTest(["IsInteger"], ["Integer"], "an Integer", "-42"),
  textTest(["IsLong"], ["Integer", "Long"], "an Integer or a Long", "5000000000"),
  textTest(["IsNumber", "IsFloat"], ["Integer", "Long", "Float"], "a number", "1.5e3"),
  textTest(["IsDate"], ["Date"], "a date or a time", "12/31/2024"),
  {
    names: ["IsNull"],
    forms: { "(Value As Variant) As Boolean": isNull },
    help: "Whether a value is Null, an empty string, the null date or a null pointer.",
    example: ['Print IsNull("");; IsNull(0)', "True False"],
  },
  {
    names: ["TypeOf"],
    forms: {
      "(Value As Variant) As Integer": (value: Variant) =>
        value instanceof GbClass ? CLASS_CODE : typeCode(typeOf(value)),
    },
    help: "The type of a value, as a constant such as gb.Integer or gb.String.",
    example: ["Print TypeOf(1.5) = gb.Float", "True"],
  },
  {
    names: ["SizeOf"],
    forms: {
      "(Type As Integer) As Integer": (code: number) =>
        code >= TYPE_CODES.Object ? OBJECT_SIZE : SIZES[code] ?? badArgument(),
    },
    strict: [0],
    help: "How many bytes a type takes in memory.",
    example: ["Print SizeOf(gb.Long)", "8"],
  },
];

/** A negative number is written in two's complement, and is cut to the width. */
function inBase(names: string[], base: number, what: string, output: string): Builtin {
  const bits = Math.log2(base);
  const widest = Math.ceil(64 / bits);
  const write = (value: Long, width?: number): Bytes => {
    if (width !== undefined && (width < 1 || width > widest)) badArgument();
    if (typeof value === "number" && value >>> 0 === value) {
      let text = "";
      for (let rest = value; rest > 0 || text.length < (width ?? 1); rest >>>= bits) {
        text = DIGITS[rest & base - 1] + text;
      }
      return text;
    }
    if (value >= 0) return value.toString(base).toUpperCase().padStart(width ?? 0, "0");
    return BigInt.asUintN(64, BigInt(value)).toString(base).toUpperCase().slice(-(width ?? 0));
  };
  return {
    names,
    forms: { "(Value As Long, Optional Digits As Integer) As String": write },
    help: `Writes an integer in ${what}, with zeros before it up to a number of digits.`,
    example: [`Print ${names[0]}(42, 6)`, output],
  };
}

const TEXTS: Builtin[] = [
  {
    names: ["Str", "Str$"],
    forms: {
      "(Value As Integer) As String": (value: number) => String(value),
      "(Value As Float) As String": formatFloat,
      "(Value As Variant) As String": display,
    },
    help: "A value as Print writes it.",
    example: ['Print Str(True) & "!"', "True!"],
  },
  {
    names: ["Val"],
    forms: { "(Text As String) As Variant": val },
    strict: [0],
    help: "Reads a number, a local date or a Boolean from a string. Anything else gives Null.",
    example: ['Print Val(" 1 024 ") * 2;; Val("&H1F")', "2048 31"],
  },
  {
    names: ["Format", "Format$"],
    forms: {
      "(Value As Float, Format As String) As String": formatFloatAs,
      "(Value As Variant, Optional Format As Variant) As String": format,
    },
    help: "Writes a number or a date after a pattern, or after a constant such as gb.Percent.",
    example: [
      'Print Format(3.14159, "0.00");; Format(Date(2024, 6, 30), "yyyy-mm-dd")',
      "3.14 2024-06-30",
    ],
  },
  inBase(["Hex", "Hex$"], 16, "hexadecimal", "00002A"),
  inBase(["Oct", "Oct$"], 8, "octal", "000052"),
  inBase(["Bin", "Bin$"], 2, "binary", "101010"),
  {
    names: ["Choose"],
    forms: {
      "(Choice As Integer, ...) As Variant": (choice: number, ...values: Variant[]) =>
        values[choice - 1] ?? null,
    },
    help: "The argument that a number selects, counting from 1, or Null.",
    example: ['Print Choose(2, "low", "mid", "high")', "mid"],
  },
];

function memoryImage<T>(
  spellings: string[],
  type: Primitive,
  lay: (value: T) => ArrayBufferView,
): Builtin {
  const image = (value: T): Bytes => fromBuffer(new Uint8Array(lay(value).buffer));
  return {
    names: spellings.flatMap((name) => [`Mk${name}`, `Mk${name}$`]),
    forms: { [`(Value As ${type}) As String`]: image },
    help: `The bytes with which memory holds a value of the type ${type}.`,
    example: [`Print Len(Mk${spellings[0]}(1))`, String(SIZES[TYPE_CODES[type]])],
  };
}

const MEMORY_IMAGES: Builtin[] = [
  memoryImage(["Bool", "Boolean"], "Boolean", (value: boolean) => Uint8Array.of(Number(value))),
  memoryImage(["Byte"], "Byte", (value: number) => Uint8Array.of(value)),
  memoryImage(["Short"], "Short", (value: number) => Int16Array.of(value)),
  memoryImage(["Int", "Integer"], "Integer", (value: number) => Int32Array.of(value)),
  memoryImage(["Long"], "Long", (value: Long) => BigInt64Array.of(BigInt(value))),
  memoryImage(["Single"], "Single", (value: number) => Float32Array.of(value)),
  memoryImage(["Float"], "Float", (value: number) => Float64Array.of(value)),
  memoryImage(["Date"], "Date", (date: number) => Int32Array.of(date / DAY, date % DAY)),
  memoryImage(["Pointer"], "Pointer", (value: Long) => BigInt64Array.of(BigInt(value))),
];

export const CONVERSION_FUNCTIONS: Builtin[] = [
  ...CONVERSIONS,
  ...TEXTS,
  ...TESTS,
  ...MEMORY_IMAGES,
];
