import type { Bytes } from "../../os/bytes.ts";
import { type GbClass, GbObject, NativeClass } from "../../runtime/classes.ts";
import { GbError } from "../../runtime/errors.ts";
import type { Variant } from "../../runtime/types.ts";
import { type GbArray, stringArray } from "../arrays/array.ts";
import { CompareMode } from "../comparing/compare.ts";
import { type Entry, Table } from "./table.ts";

export function checkKey(key: Bytes): Bytes {
  if (key === "") throw new GbError("Void key", 64);
  return key;
}

/** Values by string key, in the order in which the keys were added. */
export class Collection extends GbObject {
  readonly #table: Table;
  /** The entry that `Key` names: the last one read or enumerated. */
  #current: Entry | undefined;
  Default: Variant = null;

  /** The mode is `gb.Binary` or `gb.IgnoreCase`. */
  constructor(readonly mode: number = CompareMode.Binary) {
    super();
    this.#table = new Table((mode & CompareMode.IgnoreCase) !== 0);
  }

  override get gbClass(): GbClass {
    return COLLECTION;
  }

  get Count(): number {
    return this.#table.size;
  }

  get Length(): number {
    return this.#table.size;
  }

  get Empty(): boolean {
    return this.#table.size === 0;
  }

  get First(): Bytes {
    return this.#table.first?.key ?? "";
  }

  get Last(): Bytes {
    return this.#table.last?.key ?? "";
  }

  get Key(): Bytes {
    return this.#current?.removed === false ? this.#current.key : "";
  }

  set Key(key: Bytes) {
    this.#current = this.#table.find(key);
  }

  get Keys(): GbArray {
    const keys: Bytes[] = [];
    for (let entry = this.#table.first; entry; entry = entry.next) keys.push(entry.key);
    return stringArray(keys);
  }

  Exist(key: Bytes): boolean {
    return this.#table.find(key) !== undefined;
  }

  _get(key: Bytes): Variant {
    const entry = this.#current = this.#table.find(key);
    return entry === undefined ? this.Default : entry.value;
  }

  /** Null removes the key. */
  _put(value: Variant, key: Bytes): void {
    if (value !== null && value !== "") this.store(value, checkKey(key));
    else this.#table.delete(checkKey(key));
  }

  /** Once a default is set, this stores even Null. */
  Add(value: Variant, key: Bytes): void {
    if (this.Default !== null) this.store(value, checkKey(key));
    else Collection.prototype._put.call(this, value, key);
  }

  Remove(key: Bytes): void {
    this.#table.delete(checkKey(key));
  }

  Clear(): void {
    this.#table.clear();
  }

  Copy(): Collection {
    return this.copyInto(new Collection(this.mode));
  }

  /** Sets any key to any value, even the empty one and Null. */
  store(value: Variant, key: Bytes): void {
    this.#table.set(key, value);
  }

  /** The same for a key that is known to be missing. */
  storeNew(value: Variant, key: Bytes): void {
    this.#table.append(key, value);
  }

  override containedObjects(): Variant[] {
    return Array.from(this.entries(), ([, value]) => value);
  }

  *entries(): Generator<[Bytes, Variant]> {
    const table = this.#table;
    for (let entry = table.first; entry; entry = table.after(entry)) yield [entry.key, entry.value];
  }

  /** Not a generator, which V8 runs several times as slowly. */
  [Symbol.iterator](): Iterator<Variant> {
    let entry: Entry | undefined;
    let done = false;
    return {
      next: () => {
        const next = done ? undefined : this.#table.after(entry);
        done = next === undefined;
        if (next !== undefined) this.#current = entry = next;
        return { done, value: next?.value } as IteratorResult<Variant>;
      },
    };
  }

  /** Leaves `Key` alone. */
  forEach(visit: (key: Bytes, value: Variant) => void): void {
    const table = this.#table;
    for (let entry = table.first; entry; entry = table.after(entry)) visit(entry.key, entry.value);
  }

  protected copyInto<C extends Collection>(copy: C): C {
    this.forEach((key, value) => copy.store(value, key));
    return copy;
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
