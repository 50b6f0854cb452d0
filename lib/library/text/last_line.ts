// A line that was just read is often taken apart next. Its bytes are then at hand in a buffer, which
// is three times as quick to go through as a string.
import { type Bytes, toBuffer } from "../../os/bytes.ts";

/** No read gives more. */
const LARGEST_BLOCK = 1 << 16;

/** What one read gave. */
export class Block {
  #bytes: Uint8Array | undefined;

  constructor(readonly text: Bytes) {}

  get bytes(): Uint8Array | undefined {
    return this.#bytes ??= this.text.length <= LARGEST_BLOCK ? toBuffer(this.text) : undefined;
  }
}

class LastLine {
  /** Where it begins in its block. */
  start = 0;
  #text: Bytes = "";
  #block = new Block("");

  /** Takes the next line out of a block. */
  cut(block: Block, start: number, end: number): Bytes {
    if (this.#block !== block) this.#block = block;
    this.start = start;
    return this.#text = block.text.slice(start, end);
  }

  /** The bytes around a text, if it is the line. */
  blockOf(text: Bytes): Uint8Array | undefined {
    return text === this.#text ? this.#block.bytes : undefined;
  }
}

export const lastLine: LastLine = new LastLine();
