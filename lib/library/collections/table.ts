import type { Bytes } from "../../os/bytes.ts";
import { zeros } from "../../os/typed_arrays.ts";
import type { Variant } from "../../runtime/types.ts";
import { compareIgnoringCase } from "../comparing/compare.ts";

export interface Entry {
  readonly key: Bytes;
  readonly hash: number;
  value: Variant;
  removed: boolean;
  /** The neighbours in the order of insertion. */
  previous: Entry | undefined;
  next: Entry | undefined;
}

const FEWEST_SLOTS = 8;

/** Differs from run to run, so that no input can be made to fall into one slot. */
let seed = 0;

/**
 * FNV-1a, mixed and cut to a small integer. `fold` holds the bits that are to make no difference.
 * The last byte is only added, so that numbered keys lie close together in memory.
 */
function hashOf(key: Bytes, fold: number): number {
  const last = key.length - 1;
  if (last < 0) return 0;
  let hash = seed;
  for (let i = 0; i < last; i++) hash = Math.imul(hash ^ (key.charCodeAt(i) | fold), 16777619);
  hash = Math.imul(hash ^ hash >>> 15, 0x2c1b_3c6d);
  return (hash ^ hash >>> 15) + (key.charCodeAt(last) | fold) * 6 & 0x3fff_ffff;
}

/** A slot is two numbers: one more than the index of an entry, or 0 if it is free, and its hash. */
function freeSlots(count: number): Int32Array {
  return zeros(Int32Array, 4, count * 2);
}

/**
 * A hash table that keeps its keys in order. A `Map` is slower for keys that have just been
 * computed, because V8 leaves compiled code to hash each new string.
 */
export class Table {
  first: Entry | undefined = undefined;
  last: Entry | undefined = undefined;
  /** In no particular order. */
  private entries: Entry[] = [];
  /** At least half are free. A key lies in the first free one from where its hash points. */
  private slots = freeSlots(FEWEST_SLOTS);
  /** The last search, which `If c.Exist(k) Then c[k] += 1` would otherwise make three times. */
  private soughtKey: Bytes = "";
  private soughtHash = 0;
  private sought: Entry | undefined = undefined;

  constructor(readonly ignoreCase: boolean) {
    seed ||= Math.random() * 2 ** 30 | 1;
  }

  get size(): number {
    return this.entries.length;
  }

  find(key: Bytes): Entry | undefined {
    if (key === this.soughtKey) return this.sought;
    const { slots } = this;
    const mask = slots.length - 2;
    const hash = this.soughtHash = hashOf(key, this.ignoreCase ? 0x20 : 0);
    this.soughtKey = key;
    for (let at = hash & mask; slots[at] !== 0; at = at + 2 & mask) {
      if (slots[at + 1] !== hash) continue;
      const entry = this.entries[slots[at] - 1];
      if (this.isSame(entry.key, key)) return this.sought = entry;
    }
    return this.sought = undefined;
  }

  /** The key is not empty. */
  set(key: Bytes, value: Variant): void {
    const known = this.find(key);
    if (known !== undefined) known.value = value;
    else this.append(key, this.soughtHash, value);
  }

  delete(key: Bytes): void {
    const entry = this.find(key);
    if (entry === undefined) return;
    const slot = this.slotOf(entry);
    const moved = this.entries[this.size - 1];
    this.entries[(this.slots[this.slotOf(moved)] = this.slots[slot]) - 1] = moved;
    this.entries.pop();
    this.free(slot);
    if (entry.previous) entry.previous.next = entry.next;
    else this.first = entry.next;
    if (entry.next) entry.next.previous = entry.previous;
    else this.last = entry.previous;
    entry.removed = true;
    this.sought = undefined;
  }

  clear(): void {
    for (let entry = this.first; entry; entry = entry.next) entry.removed = true;
    this.entries = [];
    this.slots = freeSlots(FEWEST_SLOTS);
    this.first = this.last = this.sought = undefined;
  }

  /** The entry that follows one, even a removed one. So a loop may change the table. */
  after(entry: Entry | undefined): Entry | undefined {
    while (entry?.removed) entry = entry.previous;
    return entry ? entry.next : this.first;
  }

  private isSame(a: Bytes, b: Bytes): boolean {
    return a === b || (this.ignoreCase && compareIgnoringCase(a, b) === 0);
  }

  private append(key: Bytes, hash: number, value: Variant): void {
    if (this.size * 4 >= this.slots.length) this.grow();
    const previous = this.last;
    const entry = { key, hash, value, removed: false, previous, next: undefined };
    this.occupy(this.entries.push(entry), hash);
    if (previous) previous.next = entry;
    else this.first = entry;
    this.last = this.sought = entry;
  }

  private slotOf(entry: Entry): number {
    const { slots } = this;
    const mask = slots.length - 2;
    let at = entry.hash & mask;
    while (this.entries[slots[at] - 1] !== entry) at = at + 2 & mask;
    return at;
  }

  private occupy(number: number, hash: number): void {
    const { slots } = this;
    const mask = slots.length - 2;
    let at = hash & mask;
    while (slots[at] !== 0) at = at + 2 & mask;
    slots[at] = number;
    slots[at + 1] = hash;
  }

  /** The keys after a slot may have passed over it, so they are placed again. */
  private free(slot: number): void {
    const { slots } = this;
    const mask = slots.length - 2;
    slots[slot] = 0;
    for (let at = slot + 2 & mask, number; (number = slots[at]) !== 0; at = at + 2 & mask) {
      slots[at] = 0;
      this.occupy(number, slots[at + 1]);
    }
  }

  private grow(): void {
    const old = this.slots;
    this.slots = freeSlots(old.length);
    for (let at = 0; at < old.length; at += 2) if (old[at] !== 0) this.occupy(old[at], old[at + 1]);
  }
}
