// Numbers to and from text, with the digits that Gambas gives.
import type { Bytes } from "../../os/bytes.ts";
import type { Long } from "../types.ts";

const SIGNIFICANT_DIGITS = 15;
const SINGLE_DECIMALS = 7;
const LARGEST_EXPONENT = 308;

/** A positive number as `0.digits * 10 ^ exponent`, without trailing zeros. Zero has no digits. */
export interface Decimal {
  readonly digits: string;
  readonly exponent: number;
}

// deno-fmt-ignore
const POWERS_OF_TEN = [
  1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
];
const otherPowers = new Map<number, number>();

/** `10 ** n` correctly rounded, which the operator does not promise. */
export function powerOfTen(n: number): number {
  return n >= 0 && n <= 16 ? POWERS_OF_TEN[n] : otherPower(n);
}

function otherPower(n: number): number {
  if (!otherPowers.has(n)) otherPowers.set(n, Number(`1e${n}`));
  return otherPowers.get(n)!;
}

/** `Math.trunc(Math.log10(size))`, or 0 for 0. Just below a power of ten the logarithm rounds up. */
export function magnitude(size: number): number {
  if (size > 0.11 && size < 1e15) {
    let exponent = 0;
    while (size >= POWERS_OF_TEN[exponent + 1]) exponent++;
    if (size < POWERS_OF_TEN[exponent + 1] * 0.999_999_999) return exponent;
  }
  return size === 0 ? 0 : Math.trunc(Math.log10(size)) | 0;
}

/**
 * Rounds to `decimals` places, counted after the first digit if `scientific`, and gives
 * `units * 10 ^ power`. It scales in floating point as Gambas does: `toFixed` is more exact, and so
 * would differ in the last digit.
 */
function roundToUnits(
  size: number,
  decimals: number,
  scientific: boolean,
): { units: number; power: number } {
  let exponent = magnitude(size);
  // The very smallest powers of ten have too few bits to divide by.
  let fraction = exponent < -300
    ? size * 1e20 / powerOfTen(exponent + 20)
    : size / powerOfTen(exponent);
  if (fraction >= 1) {
    fraction /= 10;
    exponent++;
  }
  const count = Math.min(decimals + (scientific ? 1 : exponent), SIGNIFICANT_DIGITS);
  const scaled = count < 0 ? 0 : Math.floor(fraction * powerOfTen(count + 1));
  const kept = Math.floor(scaled / 10);
  return { units: scaled - kept * 10 >= 5 ? kept + 1 : kept, power: exponent - count };
}

/** Of a whole number of up to 16 digits. V8 is far quicker to write two small ones. */
function digitsOf(whole: number): string {
  if (whole < 1e9) return "" + (whole | 0);
  const high = whole / 1e8 | 0;
  return high + padded("" + (whole - high * 1e8 | 0), 8, "0");
}

export function roundDecimal(size: number, decimals: number, scientific: boolean): Decimal {
  const { units, power } = roundToUnits(size, decimals, scientific);
  if (units === 0) return { digits: "", exponent: 0 };
  const digits = digitsOf(units);
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return { digits: digits.slice(0, end), exponent: power + digits.length };
}

/**
 * As `splitAtPoint` of the rounded number, with `fewest` decimals at least. Small integers are much
 * the quickest to write.
 */
export function fixedDigits(
  size: number,
  decimals: number,
  fewest = 0,
): [whole: string, fraction: string] {
  if (size >= 1e8 || decimals > 6) {
    const [whole, fraction] = splitAtPoint(roundDecimal(size, decimals, false));
    return [whole, fraction.padEnd(fewest, "0")];
  }
  const unit = POWERS_OF_TEN[decimals];
  const scaled = size * unit;
  let units = Math.floor(scaled + 0.5);
  // Only near a half does it matter how the number was scaled.
  if (Math.abs(scaled - units) > 0.4) units = roundToUnits(size, decimals, false).units;
  const whole = units / unit | 0;
  let fraction = units - whole * unit | 0;
  let length = decimals;
  for (; length > fewest && fraction % 10 === 0; length--) fraction = fraction / 10 | 0;
  return [whole === 0 ? "" : "" + whole, length === 0 ? "" : padded("" + fraction, length, "0")];
}

/** `padStart`, which is slow even when there is nothing to add. */
export function padded(text: Bytes, length: number, filler: Bytes): Bytes {
  while (text.length < length) text = filler + text;
  return text;
}

const MOST_SETTLED_DECIMALS = 8;

/**
 * No Float is exactly 1.005, so whether it rounds to 1.01 depends on the Float that stands for it.
 * For such a half this gives the one that Gambas reads, which is mostly the one that rounds up.
 */
export function settleHalf(value: number, decimals: number): number {
  if (decimals < 1 || decimals > MOST_SETTLED_DECIMALS) return value;
  const scale = powerOfTen(decimals + 1);
  const units = Math.round(value * scale);
  if (units / scale !== value) return value;
  const lastDigit = (units | 0) === units ? (units | 0) % 10 | 0 : units % 10;
  return Math.abs(lastDigit) === 5 ? units * (1 / scale) : value;
}

/** The digits before the point (none for a number below one) and after it. */
export function splitAtPoint({ digits, exponent }: Decimal): [whole: string, fraction: string] {
  if (exponent <= 0) return ["", "0".repeat(-exponent) + digits];
  return [digits.slice(0, exponent).padEnd(exponent, "0"), digits.slice(exponent)];
}

/** Whether the general format writes a number of this size with an exponent. */
export function needsExponent(size: number): boolean {
  return size !== 0 && (size <= 1e-4 || size >= 1e10);
}

function formatGeneral(value: number, decimals: number): Bytes {
  const size = Math.abs(value);
  if (size < 1e10 && Number.isInteger(value)) return String(value);
  const sign = value < 0 ? "-" : "";
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "NaN" : `${sign}Inf`;
  const scientific = needsExponent(size);
  const { digits, exponent } = roundDecimal(size, decimals, scientific);
  const [whole, fraction] = splitAtPoint({ digits, exponent: scientific ? 1 : exponent });
  const suffix = scientific ? `E${exponent > 0 ? "+" : ""}${exponent - 1}` : "";
  return sign + (whole || "0") + (fraction && ".") + fraction + suffix;
}

/** A Float as `CStr` and `Print` write it. `CStr` writes a Single in the same way. */
export function formatFloat(value: number): Bytes {
  return formatGeneral(value, SIGNIFICANT_DIGITS);
}

/** A Single as `Str` and `Print` write it. */
export function displaySingle(value: number): Bytes {
  return formatGeneral(value, SINGLE_DECIMALS);
}

const INTEGER = /^[\t-\r ]*([-+]?\d+)$/;
const FLOAT = /^[\t-\r ]*([-+]?)(?=[\d.e])(\d*(?:\.\d*)?)(?:e([-+]?\d+))?$/i;

/** A string as it converts to an integer type: decimal digits, with blanks before but not after. */
export function parseLong(text: Bytes): Long | undefined {
  const length = text.length;
  if (length === 0 || length > 9) return parseAnyLong(text);
  let value = 0;
  for (let i = 0; i < length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit >>> 0 > 9) return parseAnyLong(text);
    value = value * 10 + digit;
  }
  return value;
}

function parseAnyLong(text: Bytes): Long | undefined {
  const digits = INTEGER.exec(text)?.[1];
  if (digits === undefined) return undefined;
  const number = Number(digits);
  if (Number.isSafeInteger(number)) return number || 0;
  if (Math.abs(number) > 2 ** 63) return undefined;
  const value = BigInt(digits);
  return BigInt.asIntN(64, value) === value ? value : undefined;
}

/** A string as it converts to a Float. As in Gambas, the digits may be missing: "." is zero. */
export function parseFloat(text: Bytes): number | undefined {
  if (text === "" || text.length > SIGNIFICANT_DIGITS) return parseAnyFloat(text);
  let value = 0;
  let point = -1;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - 48;
    if (digit >>> 0 <= 9) value = value * 10 + digit;
    else if (text[i] === "." && point < 0) point = i;
    else return parseAnyFloat(text);
  }
  // Both numbers are exact, so their quotient is the nearest Float.
  return point < 0 ? value : value / powerOfTen(text.length - 1 - point);
}

function parseAnyFloat(text: Bytes): number | undefined {
  const parts = FLOAT.exec(text);
  if (!parts) return undefined;
  const [, sign, digits, exponent = "0"] = parts;
  if (Math.abs(Number(exponent)) > LARGEST_EXPONENT) return undefined;
  return Number(`${sign}0${digits}e${exponent}`);
}
