import type { Bytes } from "../../os/bytes.ts";
import type { Variant } from "../types.ts";
import { compareIgnoringCase } from "./compare.ts";

export interface Entry {
  readonly key: Bytes;
  readonly hash: number;
  value: Variant;
  removed: boolean;
  /** The next entry in the same bucket. */
  sibling: Entry | undefined;
  /** The neighbours in the order of insertion. */
  previous: Entry | undefined;
  next: Entry | undefined;
}

const FEWEST_BUCKETS = 8;

/** Past this, V8 would make the list of buckets a dictionary. */
const MOST_BUCKETS = 2 ** 24;

/** Differs from run to run, so that no input can be made to fall into one bucket. */
let seed = 0;

/** FNV-1a, cut to a small integer. `fold` holds the bits that are to make no difference. */
function hashOf(key: Bytes, fold: number): number {
  let hash = seed;
  for (let i = 0; i < key.length; i++) {
    hash = Math.imul(hash ^ (key.charCodeAt(i) | fold), 16777619);
  }
  return (hash ^ hash >>> 15) & 0x3fff_ffff;
}

function emptyBuckets(count: number): (Entry | undefined)[] {
  return new Array(count).fill(undefined);
}

/**
 * A hash table that keeps its keys in order. A `Map` is slower for keys that have just been
 * computed, because V8 leaves compiled code to hash each new string.
 */
export class Table {
  size = 0;
  first: Entry | undefined = undefined;
  last: Entry | undefined = undefined;
  private buckets = emptyBuckets(FEWEST_BUCKETS);
  /** The last search, which `If c.Exist(k) Then c[k] += 1` would otherwise make three times. */
  private soughtKey: Bytes = "";
  private soughtHash = 0;
  private sought: Entry | undefined = undefined;

  constructor(readonly ignoreCase: boolean) {
    seed ||= Math.random() * 2 ** 30 | 1;
  }

  find(key: Bytes): Entry | undefined {
    if (key === this.soughtKey) return this.sought;
    const hash = hashOf(key, this.ignoreCase ? 0x20 : 0);
    let entry = this.buckets[hash & (this.buckets.length - 1)];
    while (entry !== undefined && !(entry.hash === hash && this.isSame(entry.key, key))) {
      entry = entry.sibling;
    }
    this.soughtKey = key;
    this.soughtHash = hash;
    return this.sought = entry;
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
    const bucket = entry.hash & (this.buckets.length - 1);
    let before = this.buckets[bucket]!;
    if (before === entry) this.buckets[bucket] = entry.sibling;
    else {
      while (before.sibling !== entry) before = before.sibling!;
      before.sibling = entry.sibling;
    }
    if (entry.previous) entry.previous.next = entry.next;
    else this.first = entry.next;
    if (entry.next) entry.next.previous = entry.previous;
    else this.last = entry.previous;
    entry.removed = true;
    this.sought = undefined;
    this.size--;
  }

  clear(): void {
    for (let entry = this.first; entry; entry = entry.next) entry.removed = true;
    this.buckets = emptyBuckets(FEWEST_BUCKETS);
    this.first = this.last = this.sought = undefined;
    this.size = 0;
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
    if (this.size === this.buckets.length && this.size < MOST_BUCKETS) this.grow();
    const previous = this.last;
    const entry = {
      key,
      hash,
      value,
      removed: false,
      sibling: undefined,
      previous,
      next: undefined,
    };
    this.putInBucket(entry);
    if (previous) previous.next = entry;
    else this.first = entry;
    this.last = this.sought = entry;
    this.size++;
  }

  private putInBucket(entry: Entry): void {
    const bucket = entry.hash & (this.buckets.length - 1);
    entry.sibling = this.buckets[bucket];
    this.buckets[bucket] = entry;
  }

  private grow(): void {
    this.buckets = emptyBuckets(Math.min(this.buckets.length * 4, MOST_BUCKETS));
    for (let entry = this.first; entry; entry = entry.next) this.putInBucket(entry);
  }
}
