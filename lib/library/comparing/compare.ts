// How two strings compare in each mode.
import type { Bytes } from "../../os/bytes.ts";
import { foldCode, like } from "../text/like.ts";
import { match } from "../regexp/regexp.ts";
import { changeCase } from "../text/utf8.ts";

/** The `gb` constants that say how to compare and sort. They add up. */
export const CompareMode = {
  Binary: 0,
  IgnoreCase: 1,
  Language: 2,
  Like: 4,
  Match: 5,
  Natural: 8,
  Ascent: 0,
  Descent: 16,
} as const;

const SPACE = 32;
const ZERO = 48;

/** Gives a negative number, zero or a positive number. */
export type Comparison<T> = (a: T, b: T) => number;

/** -1, 0 or 1. With `gb.Like` or `gb.Match`, `b` is a pattern. */
export function compareStrings(a: Bytes, b: Bytes, mode: number = CompareMode.Binary): number {
  return stringComparison(mode)(a, b);
}

function stringComparison(mode: number): Comparison<Bytes> {
  const ignoreCase = (mode & CompareMode.IgnoreCase) !== 0;
  if (mode & CompareMode.Natural) {
    return ignoreCase ? (a, b) => compareNaturally(lower(a), lower(b)) : compareNaturally;
  }
  if (mode & CompareMode.Like) {
    return (a, b) => (ignoreCase ? match(a, b) : like(a, b)) ? 0 : compareIgnoringCase(a, b);
  }
  if (!ignoreCase) return compareBytes;
  if (mode & CompareMode.Language) return (a, b) => compareBytes(lower(a), lower(b));
  return compareIgnoringCase;
}

/** `Sort` ignores case by comparing capitals, which puts `_` after the letters. `Comp` does not. */
export function sortingComparison(mode: number): Comparison<Bytes> {
  if ((mode & ~CompareMode.Descent) !== CompareMode.IgnoreCase) return stringComparison(mode);
  return (a, b) => compareIgnoringCase(a, b, capitalCode);
}

function capitalCode(code: number): number {
  return code >= 97 && code <= 122 ? code - 32 : code;
}

function lower(text: Bytes): Bytes {
  return changeCase(text, false);
}

function compareBytes(a: Bytes, b: Bytes): number {
  return a < b ? -1 : a === b ? 0 : 1;
}

export function compareIgnoringCase(a: Bytes, b: Bytes, fold = foldCode): number {
  const length = Math.min(a.length, b.length);
  for (let i = 0; i < length; i++) {
    const difference = fold(a.charCodeAt(i)) - fold(b.charCodeAt(i));
    if (difference !== 0) return Math.sign(difference);
  }
  return Math.sign(a.length - b.length);
}

/** -1 past the end. */
function byteAt(text: Bytes, at: number): number {
  return at < text.length ? text.charCodeAt(at) : -1;
}

function isDigit(code: number): boolean {
  return code >= ZERO && code <= ZERO + 9;
}

function endOfDigits(text: Bytes, at: number): number {
  while (isDigit(byteAt(text, at))) at++;
  return at;
}

/** Blanks do not count. Runs of digits compare as numbers, or as fractions if one starts with 0. */
function compareNaturally(a: Bytes, b: Bytes): number {
  for (let i = 0, j = 0;;) {
    while (byteAt(a, i) >>> 0 <= SPACE) i++;
    while (byteAt(b, j) >>> 0 <= SPACE) j++;
    const x = byteAt(a, i), y = byteAt(b, j);
    if (!isDigit(x) || !isDigit(y)) {
      if (x !== y || x < 0) return Math.sign(x - y);
      i++, j++;
      continue;
    }
    const endOfA = endOfDigits(a, i), endOfB = endOfDigits(b, j);
    const longer = Math.sign((endOfA - i) - (endOfB - j));
    if (longer !== 0 && x !== ZERO && y !== ZERO) return longer;
    for (; i < endOfA && j < endOfB; i++, j++) {
      const difference = a.charCodeAt(i) - b.charCodeAt(j);
      if (difference !== 0) return Math.sign(difference);
    }
    if (longer !== 0) return longer;
  }
}
