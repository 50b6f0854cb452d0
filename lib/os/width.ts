// How many columns text takes on a terminal, by the tables that readline uses too.
import { type Bytes, isAscii, toCString, toText } from "./bytes.ts";
import { libc } from "./libc.ts";

const c = libc({
  newlocale: { parameters: ["i32", "buffer", "pointer"], result: "pointer" },
  uselocale: { parameters: ["pointer"], result: "pointer" },
  wcwidth: { parameters: ["i32"], result: "i32" },
});

const LC_CTYPE_MASK = 1;

/** A character of UTF-8, or else one byte. */
const CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[^]/g;

const widths = new Map<Bytes, number>();
let unicode: Deno.PointerValue = null;

export function charactersOf(text: Bytes): Bytes[] {
  return text.match(CHARACTER) ?? [];
}

/** 0, 1 or 2. What libc does not know counts as 1. */
export function characterWidth(character: Bytes): number {
  if (character.length === 1) return 1;
  let width = widths.get(character);
  if (width === undefined) {
    unicode ??= c().newlocale(LC_CTYPE_MASK, toCString("C.UTF-8"), null);
    const usual = c().uselocale(unicode);
    widths.set(character, width = Math.abs(c().wcwidth(toText(character).codePointAt(0)!)));
    c().uselocale(usual);
  }
  return width;
}

export function textWidth(text: Bytes): number {
  if (isAscii(text)) return text.length;
  return charactersOf(text).reduce((sum, character) => sum + characterWidth(character), 0);
}
