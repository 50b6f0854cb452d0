import type { Bytes } from "../os/bytes.ts";

const KEPT = 32;

/**
 * The end of a string that grows by `&=`. To read any part of such a string V8 first copies all of
 * it, so a loop that appends and then looks at the end would take quadratic time.
 */
export class Tail {
  #whole = "";
  #end = "";

  append(text: Bytes, piece: Bytes): Bytes {
    this.#end = (text === this.#whole ? this.#end.slice(-KEPT) : "") + piece;
    return this.#whole = text + piece;
  }

  /** A string whose last `length` bytes are those of `text`. */
  of(text: Bytes, length: number): Bytes {
    return length > 0 && length <= this.#end.length && text === this.#whole ? this.#end : text;
  }
}
