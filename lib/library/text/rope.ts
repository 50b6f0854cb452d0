// A balanced tree over the pieces of a string, through which it is read without being copied.
import type { Bytes } from "../../os/bytes.ts";

export interface Rope {
  /** V8 joins strings without copying them, until something looks inside the result. */
  readonly text: Bytes;
  /** 0 for a leaf, which has no branches. */
  readonly height: number;
  readonly left?: Rope;
  readonly right?: Rope;
}

/** Small edits go into one leaf, up to this size. */
const SMALL_LEAF = 256;

export function leaf(text: Bytes): Rope {
  return { text, height: 0, left: undefined, right: undefined };
}

function branch(left: Rope, right: Rope): Rope {
  const height = Math.max(left.height, right.height) + 1;
  return { text: left.text + right.text, height, left, right };
}

/** The heights differ by two at most. */
function balanced(a: Rope, b: Rope): Rope {
  if (a.height > b.height + 1) {
    const { left, right } = a as Required<Rope>;
    if (left.height >= right.height) return branch(left, branch(right, b));
    return branch(branch(left, right.left!), branch(right.right!, b));
  }
  if (b.height <= a.height + 1) return branch(a, b);
  const { left, right } = b as Required<Rope>;
  if (right.height >= left.height) return branch(branch(a, left), right);
  return branch(branch(a, left.left!), branch(left.right!, right));
}

/** Whether the other is to be joined to one of a rope's branches. */
function takesIn(rope: Rope, other: Rope): boolean {
  return rope.height > other.height + (other.text.length < SMALL_LEAF ? 0 : 1);
}

export function joinRopes(a: Rope, b: Rope): Rope {
  if (a.text.length === 0 || b.text.length === 0) return a.text.length === 0 ? b : a;
  if (a.text.length + b.text.length <= SMALL_LEAF) return leaf(a.text + b.text);
  if (takesIn(a, b)) return balanced(a.left!, joinRopes(a.right!, b));
  return takesIn(b, a) ? balanced(joinRopes(a, b.left!), b.right!) : branch(a, b);
}

/** The places may lie outside the text. */
export function sliceRope(rope: Rope, start: number, end: number): Rope {
  const { text, left, right } = rope;
  if (start <= 0 && end >= text.length) return rope;
  if (end <= 0 || start >= text.length) return leaf("");
  if (!left) return leaf(text.slice(Math.max(start, 0), end));
  const middle = left.text.length;
  return joinRopes(sliceRope(left, start, end), sliceRope(right!, start - middle, end - middle));
}

/** The same for its text alone, which is quicker. */
export function readRope({ text, left, right }: Rope, start: number, end: number): Bytes {
  if (end <= 0 || start >= text.length) return "";
  if (!left) return text.slice(Math.max(start, 0), end);
  const middle = left.text.length;
  return readRope(left, start, end) + readRope(right!, start - middle, end - middle);
}
