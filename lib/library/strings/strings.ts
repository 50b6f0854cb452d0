// Parts of strings and searches, counted in bytes.
import { type Bytes, lowerCase } from "../../os/bytes.ts";
import { badArgument } from "../../runtime/errors.ts";
import { byteAt, cut, joinPieces, pieceOf, search, textOf } from "../text/long_text.ts";
import { outOfMemory } from "../arrays/array_storage.ts";
import { CompareMode } from "../comparing/compare.ts";
import { forLastText } from "../text/memo.ts";

/** The longest string that V8 holds. */
const LONGEST_STRING = 2 ** 29 - 24;

// A negative length, here and in the class String, says how much to leave out.

export function left(text: Bytes, length = 1): Bytes {
  return cut(text, 0, length < 0 ? Math.max(text.length + length, 0) : length);
}

export function right(text: Bytes, length = 1): Bytes {
  return cut(text, length < 0 ? -length : Math.max(text.length - length, 0), text.length);
}

export function mid(text: Bytes, start: number, length: number = text.length): Bytes {
  if (start < 1) badArgument();
  return cut(text, start - 1, length < 0 ? Math.max(text.length + length, 0) : start - 1 + length);
}

/** `text[start]` and `text[start, length]`, which count from 0. */
export function bytesAt(text: Bytes, start: number, length = 1): Bytes {
  return mid(text, start + 1, length);
}

/** `Mid(text, start, length) = replacement` */
export function replaceMiddle(
  text: Bytes,
  replacement: Bytes,
  start: number,
  length?: number,
): Bytes {
  const rest = length === undefined ? "" : pieceOf(mid(text, start + length));
  return textOf(joinPieces(joinPieces(pieceOf(left(text, start - 1)), replacement), rest));
}

/** `Asc` */
export function codeAt(text: Bytes, position = 1): number {
  if (position < 1 || position > text.length) return 0;
  return byteAt(text, position - 1);
}

export function trimStart(text: Bytes): Bytes {
  let start = 0;
  while (start < text.length && text.charCodeAt(start) <= 32) start++;
  return text.slice(start);
}

export function trimEnd(text: Bytes): Bytes {
  let end = text.length;
  while (end > 0 && text.charCodeAt(end - 1) <= 32) end--;
  return text.slice(0, end);
}

export function repeat(count: number, text: Bytes): Bytes {
  if (text === "") return "";
  if (count < 0) badArgument();
  return count * text.length > LONGEST_STRING ? outOfMemory() : text.repeat(count);
}

const folded = forLastText(lowerCase);

/** `InStr`. Positions count from 1, and a negative one back from the end. */
export function findFirst(text: Bytes, sought: Bytes, from = 0, mode = 0): number {
  if (mode === CompareMode.IgnoreCase) return findFirst(folded(text), lowerCase(sought), from);
  if (sought === "") return 0;
  return search(text, sought, (from < 0 ? from + text.length : from) - 1, false) + 1;
}

/** `RInStr` */
export function findLast(text: Bytes, sought: Bytes, from = 0, mode = 0): number {
  if (mode === CompareMode.IgnoreCase) return findLast(folded(text), lowerCase(sought), from);
  const start = from > 0 ? from : from + text.length;
  return sought === "" || start < 1 ? 0 : search(text, sought, start - 1, true) + 1;
}
