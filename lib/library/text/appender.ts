// `text &= more`. V8 keeps a node for every piece, and copies the whole string at the first look
// inside it. So small pieces are gathered here, and a look at the end sees only the last of them.
import type { Bytes } from "../../os/bytes.ts";

const SHORT_TEXT = 1024;
const LONGEST_TAIL = 1024;
const KEPT_TAIL = 128;

/** A text that is made of many pieces. */
export class TextBuilder {
  head: Bytes = "";
  tail: Bytes = "";

  add(more: Bytes): void {
    if (this.tail.length > LONGEST_TAIL) {
      // Cutting makes V8 join the pieces, while they are still cheap to collect.
      this.head += this.tail.slice(0, -KEPT_TAIL);
      this.tail = this.tail.slice(-KEPT_TAIL);
    }
    this.tail += more;
  }

  get text(): Bytes {
    return this.head + this.tail;
  }
}

/** The one that has last made a long text. */
let latest: Appender | undefined;

/** Appends to one variable. */
export class Appender extends TextBuilder {
  whole: Bytes = "";

  append(text: Bytes, more: Bytes): Bytes {
    if (text.length < SHORT_TEXT) return text + more;
    if (text !== this.whole) {
      this.head = text;
      this.tail = "";
    }
    this.add(more);
    latest = this;
    return this.whole = this.text;
  }
}

/** As `text.slice`, for places that are not negative. */
export function cut(text: Bytes, start: number, end: number): Bytes {
  if (text.length < SHORT_TEXT || latest === undefined) return text.slice(start, end);
  const { head, tail, whole } = latest;
  // Comparing with another text of the same length is slow, so a loop along one must not.
  const nearEnd = Math.max(head.length, text.length - KEPT_TAIL);
  const isAtEnd = start === 0 ? end >= nearEnd : start >= nearEnd && end > start;
  if (!isAtEnd || text !== whole) return text.slice(start, end);
  if (start === 0) return head + tail.slice(0, end - head.length);
  return tail.slice(start - head.length, end - head.length);
}

/** The `Ends` operator. */
export function endsWith(text: Bytes, end: Bytes): boolean {
  return cut(text, Math.max(text.length - end.length, 0), text.length) === end;
}
