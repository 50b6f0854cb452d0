// V8 copies a string that was joined from pieces at the first look inside it, so a loop that
// changes a long string and looks at it would take quadratic time. Here the pieces of the latest
// long strings are remembered, and looks go to those. Any other string is only slower.
import type { Bytes } from "../../os/bytes.ts";
import { joinRopes, leaf, readRope, type Rope, sliceRope } from "./rope.ts";
import { flattened } from "./text_builder.ts";

const SHORT_TEXT = 2048;
const LONGEST_TAIL = 2048;
const MOST_REMEMBERED = 6;

/** After so many looks without a change, one copy is cheaper than more looks at the pieces. */
const MOST_LOOKS = 256;

/** A search copies so much at a time, which V8 still allocates cheaply. */
export const LARGEST_WINDOW = 1 << 15;

class LongText {
  text: Bytes;
  /** What was appended last. */
  #last: Bytes = "";

  constructor(readonly head: Rope, public tail: Bytes = "", public looks = 0) {
    this.text = head.text + tail;
  }

  append(more: Bytes): Bytes {
    this.looks = 0;
    return this.text = this.head.text + (this.tail += this.#last = more);
  }

  /** No long text is equal to it from now on. */
  forget(): void {
    this.text = "";
  }

  read(start: number, end: number): Bytes {
    const last = this.text.length - this.#last.length;
    if (start >= last) return this.#last.slice(start - last, Math.max(end - last, 0));
    return readRope(this.head, start, end) + this.readTail(start, end);
  }

  readTail(start: number, end: number): Bytes {
    const { length } = this.head.text;
    return end <= length ? "" : this.tail.slice(Math.max(start - length, 0), end - length);
  }
}

/** The latest first. */
const remembered: LongText[] = [];

/** Puts one first, and takes out `replaced`, or else the oldest. */
function promote(known: LongText, replaced: LongText = known): void {
  let moved: LongText | undefined = known;
  for (let i = 0; moved && i < MOST_REMEMBERED; i++) {
    const next: LongText | undefined = remembered[i];
    remembered[i] = moved;
    moved = next === replaced ? undefined : next;
  }
}

function latestOfLength(length: number): LongText | undefined {
  for (let i = 0; i < remembered.length; i++) {
    if (remembered[i].text.length === length) return remembered[i];
  }
}

/** Comparing two strings of one length copies both, so an edited text outdates its former self. */
function remember(known: LongText): Bytes {
  const rival = latestOfLength(known.text.length);
  rival?.forget();
  promote(known, rival);
  return known.text;
}

function recall(text: Bytes): LongText | undefined {
  const known = text.length < SHORT_TEXT ? undefined : latestOfLength(text.length);
  if (!known || (known.text === text && known.looks++ < MOST_LOOKS)) return known;
  known.forget();
}

/** Appends to one variable. Small pieces are gathered, since V8 keeps a node for each. */
export class Appender {
  #known = new LongText(leaf(""));

  append(text: Bytes, more: Bytes): Bytes {
    if (text.length < SHORT_TEXT) return text + more;
    let known = this.#known;
    if (text !== known.text) known = this.#known = recall(text) ?? new LongText(leaf(text));
    if (known.tail.length > LONGEST_TAIL) known = this.#settle(known);
    if (remembered[0] !== known) promote(known);
    return known.append(more);
  }

  #settle(known: LongText): LongText {
    this.#known = new LongText(joinRopes(known.head, leaf(flattened(known.tail))));
    promote(this.#known, known);
    return this.#known;
  }
}

/** As `text.slice`, for places that are not negative, and a result that is soon dropped. */
export function peek(text: Bytes, start: number, end: number): Bytes {
  return recall(text)?.read(start, end) ?? text.slice(start, end);
}

/** The same for a result that may be changed in its turn. */
export function cut(text: Bytes, start: number, end: number): Bytes {
  return text.length < SHORT_TEXT ? text.slice(start, end) : cutLong(text, start, end);
}

function cutLong(text: Bytes, start: number, end: number): Bytes {
  const length = Math.min(end, text.length) - start;
  if (length < SHORT_TEXT) return peek(text, start, end);
  const known = length < text.length && recall(text);
  if (!known) return text.slice(start, end);
  promote(known);
  const head = sliceRope(known.head, start, end);
  return remember(new LongText(head, known.readTail(start, end), known.looks));
}

export function byteAt(text: Bytes, at: number): number {
  return recall(text)?.read(at, at + 1).charCodeAt(0) ?? text.charCodeAt(at);
}

/** The `Begins` operator. */
export function startsWith(text: Bytes, start: Bytes): boolean {
  return (text.length < SHORT_TEXT ? text : peek(text, 0, start.length)).startsWith(start);
}

/** The `Ends` operator. */
export function endsWith(text: Bytes, end: Bytes): boolean {
  return peek(text, Math.max(text.length - end.length, 0), text.length) === end;
}

/** As `text.indexOf`, or `lastIndexOf` if `isBackward`. `sought` is not empty. */
export function search(text: Bytes, sought: Bytes, from: number, isBackward: boolean): number {
  const known = text.length >= SHORT_TEXT && sought.length < SHORT_TEXT && recall(text);
  if (known) return searchPieces(known, sought, from, isBackward);
  return isBackward ? text.lastIndexOf(sought, from) : text.indexOf(sought, from);
}

function searchPieces(known: LongText, sought: Bytes, from: number, isBackward: boolean): number {
  const { text } = known;
  let at = isBackward ? Math.min(from + 1, text.length) : Math.max(from, 0);
  for (let size = 64; isBackward ? at > 0 : at < text.length;) {
    const start = isBackward ? Math.max(at - size, 0) : at;
    const end = isBackward ? at : at + size;
    const window = known.read(start, end + sought.length - 1);
    const found = isBackward ? window.lastIndexOf(sought) : window.indexOf(sought);
    if (found >= 0) return start + found;
    at = isBackward ? start : end;
    size = Math.min(size * 4, LARGEST_WINDOW);
  }
  return -1;
}

/** A part of a text in the making: `textOf(joinPieces(pieceOf(a), pieceOf(b)))` is `a + b`. */
export type Piece = Bytes | Rope;

export function pieceOf(text: Bytes): Piece {
  return text.length < SHORT_TEXT ? text : ropeOf(text);
}

function ropeOf(piece: Piece): Rope {
  if (typeof piece !== "string") return piece;
  const known = recall(piece);
  return known ? joinRopes(known.head, leaf(known.tail)) : leaf(piece);
}

export function joinPieces(a: Piece, b: Piece): Piece {
  const isShort = typeof a === "string" && typeof b === "string" &&
    a.length + b.length < SHORT_TEXT;
  return isShort ? a + b : joinRopes(ropeOf(a), ropeOf(b));
}

export function textOf(piece: Piece): Bytes {
  return typeof piece === "string" ? piece : remember(new LongText(piece));
}
