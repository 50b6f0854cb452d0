// A line that was just read is often taken apart next. Its bytes are then at hand in a buffer,
// which is three times as quick to go through as a string.
import { type Bytes, toBuffer } from "../../os/bytes.ts";

/** No read gives more. */
const LARGEST_BLOCK = 1 << 16;

/** What one read gave. */
export class Block {
  /** The line that was cut last, and where it begins. */
  line: Bytes = "";
  start = 0;
  private copy: Uint8Array | undefined = undefined;

  constructor(readonly text: Bytes) {}

  get bytes(): Uint8Array {
    return this.copy ??= toBuffer(this.text);
  }

  cutLine(start: number, end: number): Bytes {
    if (latest !== this && this.text.length <= LARGEST_BLOCK) latest = this;
    this.start = start;
    return this.line = this.text.slice(start, end);
  }
}

let latest = new Block("");

/** The block around a text, if that is the line which was read last. */
export function blockOf(text: Bytes): Block | undefined {
  return text === latest.line ? latest : undefined;
}
