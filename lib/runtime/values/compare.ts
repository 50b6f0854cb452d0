import type { Bytes } from "../../os/bytes.ts";
import { foldCode, like } from "./like.ts";
import { match } from "./regexp.ts";
import { changeCase } from "./utf8.ts";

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

function digitsAt(text: Bytes, start: number): Bytes {
  let end = start;
  while (text[end] >= "0" && text[end] <= "9") end++;
  return text.slice(start, end);
}

/** Blanks do not count. Runs of digits compare as numbers, or as fractions if one starts with 0. */
function compareNaturally(a: Bytes, b: Bytes): number {
  for (let i = 0, j = 0;;) {
    while (a[i] <= " ") i++;
    while (b[j] <= " ") j++;
    if (i >= a.length || j >= b.length) return Math.sign((a.length - i) - (b.length - j));
    let x = digitsAt(a, i);
    let y = digitsAt(b, j);
    if (x === "" || y === "") [x, y] = [a[i], b[j]];
    const byLength = x[0] === "0" || y[0] === "0" ? 0 : Math.sign(x.length - y.length);
    if (x !== y) return byLength || compareBytes(x, y);
    i += x.length;
    j += y.length;
  }
}
