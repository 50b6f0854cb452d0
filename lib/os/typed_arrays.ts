// Deno gives each typed array memory of its own from `malloc`, which costs ten times as much as a
// view. So small ones are views of a shared block.

const BLOCK_SIZE = 4096;
const LARGEST_SHARED = 256;
const ALIGNMENT = 8;

export interface NumbersClass<T> {
  new (length: number): T;
  new (buffer: ArrayBuffer, offset: number, length: number): T;
}

let block: ArrayBuffer | undefined;
let used = BLOCK_SIZE;

/** `count` zeros, each of `itemSize` bytes. */
export function zeros<T>(Numbers: NumbersClass<T>, itemSize: number, count: number): T {
  const size = count * itemSize + ALIGNMENT - 1 & -ALIGNMENT;
  if (count * itemSize > LARGEST_SHARED) return new Numbers(count);
  if (!block || used + size > BLOCK_SIZE) {
    block = new ArrayBuffer(BLOCK_SIZE);
    used = 0;
  }
  return new Numbers(block, (used += size) - size, count);
}
