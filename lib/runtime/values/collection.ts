import { type Bytes, lowerCase } from "../../os/bytes.ts";
import { type GbClass, GbObject, NativeClass } from "../classes.ts";
import { GbError } from "../errors.ts";
import type { Variant } from "../types.ts";
import { type GbArray, stringArray } from "./array.ts";
import { outOfMemory } from "./array_storage.ts";
import { CompareMode } from "./compare.ts";

/** The most that a `Map` holds. */
const MOST_ENTRIES = 2 ** 24;

/** Entries are linked in their order, so that `First` and `Last` cost nothing. */
interface Entry {
  readonly key: Bytes;
  value: Variant;
  previous: Entry | undefined;
  next: Entry | undefined;
}

function checkKey(key: Bytes): void {
  if (key === "") throw new GbError("Void key", 64);
}

/** Values by string key, in the order in which the keys were added. */
export class Collection extends GbObject {
  readonly #entries = new Map<Bytes, Entry>();
  readonly #ignoreCase: boolean;
  #first: Entry | undefined;
  #last: Entry | undefined;
  /** The entry that `Key` names: the last one read or enumerated. */
  #current: Entry | undefined;
  /** The last search, which `If c.Exist(k) Then c[k] += 1` would otherwise make three times. */
  #soughtKey: Bytes = "";
  #sought: Entry | undefined;
  Default: Variant = null;

  constructor(mode: number = CompareMode.Binary) {
    super();
    this.#ignoreCase = (mode & CompareMode.IgnoreCase) !== 0;
  }

  override get gbClass(): GbClass {
    return COLLECTION;
  }

  /** What `New Collection` was given: `gb.Binary` or `gb.IgnoreCase`. */
  get mode(): number {
    return this.#ignoreCase ? CompareMode.IgnoreCase : CompareMode.Binary;
  }

  get Count(): number {
    return this.#entries.size;
  }

  get Length(): number {
    return this.#entries.size;
  }

  get Empty(): boolean {
    return this.#entries.size === 0;
  }

  get First(): Bytes {
    return this.#first?.key ?? "";
  }

  get Last(): Bytes {
    return this.#last?.key ?? "";
  }

  get Key(): Bytes {
    return this.#current?.key ?? "";
  }

  set Key(key: Bytes) {
    this.#current = this.#find(key);
  }

  get Keys(): GbArray {
    return stringArray(Array.from(this.#entries.values(), (entry) => entry.key));
  }

  Exist(key: Bytes): boolean {
    return this.#find(key) !== undefined;
  }

  _get(key: Bytes): Variant {
    const entry = this.#current = this.#find(key);
    return entry === undefined ? this.Default : entry.value;
  }

  /** Null removes the key, unless a default has been set. */
  _put(value: Variant, key: Bytes): void {
    if ((value === null || value === "") && this.Default === null) this.#remove(key);
    else this.store(value, key);
  }

  Add(value: Variant, key: Bytes): void {
    Collection.prototype._put.call(this, value, key);
  }

  Remove(key: Bytes): void {
    this.#remove(key);
  }

  Clear(): void {
    this.#entries.clear();
    this.#first =
      this.#last =
      this.#current =
      this.#sought =
        undefined;
  }

  Copy(): Collection {
    return this.copyInto(new Collection(this.mode));
  }

  /** Sets a key to any value, Null too. */
  store(value: Variant, key: Bytes): void {
    const entry = this.#find(key);
    if (entry === undefined) this.#append(value, key);
    else entry.value = value;
  }

  *entries(): Generator<[Bytes, Variant]> {
    for (const { key, value } of this.#entries.values()) yield [key, value];
  }

  *[Symbol.iterator](): Generator<Variant> {
    for (const entry of this.#entries.values()) yield (this.#current = entry).value;
  }

  protected copyInto<C extends Collection>(copy: C): C {
    for (const { key, value } of this.#entries.values()) copy.store(value, key);
    return copy;
  }

  #fold(key: Bytes): Bytes {
    return this.#ignoreCase ? lowerCase(key) : key;
  }

  #find(key: Bytes): Entry | undefined {
    if (key === this.#soughtKey) return this.#sought;
    this.#soughtKey = key;
    return this.#sought = this.#entries.get(this.#fold(key));
  }

  /** Follows a `#find` of the same key. */
  #append(value: Variant, key: Bytes): void {
    checkKey(key);
    if (this.#entries.size >= MOST_ENTRIES) outOfMemory();
    const entry: Entry = { key, value, previous: this.#last, next: undefined };
    this.#entries.set(this.#fold(key), entry);
    if (this.#last) this.#last.next = entry;
    else this.#first = entry;
    this.#last = this.#sought = entry;
  }

  #remove(key: Bytes): void {
    checkKey(key);
    const entry = this.#find(key);
    if (!entry) return;
    this.#entries.delete(this.#fold(key));
    if (entry.previous) entry.previous.next = entry.next;
    else this.#first = entry.next;
    if (entry.next) entry.next.previous = entry.previous;
    else this.#last = entry.previous;
    if (this.#current === entry) this.#current = undefined;
    this.#sought = undefined;
  }
}

export const COLLECTION: NativeClass = new NativeClass({
  name: "Collection",
  help: "Values by string key, in the order of insertion. Storing Null removes a key.",
  members: [
    "_new(Optional Mode As Integer)",
    "_get(Key As String) As Variant",
    "_put(Value As Variant, Key As String)",
    "_next() As Variant",
    "Add(Value As Variant, Key As String)",
    "Clear()",
    "Copy() As Collection",
    "Exist(Key As String) As Boolean",
    "Remove(Key As String)",
    "Default As Variant",
    "Key As String",
    "Read Count As Integer",
    "Read Empty As Boolean",
    "Read First As String",
    "Read Keys As String[]",
    "Read Last As String",
    "Read Length As Integer",
  ],
  create: (mode?: number) => new Collection(mode),
  instances: Collection,
});
