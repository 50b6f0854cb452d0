import type { Bytes } from "../../os/bytes.ts";
import { GbError } from "../../runtime/errors.ts";
import { forEachPattern } from "../text/memo.ts";
import {
  fixedDigits,
  needsExponent,
  padded,
  roundDecimal,
  settleHalf,
  splitAtPoint,
} from "../../runtime/values/numbers.ts";

/** A `Format` pattern for numbers, taken apart. */
interface Layout {
  readonly prefix: Bytes;
  readonly suffix: Bytes;
  /** `-`, `+`, `(` or nothing. */
  readonly sign: Bytes;
  readonly currency: boolean;
  readonly percent: boolean;
  readonly grouped: boolean;
  /** Whether a positive number has nothing around its digits. */
  readonly isBare: boolean;
  /** Places before the point, and how many of them show a zero rather than a space. */
  readonly width: number;
  readonly zeros: number;
  /** Places after the point, and how many of them always show. */
  readonly decimals: number;
  readonly fixedDecimals: number;
  readonly exponent: { letter: Bytes; sign: Bytes; zeros: number } | undefined;
}

const PREFIX = /^(?:\\.|[^\\$(,.0#+-])*/s;
const PLACES = /^([-+(]?)(\$?\$?)([#0,]*)(?:\.([#0]*)(?:([eE])([-+@]?)([#0]*))?)?(.*)$/s;

function badFormat(): never {
  throw new GbError("Bad format string", 40);
}

function unescape(text: Bytes): Bytes {
  return text.replace(/\\(.?)/gs, "$1");
}

/** How many places there are from the first `0` on. */
function zerosIn(places: Bytes): number {
  return places.replace(/^#+/, "").length;
}

function parseLayout(pattern: Bytes): Layout {
  const [prefix] = PREFIX.exec(pattern)!;
  const [, sign, currency, whole, fraction = "", letter, exponentSign, power, suffix] = PLACES.exec(
    pattern.slice(prefix.length),
  )!;
  const places = whole.replaceAll(",", "");
  if ((places === "" && fraction === "") || (letter && power === "" && suffix === "")) badFormat();
  return {
    prefix: unescape(prefix),
    suffix: unescape(sign === "(" ? suffix.replace(/^\)/, "") : suffix),
    sign,
    currency: currency !== "",
    percent: suffix.replace(/\\./gs, "").includes("%"),
    grouped: whole.includes(","),
    isBare: prefix + sign + currency + suffix === "",
    width: places.length,
    zeros: zerosIn(places) || Math.min(places.length, 1),
    decimals: fraction.length,
    fixedDecimals: fraction.lastIndexOf("0") + 1,
    exponent: letter ? { letter, sign: exponentSign, zeros: zerosIn(power) } : undefined,
  };
}

const layoutOf = forEachPattern(parseLayout);

/** `Format` for a number. The C locale has no currency symbol, so only its space shows. */
export function formatNumber(number: number, pattern: Bytes): Bytes {
  const layout = layoutOf(pattern);
  const value = layout.percent
    ? settleHalf(number, layout.decimals + 2) * 100
    : settleHalf(number, layout.decimals);
  const digits = Number.isFinite(value)
    ? formatDigits(Math.abs(value), layout)
    : Number.isNaN(value)
    ? "NaN"
    : "Inf";
  if (layout.isBare && value >= 0) return digits || "0";
  const closing = layout.sign === "(" && value < 0 ? ")" : "";
  return layout.prefix + signOf(value, layout.sign) + (layout.currency ? " " : "") +
    (digits + closing || "0") + layout.suffix;
}

function signOf(value: number, sign: Bytes): Bytes {
  if (value < 0) return sign === "(" ? "(" : "-";
  if (sign === "+" && value > 0) return "+";
  return sign === "+" || sign === "-" ? " " : "";
}

function formatDigits(size: number, layout: Layout): Bytes {
  const power = layout.exponent?.sign === "@" && !needsExponent(size) ? undefined : layout.exponent;
  if (!power) return placeDigits(fixedDigits(size, layout.decimals, layout.fixedDecimals), layout);
  const { digits, exponent } = roundDecimal(size, layout.decimals, true);
  const [whole, fraction] = splitAtPoint({ digits, exponent: digits ? 1 : 0 });
  const text = placeDigits([whole, fraction.padEnd(layout.fixedDecimals, "0")], layout);
  const sign = exponent < 1 ? "-" : power.sign && "+";
  return text + power.letter + sign + padded(String(Math.abs(exponent - 1)), power.zeros, "0");
}

function placeDigits(digits: [whole: Bytes, fraction: Bytes], layout: Layout): Bytes {
  const before = padded(padded(digits[0], layout.zeros, "0"), layout.width, " ");
  const after = digits[1];
  return (layout.grouped ? inGroups(before) : before) + (after && "." + after);
}

function inGroups(digits: Bytes): Bytes {
  let text = digits.slice(0, digits.length % 3 || 3);
  for (let at = text.length; at < digits.length; at += 3) text += " " + digits.slice(at, at + 3);
  return text;
}
