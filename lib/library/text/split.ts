import type { Bytes } from "../../os/bytes.ts";
import { blockOf } from "./last_line.ts";

/** `Split`. Each character of `separators` ends an item. */
export function split(
  text: Bytes,
  separators: Bytes = "",
  escape: Bytes = "",
  ignoreVoid = false,
  keepEscape = false,
): Bytes[] {
  if (text === "") return [];
  separators ||= ",";
  const items = escape !== ""
    ? splitEscaped(text, separators, escape, keepEscape)
    : separators.length === 1
    ? text.split(separators)
    : splitAtAny(text, separators);
  return ignoreVoid ? items.filter((item) => item !== "") : items;
}

let lastSeparators = "";
const isSeparator = new Uint8Array(256);

function markSeparators(separators: Bytes): void {
  if (separators === lastSeparators) return;
  isSeparator.fill(0);
  for (let i = 0; i < separators.length; i++) isSeparator[separators.charCodeAt(i)] = 1;
  lastSeparators = separators;
}

/** The longest text for `locateFields`. */
export const LONGEST_LINE = 0xfff;
const PLACE_BITS = 12;
const ends = new Uint16Array(LONGEST_LINE + 1);

/**
 * As `split` without escapes, but each item is a number that `fieldAt` takes. Most programs use few
 * of the fields of a line, so the others are never cut.
 */
export function locateFields(line: Bytes, separators: Bytes, ignoreVoid: boolean): number[] {
  if (line.length === 0) return [];
  const count = 1 +
    (separators.length > 1 ? findAny(line, separators) : findOne(line, separators || ","));
  ends[count - 1] = line.length;
  const places = new Array<number>(count);
  let kept = 0;
  for (let i = 0, start = 0; i < count; start = ends[i++] + 1) {
    if (!ignoreVoid || start < ends[i]) places[kept++] = start << PLACE_BITS | ends[i];
  }
  return kept < count ? places.slice(0, kept) : places;
}

export function fieldAt(line: Bytes, place: number): Bytes {
  return line.slice(place >> PLACE_BITS, place & LONGEST_LINE);
}

/** These fill `ends` with the places of the separators, and give their count. */
function findOne(line: Bytes, separator: Bytes): number {
  const block = blockOf(line), found = ends;
  let count = 0;
  if (block) {
    const { bytes, start } = block, code = separator.charCodeAt(0);
    for (let at = start, end = start + line.length; at < end; at++) {
      if (bytes[at] === code) found[count++] = at - start;
    }
  } else for (let at = -1; (at = line.indexOf(separator, at + 1)) >= 0;) found[count++] = at;
  return count;
}

function findAny(line: Bytes, separators: Bytes): number {
  markSeparators(separators);
  const block = blockOf(line), bytes = block?.bytes, start = block?.start ?? 0;
  let count = 0;
  for (let at = 0; at < line.length; at++) {
    if (isSeparator[bytes ? bytes[start + at] : line.charCodeAt(at)]) ends[count++] = at;
  }
  return count;
}

function splitAtAny(text: Bytes, separators: Bytes): Bytes[] {
  markSeparators(separators);
  const items: Bytes[] = [];
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    if (!isSeparator[text.charCodeAt(at)]) continue;
    items.push(text.slice(start, at));
    start = at + 1;
  }
  items.push(text.slice(start));
  return items;
}

/**
 * `escape` is a quote, or an opening and a closing one; the closing quote is doubled to stand for
 * itself. If the closing one is the first separator, the opening one escapes the next character.
 */
function splitEscaped(text: Bytes, separators: Bytes, escape: Bytes, keep: boolean): Bytes[] {
  markSeparators(separators);
  const open = escape[0], close = escape[1] ?? open;
  const items: Bytes[] = [];
  let item = "";
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === open) {
      item += text.slice(start, at);
      if (close === separators[0]) start = ++at;
      else {
        const end = closingQuote(text, at + 1, close);
        const quoted = text.slice(at + 1, end);
        const inner = quoted.includes(close)
          ? quoted.replaceAll(close + close, () => close)
          : quoted;
        item += keep ? open + inner + text.charAt(end) : inner;
        at = end;
        start = end + 1;
      }
    } else if (isSeparator[text.charCodeAt(at)]) {
      items.push(item + text.slice(start, at));
      item = "";
      start = at + 1;
    }
  }
  items.push(item + text.slice(start));
  return items;
}

function closingQuote(text: Bytes, start: number, close: Bytes): number {
  let at = text.indexOf(close, start);
  while (at >= 0 && text[at + 1] === close) at = text.indexOf(close, at + 2);
  return at < 0 ? text.length : at;
}

/** `String[].Join`, which `split` undoes. Empty items are not quoted. */
export function join(items: readonly Bytes[], separator: Bytes, escape: Bytes): Bytes {
  if (escape === "") return items.join(separator);
  const [open, close = open] = escape;
  const protect = close === separator[0]
    ? (item: Bytes): Bytes => item.replaceAll(close, () => open + close)
    : (item: Bytes): Bytes => item && open + item.replaceAll(close, () => close + close) + close;
  return items.map(protect).join(separator);
}
