// A stable radix sort for strings. It reads each byte about once, where comparisons read it often.
import { type Bytes, toBuffer } from "../../os/bytes.ts";
import { checkInterrupt } from "../../os/interrupt.ts";

/** One for each byte, and one for the end of a string. */
const RANKS = 257;
const END = 256;

/** So few strings are quicker to sort by insertion. */
const FEW = 16;

function rankTable(ignoreCase: boolean, descending: boolean): Uint16Array {
  return new Uint16Array(RANKS).map((_, code) => {
    const isSmall = ignoreCase && code >= 97 && code <= 122;
    const rank = code === END ? 0 : code + 1 - (isSmall ? 32 : 0);
    return descending ? END - rank : rank;
  });
}

class Sorter {
  /** The places of the items, as far as they are sorted. Moving these is cheaper than the strings. */
  readonly order: Int32Array;
  readonly #spare: Int32Array;
  readonly #digits: Uint16Array;
  readonly #ends = new Int32Array(RANKS);
  /** The ranges that are left: a start, an end, and how many bytes their strings share. */
  readonly #left: number[];

  /** All the items in a row, which is far quicker to read than strings all over the heap. */
  readonly #bytes: Uint8Array;
  readonly #starts: Int32Array;

  constructor(items: readonly Bytes[], private readonly ranks: Uint16Array) {
    this.#bytes = toBuffer(items.join(""));
    const starts = this.#starts = new Int32Array(items.length + 1);
    for (let i = 0; i < items.length; i++) starts[i + 1] = starts[i] + items[i].length;
    this.order = new Int32Array(items.length);
    for (let i = 0; i < items.length; i++) this.order[i] = i;
    this.#spare = new Int32Array(items.length);
    this.#digits = new Uint16Array(items.length);
    this.#left = [0, items.length, 0];
  }

  run(): void {
    for (const left = this.#left; left.length > 0; checkInterrupt()) {
      const depth = left.pop()!, end = left.pop()!, start = left.pop()!;
      if (end - start <= FEW) this.#insert(start, end, depth);
      else this.#distribute(start, end, depth + this.#sharedLength(start, end, depth));
    }
  }

  #rankAt(place: number, depth: number): number {
    const at = this.#starts[place] + depth;
    return this.ranks[at < this.#starts[place + 1] ? this.#bytes[at] : END];
  }

  #follows(a: number, b: number, depth: number): boolean {
    for (;; depth++) {
      const rank = this.#rankAt(a, depth), difference = rank - this.#rankAt(b, depth);
      if (difference !== 0 || rank === this.ranks[END]) return difference > 0;
    }
  }

  #insert(start: number, end: number, depth: number): void {
    const { order } = this;
    for (let i = start + 1; i < end; i++) {
      const place = order[i];
      let j = i;
      for (; j > start && this.#follows(order[j - 1], place, depth); j--) {
        order[j] = order[j - 1];
      }
      order[j] = place;
    }
  }

  /** How many more bytes all the strings of a range have in common. */
  #sharedLength(start: number, end: number, depth: number): number {
    const { order } = this;
    const first = order[start];
    let limit = this.#starts[first + 1] - this.#starts[first];
    for (let i = start + 1; i < end && limit > depth; i++) {
      let at = depth;
      while (at < limit && this.#rankAt(first, at) === this.#rankAt(order[i], at)) at++;
      limit = at;
    }
    return limit - depth;
  }

  /** Orders a range by one byte. */
  #distribute(start: number, end: number, depth: number): void {
    const { order, ranks } = this;
    const spare = this.#spare, digits = this.#digits, ends = this.#ends.fill(0);
    for (let i = start; i < end; i++) {
      ends[digits[i] = this.#rankAt(spare[i] = order[i], depth)]++;
    }
    for (let rank = 0, at = start; rank < RANKS; rank++) {
      const count = ends[rank];
      if (count > 1 && rank !== ranks[END]) this.#left.push(at, at + count, depth + 1);
      ends[rank] = at += count;
    }
    for (let i = end - 1; i >= start; i--) order[--ends[digits[i]]] = spare[i];
  }
}

/** The places of the items in the order of their bytes. Case is ignored by comparing capitals. */
export function orderOfStrings(
  items: readonly Bytes[],
  ignoreCase: boolean,
  descending: boolean,
): Int32Array {
  const sorter = new Sorter(items, rankTable(ignoreCase, descending));
  sorter.run();
  return sorter.order;
}
