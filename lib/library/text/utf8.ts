import { type Bytes, isAscii, lowerCase, upperCase } from "../../os/bytes.ts";
import { TextBuilder } from "./text_builder.ts";
import { forLastText } from "./memo.ts";

/** The smallest code that needs 2, 3, 4, 5 and 6 bytes. */
const FIRST_CODES = [0x80, 0x800, 0x1_0000, 0x20_0000, 0x400_0000];

/** How many bytes a character has, by its first. A byte that cannot start one stands alone. */
function widthOf(byte: number): number {
  return byte < 0xc0 || byte > 0xfd ? 1 : Math.clz32(~byte << 24);
}

/** Where the character that starts at an offset ends. */
export function characterEnd(text: Bytes, offset: number): number {
  return Math.min(offset + widthOf(text.charCodeAt(offset)), text.length);
}

/** The code of the character that starts at an offset, or -1 if it is cut short or malformed. */
export function codeAt(text: Bytes, offset: number): number {
  const first = text.charCodeAt(offset);
  const width = widthOf(first);
  if (offset + width > text.length) return -1;
  if (width === 1) return first;
  let code = first & (0x7f >> width);
  for (let i = 1; i < width; i++) {
    const byte = text.charCodeAt(offset + i);
    if ((byte & 0xc0) !== 0x80) return -1;
    code = code << 6 | byte & 0x3f;
  }
  return code < FIRST_CODES[width - 2] ? -1 : code;
}

export function encodeCode(code: number): Bytes {
  const following = FIRST_CODES.findLastIndex((first) => code >= first) + 1;
  if (following === 0) return String.fromCharCode(code);
  let bytes = String.fromCharCode((0xff80 >> following & 0xff) | code >> 6 * following);
  for (let i = following - 1; i >= 0; i--) {
    bytes += String.fromCharCode(0x80 | code >> 6 * i & 0x3f);
  }
  return bytes;
}

/** The other case of the characters met so far, by code, or by its negative for lower case. */
const counterparts = new Map<number, Bytes>();

/** A character without a single counterpart, such as `ß`, stays. */
function counterpart(code: number, upper: boolean): Bytes {
  const key = upper ? code : -code;
  let bytes = counterparts.get(key);
  if (bytes !== undefined) return bytes;
  const [first, ...more] = withCase(String.fromCodePoint(code), upper);
  counterparts.set(key, bytes = encodeCode(more.length > 0 ? code : first.codePointAt(0)!));
  return bytes;
}

function withCase(plain: string, upper: boolean): string {
  return upper ? plain.toUpperCase() : plain.toLowerCase();
}

/** Bytes that are not UTF-8 stay. */
export function changeCase(original: Bytes, upper: boolean): Bytes {
  if (isAscii(original)) return withCase(original, upper);
  const text = upper ? upperCase(original) : lowerCase(original);
  const changed = new TextBuilder();
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    const code = widthOf(text.charCodeAt(at)) > 1 ? codeAt(text, at) : -1;
    if (code < 0 || code > 0x10ffff) continue;
    changed.add(text.slice(start, at) + counterpart(code, upper));
    start = characterEnd(text, at);
  }
  return changed.text + text.slice(start);
}

/** Where each character of a text starts. */
class Characters {
  /** Ends with the text's length. Undefined for ASCII, where bytes are characters. */
  readonly #starts: number[] | undefined;

  constructor(readonly text: Bytes) {
    if (isAscii(text)) return;
    this.#starts = [0];
    for (let at = 0; at < text.length;) this.#starts.push(at = characterEnd(text, at));
  }

  get count(): number {
    return this.#starts ? this.#starts.length - 1 : this.text.length;
  }

  /** The offset of a character, both counted from 0 and kept within the text. */
  offsetOf(index: number): number {
    const within = Math.max(0, Math.min(index, this.count));
    return this.#starts ? this.#starts[within] : within;
  }

  /** How many characters start before an offset. */
  countBefore(offset: number): number {
    let [low, high] = [0, this.count];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.offsetOf(middle) < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  slice(start: number, end: number): Bytes {
    return this.text.slice(this.offsetOf(start), this.offsetOf(end));
  }
}

export const charactersOf: (text: Bytes) => Characters = forLastText((text) =>
  new Characters(text)
);
