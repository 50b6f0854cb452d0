import type { Builtin } from "../../runtime/builtin.ts";
import type { Implementation } from "../../runtime/classes.ts";
import { fromVariant, toFloat, wrap } from "../../runtime/convert.ts";
import { mathError, typeMismatch } from "../../runtime/errors.ts";
import { lowInteger, negateLong } from "../../runtime/long.ts";
import {
  box,
  isIntegerType,
  isNumberType,
  type Long,
  type Type,
  typeCode,
} from "../../runtime/types.ts";
import { typeName, typeOf, unbox, type Variant } from "../../runtime/types.ts";
import { powerOfTen, settleHalf } from "../../runtime/values/numbers.ts";
import { random } from "./random.ts";

type Forms = Record<string, Implementation>;

function finite(value: number): number {
  return Number.isFinite(value) ? value : mathError();
}

/**
 * Each function has a closure of its own, which calls `finite` itself. One shared wrapper would
 * keep V8 from inlining any of them.
 */
function floatFunction(
  names: string[],
  code: (x: number) => number,
  help: string,
  argument: string,
  output: string,
): Builtin {
  const example = [`Print ${names[0]}(${argument})`, output] as const;
  return { names, forms: { "(Value As Float) As Float": code }, help, example };
}

function pointFunction(
  names: string[],
  code: (x: number, y: number) => number,
  help: string,
  example: Builtin["example"],
): Builtin {
  return { names, forms: { "(A As Float, B As Float) As Float": code }, help, example };
}

function exp10(x: number): number {
  return Number.isInteger(x) && Math.abs(x) < 400 ? powerOfTen(x) : 10 ** x;
}

// deno-fmt-ignore
const FLOAT_FUNCTIONS: Builtin[] = [
  floatFunction(["Sqr"], (x) => finite(Math.sqrt(x)), "The square root.", "81", "9"),
  floatFunction(["Cbr"], (x) => finite(Math.cbrt(x)), "The cube root.", "-27", "-3"),
  floatFunction(["Exp"], (x) => finite(Math.exp(x)), "e to a power.", "1", "2.71828182845905"),
  floatFunction(["Exp2"], (x) => finite(2 ** x), "2 to a power.", "10", "1024"),
  floatFunction(["Exp10"], (x) => finite(exp10(x)), "10 to a power.", "3", "1000"),
  floatFunction(["Expm"], (x) => finite(Math.expm1(x)), "Exp(x) - 1, exact near 0.", "0", "0"),
  floatFunction(["Log"], (x) => finite(Math.log(x)), "The natural logarithm.", "Exp(2)", "2"),
  floatFunction(["Log2"], (x) => finite(Math.log2(x)), "The logarithm to base 2.", "4096", "12"),
  floatFunction(["Log10"], (x) => finite(Math.log10(x)), "The logarithm to base 10.", "100", "2"),
  floatFunction(["Logp"], (x) => finite(Math.log1p(x)), "Log(1 + x), exact near 0.", "0", "0"),
  floatFunction(["Sin"], (x) => finite(Math.sin(x)), "The sine of radians.", "Pi / 2", "1"),
  floatFunction(["Cos"], (x) => finite(Math.cos(x)), "The cosine of radians.", "Pi", "-1"),
  floatFunction(["Tan"], (x) => finite(Math.tan(x)), "The tangent of radians.", "Pi / 4", "1"),
  floatFunction(["ASin", "Asn"], (x) => finite(Math.asin(x)), "The arc sine.", "0", "0"),
  floatFunction(["ACos", "Acs"], (x) => finite(Math.acos(x)), "The arc cosine.", "1", "0"),
  floatFunction(["ATan", "Atn"], (x) => finite(Math.atan(x)), "The arc tangent.", "0", "0"),
  floatFunction(["Sinh"], (x) => finite(Math.sinh(x)), "The hyperbolic sine.", "Log(2)", "0.75"),
  floatFunction(["Cosh"], (x) => finite(Math.cosh(x)), "The hyperbolic cosine.", "0", "1"),
  floatFunction(["Tanh"], (x) => finite(Math.tanh(x)), "The hyperbolic tangent.", "50", "1"),
  floatFunction(["ASinh", "Asnh"], (x) => finite(Math.asinh(x)), "Undoes Sinh.", "Sinh(2)", "2"),
  floatFunction(["ACosh", "Acsh"], (x) => finite(Math.acosh(x)), "Undoes Cosh.", "Cosh(2)", "2"),
  floatFunction(["ATanh", "Atnh"], (x) => finite(Math.atanh(x)), "Undoes Tanh.", "Tanh(1)", "1"),
  floatFunction(["Deg"], (x) => finite(x * 180 / Math.PI), "Radians as degrees.", "Pi", "180"),
  floatFunction(["Rad"], (x) => finite(x * Math.PI / 180), "Degrees as radians.", "Deg(2)", "2"),
  floatFunction(["Floor"], (x) => finite(Math.floor(x)), "Rounds down, to a Float.", "-1.5", "-2"),
  floatFunction(["Ceil"], (x) => finite(Math.ceil(x)), "Rounds up, to a Float.", "1.2", "2"),
  floatFunction(["Frac"], (x) => finite(Math.abs(x) % 1), "The unsigned fraction.", "-1.5", "0.5"),
];

/** The type of a Variant that must hold a number or a Boolean. */
function numericType(value: Variant): Type {
  const type = typeOf(value);
  return isNumberType(type) || type === "Boolean" ? type : typeMismatch("Number", typeName(type));
}

function absLong(value: Long): Long {
  return value < 0 ? negateLong(value) : value;
}

function absVariant(value: Variant): Variant {
  const type = numericType(value);
  if (type === "Boolean") return Number(value);
  if (type === "Long") return box(absLong(unbox(value) as Long), type);
  const size = Math.abs(toFloat(value));
  return box(isIntegerType(type) ? wrap(size, type as "Integer") : size, type);
}

function sign(value: Long): number {
  return value > 0 ? 1 : value < 0 ? -1 : 0;
}

/** The result keeps the argument's type. */
function roundingForms(round: (value: number) => number): Forms {
  return {
    "(Value As Integer) As Integer": (value: number) => value,
    "(Value As Long) As Long": (value: Long) => value,
    "(Value As Single) As Single": round,
    "(Value As Float) As Float": round,
    "(Value As Variant) As Variant": (value: Variant) => {
      const type = numericType(value);
      return type === "Float" || type === "Single" ? box(round(toFloat(value)), type) : value;
    },
  };
}

/** The result has the wider of the two types. */
function choiceForms(choose: (a: Long, b: Long) => Long): Forms {
  return {
    "(A As Integer, B As Integer) As Integer": choose,
    "(A As Long, B As Long) As Long": choose,
    "(A As Long, B As Integer) As Long": choose,
    "(A As Integer, B As Long) As Long": choose,
    "(A As Float, B As Float) As Float": choose,
    "(A As Float, B As Integer) As Float": choose,
    "(A As Integer, B As Float) As Float": choose,
    "(A As Variant, B As Variant) As Variant": (a: Variant, b: Variant) => {
      const type = typeCode(typeOf(a)) > typeCode(typeOf(b)) ? typeOf(a) : typeOf(b);
      if (type === "Boolean") return choose(-Number(a), -Number(b)) !== 0;
      if (!isNumberType(type) && type !== "Date") typeMismatch("Number or date", typeName(type));
      return box(choose(fromVariant(a, type) as Long, fromVariant(b, type) as Long), type);
    },
  };
}

function round(value: number, place = 0): number {
  const unit = place === 0 ? 1 : powerOfTen(place);
  return Math.floor(settleHalf(value, -place) / unit + 0.5) * unit;
}

function randomFloat(first?: number, second?: number): number {
  if (second === undefined) return random() * (first ?? 1);
  return random() * (second - first!) + first!;
}

function randomInteger(first: number, second?: number): number {
  if (second === undefined) return random() * (first + 1) | 0;
  return Math.min(first, second) + Math.floor(random() * (Math.abs(second - first) + 1));
}

const OTHER_FUNCTIONS: Builtin[] = [
  pointFunction(
    ["ATan2", "Atn2"],
    (y, x) => finite(Math.atan2(y, x)),
    "The angle of a point given as y and then x, in radians.",
    ["Print Deg(ATan2(1, 0))", "90"],
  ),
  pointFunction(
    ["Ang"],
    (x, y) => finite(Math.atan2(y, x)),
    "The angle of a point given as x and then y, in radians.",
    ["Print Deg(Ang(-1, 0))", "180"],
  ),
  pointFunction(
    ["Hyp", "Mag"],
    (x, y) => finite(Math.sqrt(x * x + y * y)),
    "The distance of a point from the origin.",
    ["Print Hyp(5, 12)", "13"],
  ),
  {
    names: ["Pi"],
    forms: { "(Optional Factor As Float) As Float": (factor = 1) => Math.PI * factor },
    help: "Pi, or a multiple of it.",
    example: ["Print Pi(2)", "6.28318530717959"],
  },
  {
    names: ["Round"],
    forms: { "(Value As Float, Optional Place As Integer) As Float": round },
    strict: [1],
    help: "Rounds to a multiple of 10 ^ Place, so -2 keeps two decimals. A half goes up.",
    example: ["Print Round(9.876, -1);; Round(1250, 2)", "9.9 1300"],
  },
  {
    names: ["Int"],
    forms: roundingForms(Math.floor),
    help: "Rounds down, keeping the type.",
    example: ["Print Int(-2.5)", "-3"],
  },
  {
    names: ["Fix"],
    forms: roundingForms(Math.trunc),
    help: "Rounds towards zero, keeping the type.",
    example: ["Print Fix(-2.5)", "-2"],
  },
  {
    names: ["Abs"],
    forms: {
      "(Value As Integer) As Integer": (value: number) => Math.abs(value) | 0,
      "(Value As Long) As Long": absLong,
      "(Value As Single) As Single": Math.abs,
      "(Value As Float) As Float": Math.abs,
      "(Value As Variant) As Variant": absVariant,
    },
    help: "A number without its sign, keeping the type.",
    example: ["Print Abs(-12)", "12"],
  },
  {
    names: ["Sgn"],
    forms: {
      "(Value As Integer) As Integer": sign,
      "(Value As Float) As Integer": sign,
      "(Value As Variant) As Integer": (value: Variant) =>
        sign(numericType(value) === "Long" ? unbox(value) as Long : toFloat(value)),
    },
    help: "The sign of a number: -1, 0 or 1.",
    example: ["Print Sgn(-0.2)", "-1"],
  },
  {
    names: ["Min"],
    forms: choiceForms((a, b) => b < a ? b : a),
    help: "The smaller of two numbers, or the earlier of two dates.",
    example: ["Print Min(4, 2.5)", "2.5"],
  },
  {
    names: ["Max"],
    forms: choiceForms((a, b) => b > a ? b : a),
    help: "The larger of two numbers, or the later of two dates.",
    example: ["Print Max(4, 2.5)", "4"],
  },
  {
    names: ["Even"],
    forms: { "(Value As Long) As Boolean": (value: Long) => (lowInteger(value) & 1) === 0 },
    help: "Whether an integer is even.",
    example: ["Print Even(10)", "True"],
  },
  {
    names: ["Odd"],
    forms: { "(Value As Long) As Boolean": (value: Long) => (lowInteger(value) & 1) === 1 },
    help: "Whether an integer is odd.",
    example: ["Print Odd(10)", "False"],
  },
  {
    names: ["IsNan"],
    forms: { "(Value As Float) As Boolean": Number.isNaN },
    help: "Whether a Float is not a number.",
    example: ["Print IsNan(1.5)", "False"],
  },
  {
    names: ["IsInf"],
    forms: {
      "(Value As Float) As Integer": (value: number) => Number.isFinite(value) ? 0 : sign(value),
    },
    help: "1 for +Inf, -1 for -Inf, and else 0.",
    example: ["Print IsInf(-Inf)", "-1"],
  },
  {
    names: ["Rnd"],
    forms: { "(Optional From As Float, To As Float) As Float": randomFloat },
    help: "A random Float from 0 to below 1, from 0 to below one bound, or between two.",
    example: ["Print Rnd(5, 6) < 6", "True"],
  },
  {
    names: ["Rand"],
    forms: { "(From As Integer, Optional To As Integer) As Integer": randomInteger },
    help: "A random Integer from 0 to one bound, or between two. The bounds are included.",
    example: ["Print Rand(1, 6) <= 6", "True"],
  },
];

export const MATH_FUNCTIONS: Builtin[] = [...FLOAT_FUNCTIONS, ...OTHER_FUNCTIONS];
