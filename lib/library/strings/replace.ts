import { type Bytes, lowerCase, upperCase } from "../../os/bytes.ts";
import { CompareMode } from "../comparing/compare.ts";
import { joinPieces, LARGEST_WINDOW, peek, type Piece, textOf } from "../text/long_text.ts";
import { forEachPattern } from "../text/memo.ts";
import { leaf } from "../text/rope.ts";
import { flattened } from "../text/text_builder.ts";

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

/** Where the part that begins at `start` ends, so that no match straddles the end. */
function endOfPart(text: Bytes, start: number, sought: Bytes, ignoreCase: boolean): number {
  const end = start + LARGEST_WINDOW, reach = sought.length - 1;
  const fold = ignoreCase ? lowerCase : String;
  if (!fold(peek(text, end - reach, end + reach)).includes(sought)) return end;
  const haystack = fold(peek(text, start, end + reach));
  let passed = 0;
  for (let at; (at = haystack.indexOf(sought, passed)) >= 0;) passed = at + sought.length;
  return Math.max(end, start + passed);
}

/** A long text is never copied whole, nor held as one node for each match. */
function replaceInParts(
  text: Bytes,
  sought: Bytes,
  replacement: Bytes,
  ignoreCase: boolean,
): Bytes {
  let result: Piece = "";
  let isChanged = false;
  for (let start = 0, end; start < text.length; start = end) {
    const part = peek(text, start, end = endOfPart(text, start, sought, ignoreCase));
    const changed = replaceIn(part, sought, replacement, ignoreCase);
    const isSame = changed === part;
    isChanged ||= !isSame;
    result = joinPieces(result, leaf(isSame ? part : flattened(changed)));
  }
  return isChanged ? textOf(result) : text;
}

/** `Replace` */
export function replace(text: Bytes, sought: Bytes, replacement: Bytes, mode = 0): Bytes {
  if (sought.length === 0) return text;
  const ignoreCase = mode === CompareMode.IgnoreCase;
  const needle = ignoreCase ? lowerCase(sought) : sought;
  return text.length > LARGEST_WINDOW && sought.length <= LONGEST_PATTERN
    ? replaceInParts(text, needle, replacement, ignoreCase)
    : replaceIn(text, needle, replacement, ignoreCase);
}
