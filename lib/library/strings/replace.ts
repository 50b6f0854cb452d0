import { type Bytes, lowerCase, upperCase } from "../../os/bytes.ts";
import { CompareMode } from "../comparing/compare.ts";
import { joinPieces, LARGEST_WINDOW, peek, type Piece, textOf } from "../text/long_text.ts";
import { forEachPattern } from "../text/memo.ts";

/** For more matches, a regular expression repays its making. */
const FEW_MATCHES = 32;
const LONGEST_PATTERN = 256;

function escaped(text: Bytes): Bytes {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
}

const exactly = forEachPattern((sought) => new RegExp(escaped(sought), "g"));
/** The flag `i` would also fold the bytes of UTF-8. */
const inAnyCase = forEachPattern((sought) =>
  new RegExp(escaped(sought).replace(/[a-z]/g, (small) => `[${small}${upperCase(small)}]`), "g")
);

/** If case is to be ignored, `sought` is in lower case. */
function replaceIn(text: Bytes, sought: Bytes, replacement: Bytes, ignoreCase: boolean): Bytes {
  const haystack = ignoreCase ? lowerCase(text) : text;
  let result = "";
  let start = 0;
  for (let at, count = 0; (at = haystack.indexOf(sought, start)) >= 0; start = at + sought.length) {
    if (count++ === FEW_MATCHES && sought.length <= LONGEST_PATTERN) {
      const pattern = (ignoreCase ? inAnyCase : exactly)(sought);
      return result + text.slice(start).replace(pattern, replacement.replaceAll("$", "$$$$"));
    }
    result = result + text.slice(start, at) + replacement;
  }
  return start === 0 ? text : result + text.slice(start);
}

/** Goes through a long text in parts that no match straddles, so that it is never copied whole. */
function replaceInParts(text: Bytes, sought: Bytes, replacement: Bytes): Bytes {
  const reach = sought.length - 1;
  let result: Piece = "";
  let isChanged = false;
  for (let start = 0, end = 0; start < text.length; start = end) {
    do end += LARGEST_WINDOW; while (
      end < text.length && peek(text, end - reach, end + reach).includes(sought)
    );
    const part = peek(text, start, end);
    const changed = replaceIn(part, sought, replacement, false);
    isChanged ||= changed !== part;
    result = joinPieces(result, changed);
  }
  return isChanged ? textOf(result) : text;
}

/** `Replace` */
export function replace(text: Bytes, sought: Bytes, replacement: Bytes, mode = 0): Bytes {
  if (sought.length === 0) return text;
  if (mode === CompareMode.IgnoreCase) return replaceIn(text, lowerCase(sought), replacement, true);
  return text.length > LARGEST_WINDOW && sought.length <= LONGEST_PATTERN
    ? replaceInParts(text, sought, replacement)
    : replaceIn(text, sought, replacement, false);
}
