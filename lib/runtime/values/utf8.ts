import { type Bytes, isAscii } from "../../os/bytes.ts";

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

/** Changes the case of each character that has a single counterpart, so `ß` stays. */
export function changeCase(text: Bytes, upper: boolean): Bytes {
  const change = (plain: string): string => upper ? plain.toUpperCase() : plain.toLowerCase();
  if (isAscii(text)) return change(text);
  return text.replace(/[A-Za-z]+|[\xc2-\xf4][\x80-\xbf]+/g, (found) => {
    if (found < "\x80") return change(found);
    const code = codeAt(found, 0);
    if (code < 0 || code > 0x10ffff) return found;
    const changed = [...change(String.fromCodePoint(code))];
    if (changed.length > 1) return found;
    return encodeCode(changed[0].codePointAt(0)!) + found.slice(characterEnd(found, 0));
  });
}

/** Where each character of a text starts. */
export class Characters {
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

const SHORT_TEXT = 64;
let lastLong: Characters | undefined;

/** The last long text is remembered, so that a loop over its characters takes linear time. */
export function charactersOf(text: Bytes): Characters {
  if (text.length < SHORT_TEXT) return new Characters(text);
  return lastLong?.text === text ? lastLong : lastLong = new Characters(text);
}
