import type { Bytes } from "../../os/bytes.ts";
import { zeros } from "../../os/typed_arrays.ts";
import type { Variant } from "../../runtime/types.ts";
import { compareIgnoringCase } from "../comparing/compare.ts";

export interface Entry {
  readonly key: Bytes;
  hash: number;
  value: Variant;
  removed: boolean;
  /** The neighbours in the order of insertion. */
  previous: Entry | undefined;
  next: Entry | undefined;
}

const FEWEST_SLOTS = 32;

/** So many searches cost less than making an index, and most records get no more. */
const UNINDEXED_SEARCHES = 8;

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

function isSame(a: Bytes, b: Bytes, ignoreCase: boolean): boolean {
  return a.length === b.length && (a === b || (ignoreCase && compareIgnoringCase(a, b) === 0));
}

/**
 * A hash table of entries. A `Map` is slower for keys that have just been computed, because V8
 * leaves compiled code to hash each new string.
 */
class Index {
  /** In no particular order. */
  private readonly entries: Entry[] = [];
  /** At least half are free. A key lies in the first free one from where its hash points. */
  private slots = freeSlots(FEWEST_SLOTS);
  /** The last search, which `If c.Exist(k) Then c[k] += 1` would otherwise make three times. */
  private soughtKey: Bytes = "";
  private soughtHash = 0;
  private sought: Entry | undefined = undefined;

  constructor(private readonly ignoreCase: boolean) {
    seed ||= Math.random() * 2 ** 30 | 1;
  }

  find(key: Bytes): Entry | undefined {
    return key === this.soughtKey ? this.sought : this.search(key);
  }

  private search(key: Bytes): Entry | undefined {
    const { slots, ignoreCase } = this;
    const mask = slots.length - 2;
    const hash = this.soughtHash = hashOf(key, ignoreCase ? 0x20 : 0);
    this.soughtKey = key;
    for (let at = hash & mask; slots[at] !== 0; at = at + 2 & mask) {
      if (slots[at + 1] !== hash) continue;
      const entry = this.entries[slots[at] - 1];
      if (isSame(entry.key, key, ignoreCase)) return this.sought = entry;
    }
    return this.sought = undefined;
  }

  /** Its key is not there yet. */
  add(entry: Entry): void {
    this.find(entry.key);
    if (this.entries.length * 4 >= this.slots.length) this.grow();
    this.occupy(this.entries.push(this.sought = entry), entry.hash = this.soughtHash);
  }

  /** It is the one that was last found. */
  remove(entry: Entry): void {
    const slot = this.slotOf(entry);
    const moved = this.entries[this.entries.length - 1];
    this.entries[(this.slots[this.slotOf(moved)] = this.slots[slot]) - 1] = moved;
    this.entries.pop();
    this.free(slot);
    this.sought = undefined;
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

/** Keys and their values, in the order of insertion. */
export class Table {
  first: Entry | undefined = undefined;
  last: Entry | undefined = undefined;
  size = 0;
  private index: Index | undefined = undefined;
  private searches = 0;

  constructor(private readonly ignoreCase: boolean) {}

  find(key: Bytes): Entry | undefined {
    return this.index === undefined ? this.findWithoutIndex(key) : this.index.find(key);
  }

  set(key: Bytes, value: Variant): void {
    const known = this.find(key);
    if (known !== undefined) known.value = value;
    else this.append(key, value);
  }

  /** The key is not there yet. */
  append(key: Bytes, value: Variant): void {
    const previous = this.last;
    const entry = { key, hash: 0, value, removed: false, previous, next: undefined };
    this.index?.add(entry);
    if (previous) previous.next = entry;
    else this.first = entry;
    this.last = entry;
    this.size++;
  }

  delete(key: Bytes): void {
    const entry = this.find(key);
    if (entry === undefined) return;
    this.index?.remove(entry);
    if (entry.previous) entry.previous.next = entry.next;
    else this.first = entry.next;
    if (entry.next) entry.next.previous = entry.previous;
    else this.last = entry.previous;
    entry.removed = true;
    this.size--;
  }

  clear(): void {
    for (let entry = this.first; entry; entry = entry.next) entry.removed = true;
    this.first = this.last = this.index = undefined;
    this.size = this.searches = 0;
  }

  /** The entry that follows one, even a removed one. So a loop may change the table. */
  after(entry: Entry | undefined): Entry | undefined {
    while (entry?.removed) entry = entry.previous;
    return entry ? entry.next : this.first;
  }

  private findWithoutIndex(key: Bytes): Entry | undefined {
    let entry = this.first;
    if (this.searches++ < UNINDEXED_SEARCHES) {
      while (entry && !isSame(entry.key, key, this.ignoreCase)) entry = entry.next;
      return entry;
    }
    const index = this.index = new Index(this.ignoreCase);
    for (; entry; entry = entry.next) index.add(entry);
    return index.find(key);
  }
}
