// V8 keeps a joined string as a tree with a node for each piece, which may far outweigh its bytes.
import type { Bytes } from "../../os/bytes.ts";

const LONGEST_TAIL = 1024;

/** The same text in one piece, since cutting makes V8 copy it. */
export function flattened(text: Bytes): Bytes {
  return (" " + text).slice(1);
}

/** A text that is made of many pieces. */
export class TextBuilder {
  private head: Bytes = "";
  private tail: Bytes = "";

  add(more: Bytes): void {
    if (this.tail.length > LONGEST_TAIL) {
      this.head += flattened(this.tail);
      this.tail = "";
    }
    this.tail += more;
  }

  get text(): Bytes {
    return this.head + this.tail;
  }
}
