import type { Bytes } from "../../os/bytes.ts";
import { checkInterrupt } from "../../os/interrupt.ts";
import { GbObject } from "../../runtime/classes.ts";
import { toString } from "../../runtime/convert.ts";
import { compare } from "../../runtime/operators.ts";
import { isObjectType, type Type, type Value, type Variant } from "../../runtime/types.ts";
import { CompareMode, type Comparison, sortingComparison } from "./compare.ts";
import { addressOf } from "../format/display.ts";
import { orderOfStrings } from "./string_sort.ts";
import { changeCase } from "../text/utf8.ts";

/** How the stored items of an array compare, in a mode such as `gb.Descent + gb.IgnoreCase`. */
export function itemComparison(element: Type, mode: number): Comparison<Value> {
  const ascending = ascendingComparison(element, mode) as Comparison<Value>;
  return mode & CompareMode.Descent ? (a, b) => -ascending(a, b) : ascending;
}

function ascendingComparison(element: Type, mode: number): Comparison<never> {
  if (element === "String") return sortingComparison(mode);
  if (element === "Variant") return variantComparison(mode);
  return isObjectType(element) ? objectComparison() : compareNumbers;
}

function compareNumbers(a: number | bigint, b: number | bigint): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Null comes first and objects last. A string makes the other value compare as a string. */
function variantComparison(mode: number): Comparison<Variant> {
  const strings = sortingComparison(mode);
  const objects = objectComparison();
  const rank = (value: Variant): number => value === null ? 0 : value instanceof GbObject ? 2 : 1;
  return (a, b) => {
    if (typeof a === "number" && typeof b === "number") return compareNumbers(a, b);
    if (rank(a) !== rank(b) || a === null) return rank(a) - rank(b);
    if (a instanceof GbObject) return objects(a, b as GbObject);
    const textual = typeof a === "string" || typeof b === "string";
    return textual ? strings(toString(a), toString(b)) : compare(a, b);
  };
}

type Comparable = GbObject & Record<string, (other: GbObject) => number>;

/** Calls `_compare` directly while the objects are of one class, which is the usual case. */
function objectComparison(): Comparison<GbObject | null> {
  let direct: { owner: unknown; key: string } | undefined;
  return (a, b) => {
    if (a === null || b === null) return Number(a !== null) - Number(b !== null);
    const owner = a.gbClass;
    if (direct?.owner === owner && b.gbClass === owner) return (a as Comparable)[direct.key](b);
    const method = owner.comparer;
    if (!method && !b.gbClass.comparer) return a === b ? 0 : addressOf(a) - addressOf(b);
    const order = compare(a, b);
    if (method?.type === "Integer" && b.gbClass === owner) direct = { owner, key: method.key };
    return order;
  };
}

const POLLED_LENGTH = 4096;

/** Fewer strings do not repay the tables of a radix sort. */
const MANY_STRINGS = 100;
/** It works on a copy of their bytes. */
const MOST_BYTES = 1 << 28;

/** The places of the keys, in the order of a stable sort. */
export function orderOf(keys: Value[], element: Type, mode: number): ArrayLike<number> {
  const { Descent, IgnoreCase, Language, Like, Natural } = CompareMode;
  if (element === "String" && keys.length >= MANY_STRINGS && !(mode & Like)) {
    const strings = keys as Bytes[];
    const isByBytes = !(mode & Natural || (mode & Language && mode & IgnoreCase));
    if (isByBytes && strings.reduce((sum, key) => sum + key.length, 0) <= MOST_BYTES) {
      return orderOfStrings(strings, (mode & IgnoreCase) !== 0, (mode & Descent) !== 0);
    }
    if (!isByBytes && mode & IgnoreCase) {
      return orderOf(strings.map((key) => changeCase(key, false)), element, mode & ~IgnoreCase);
    }
  }
  const comparison = itemComparison(element, mode);
  return sorted(keys.map((_, i) => i), (a, b) => comparison(keys[a], keys[b]));
}

/**
 * A stable merge sort, whose result is a new list. It makes the comparisons that Gambas makes, in
 * the same order, and is quicker than `Array.prototype.sort` because they can be inlined.
 */
export function sorted<T>(items: readonly T[], comparison: Comparison<T>): T[] {
  const result = items.slice();
  mergeInto(result, items.slice(), 0, items.length, comparison);
  return result;
}

/** Both lists hold the same items in the range. Afterwards `target` has them in order. */
function mergeInto<T>(
  target: T[],
  source: T[],
  start: number,
  end: number,
  comparison: Comparison<T>,
): void {
  if (end - start < 2) return;
  if (end - start >= POLLED_LENGTH) checkInterrupt();
  const middle = start + ((end - start) >>> 1);
  mergeInto(source, target, start, middle, comparison);
  mergeInto(source, target, middle, end, comparison);
  let left = start;
  let right = middle;
  let out = start;
  while (left < middle && right < end) {
    target[out++] = comparison(source[left], source[right]) <= 0 ? source[left++] : source[right++];
  }
  while (left < middle) target[out++] = source[left++];
  while (right < end) target[out++] = source[right++];
}

/** The index of an item in a sorted range, or `-1 - i` if it is missing and belongs at `i`. */
export function bisect(start: number, end: number, orderAt: (index: number) => number): number {
  while (start < end) {
    const middle = (start + end) >>> 1;
    const order = orderAt(middle);
    if (order === 0) return middle;
    if (order > 0) end = middle;
    else start = middle + 1;
  }
  return -1 - start;
}
