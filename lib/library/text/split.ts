import type { Bytes } from "../../os/bytes.ts";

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
    ? splitAt(text, separators)
    : splitAtAny(text, separators);
  return ignoreVoid ? items.filter((item) => item !== "") : items;
}

const FEW_ITEMS = 64;
const ends = new Int32Array(FEW_ITEMS);

/**
 * For a line, this is quicker than `String.prototype.split`, which leaves compiled code at every
 * call. The separators are found first, so that the list is made at its final size.
 */
function splitAt(text: Bytes, separator: Bytes): Bytes[] {
  let count = 0;
  for (let at = text.indexOf(separator); at >= 0; at = text.indexOf(separator, at + 1)) {
    if (count === FEW_ITEMS) return text.split(separator);
    ends[count++] = at;
  }
  const items = new Array<Bytes>(count + 1);
  let start = 0;
  for (let i = 0; i < count; start = ends[i++] + 1) items[i] = text.slice(start, ends[i]);
  items[count] = text.slice(start);
  return items;
}

let lastSeparators = "";
const isSeparator = new Uint8Array(256);

function markSeparators(separators: Bytes): void {
  if (separators === lastSeparators) return;
  isSeparator.fill(0);
  for (let i = 0; i < separators.length; i++) isSeparator[separators.charCodeAt(i)] = 1;
  lastSeparators = separators;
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
