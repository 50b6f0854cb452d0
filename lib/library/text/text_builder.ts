import type { Bytes } from "../../os/bytes.ts";

const LONGEST_TAIL = 1024;

/** A text that is made of many pieces. V8 would keep a node for each. */
export class TextBuilder {
  private head: Bytes = "";
  private tail: Bytes = "";

  add(more: Bytes): void {
    if (this.tail.length > LONGEST_TAIL) {
      // Cutting makes V8 join the pieces, while they are still cheap to collect.
      this.head += this.tail.slice(0, -1);
      this.tail = this.tail.slice(-1);
    }
    this.tail += more;
  }

  get text(): Bytes {
    return this.head + this.tail;
  }
}
