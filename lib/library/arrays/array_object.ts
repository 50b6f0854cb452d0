// What an array does.
import { type Bytes, fromBuffer, toBuffer } from "../../os/bytes.ts";
import { type GbClass, GbObject, NativeClass } from "../../runtime/classes.ts";
import { toInteger } from "../../runtime/convert.ts";
import {
  badArgument,
  badDimensions,
  GbError,
  nullObject,
  outOfBounds,
} from "../../runtime/errors.ts";
import { longFrom } from "../../runtime/long.ts";
import {
  isObjectType,
  type Long,
  type Type,
  typeCode,
  type Value,
  type Variant,
} from "../../runtime/types.ts";
import type { ArrayClass } from "./array.ts";
import * as storage from "./array_storage.ts";
import { CompareMode } from "../comparing/compare.ts";
import { random } from "../numbers/random.ts";
import { bisect, itemComparison, orderOf, sorted } from "../comparing/sorting.ts";
import { fieldAt, join } from "../text/split.ts";

/** What `Read` and `Write` use of a `Stream`. */
interface ByteStream {
  readonly channel: { readExactly(size: number): Bytes };
  write(bytes: Bytes): void;
}

/** Arrays of every type share this class, so that code which handles them stays monomorphic. */
export class GbArray extends GbObject {
  /** Null for a plain list. A read-only list has one bound, which sends writes through `_put`. */
  bounds: number[] | null = null;
  #readOnly = false;

  constructor(
    /** Not the same as `gbClass` in a class that inherits an array class. */
    readonly arrayClass: ArrayClass,
    /** `data`, but the items of a `line` that have not been read are still their places in it. */
    public stored: storage.Storage,
    public count: number,
    private line?: Bytes,
  ) {
    super();
  }

  override get gbClass(): GbClass {
    return this.arrayClass;
  }

  get data(): storage.Storage {
    if (this.line !== undefined) this.cutLine();
    return this.stored;
  }

  set data(data: storage.Storage) {
    this.stored = data;
    this.line = undefined;
  }

  get element(): Type {
    return this.arrayClass.element;
  }

  get Count(): number {
    return this.count;
  }

  get Length(): number {
    return this.count;
  }

  get Max(): number {
    return this.count - 1;
  }

  get Empty(): boolean {
    return this.count === 0;
  }

  get Dim(): number {
    return this.bounds?.length ?? 1;
  }

  get Bounds(): Bounds {
    return new Bounds(this.bounds ?? [this.count]);
  }

  get Type(): number {
    return typeCode(this.element);
  }

  get Data(): Long {
    const bytes = storage.addressable(this.data, this.element);
    return longFrom(Deno.UnsafePointer.value(Deno.UnsafePointer.of(bytes)));
  }

  get ReadOnly(): boolean {
    return this.#readOnly;
  }

  set ReadOnly(readOnly: boolean) {
    if (readOnly) this.bounds ??= [this.count];
    else this.checkWritable();
    this.#readOnly = readOnly;
  }

  get First(): Value {
    return this.count > 0 ? this.at(0) : outOfBounds();
  }

  set First(value: Value) {
    this.store(this.count > 0 ? 0 : outOfBounds(), value);
  }

  get Last(): Value {
    return this.count > 0 ? this.at(this.count - 1) : outOfBounds();
  }

  set Last(value: Value) {
    this.store(this.count > 0 ? this.count - 1 : outOfBounds(), value);
  }

  /** The item at a place in `data`, unchecked. */
  at(place: number): Value {
    if (this.line !== undefined) return this.stringAt(place);
    return this.arrayClass.holdsBooleans ? this.stored[place] !== 0 : this.stored[place];
  }

  /** The same in a `String[]`. */
  stringAt(place: number): Bytes {
    const item = this.stored[place] as Bytes | number;
    return typeof item === "number" ? this.stored[place] = fieldAt(this.line!, item) : item;
  }

  /** A new list of the items. */
  items(): Value[] {
    if (Array.isArray(this.data)) return this.data.slice();
    const items: Value[] = [];
    for (let i = 0; i < this.count; i++) items.push(this.at(i));
    return items;
  }

  [Symbol.iterator](): Iterator<Value> {
    let i = 0;
    return {
      next: () =>
        i < this.count ? { done: false, value: this.at(i++) } : { done: true, value: null },
    };
  }

  _get(index: number, ...others: Variant[]): Value {
    return this.at(this.placeOf(index, others));
  }

  _put(value: Value, index: number, ...others: Variant[]): void {
    this.store(this.placeOf(index, others), value);
  }

  Push(value: Value): void {
    const { data, count } = this;
    if (this.bounds !== null || count >= storage.LONGEST_LIST) this.setCount(count + 1);
    else {
      if (count === data.length && !Array.isArray(data)) this.setCount(count + 1);
      this.count = count + 1;
    }
    this.data[count] = value;
  }

  Add(value: Value, index = -1): void {
    if (index < 0 || index >= this.count) return GbArray.prototype.Push.call(this, value);
    this.openGap(index, 1);
    this.data[index] = value;
  }

  Insert(other: GbArray | null, position = -1): this {
    const { data, count } = (other ?? nullObject()).slice(0, other!.count);
    const start = position < 0 ? this.count : Math.min(position, this.count);
    this.openGap(start, count);
    for (let i = 0; i < count; i++) this.data[start + i] = data[i];
    return this;
  }

  Pop(): Value {
    if (this.count === 0) badArgument();
    const last = this.at(this.count - 1);
    this.setCount(this.count - 1);
    return last;
  }

  Remove(start: number, length = 1): void {
    this.checkOneDimension();
    this.closeGap(start, this.endOf(start, length));
  }

  Extract(start: number, length = 1): GbArray {
    this.checkOneDimension();
    const part = this.slice(start, this.endOf(start, length));
    this.closeGap(start, start + part.count);
    return part;
  }

  Delete(start: number, length?: number): GbArray {
    return GbArray.prototype.Extract.call(this, start, length);
  }

  Copy(start?: number, length?: number): GbArray {
    if (start === undefined) return this.shaped(this.slice(0, this.count));
    this.checkOneDimension();
    return this.slice(start, this.endOf(start, length ?? 1));
  }

  Clear(): void {
    this.checkWritable();
    if (this.bounds === null) this.count = 0;
    this.data = storage.allocate(this.element, this.count);
  }

  Resize(size: number): void {
    this.setCount(size < 0 ? badArgument() : size);
  }

  Fill(value: Value, start = 0, length: number = this.count): void {
    this.data.fill(value as number, start, this.endOf(start, length));
  }

  Reverse(): this {
    storage.inUse(this.data, this.count).reverse();
    return this;
  }

  Shuffle(): void {
    this.checkWritable();
    const { data } = this;
    for (let i = this.count - 1; i > 0; i--) {
      const j = Math.floor(random() * (i + 1));
      [data[i], data[j]] = [data[j], data[i]];
    }
  }

  Sort(mode = 0): this {
    const data = storage.inUse(this.data, this.count);
    if (this.element === "String") {
      return GbArray.prototype.SortUsing.call(this, this, mode) as this;
    }
    if (Array.isArray(data)) return this.arrange(sorted(data, itemComparison(this.element, mode)));
    data.sort();
    if (mode & CompareMode.Descent) data.reverse();
    return this;
  }

  SortUsing(order: GbArray | null, mode = 0): this {
    const { count, element } = order ?? nullObject();
    if (order !== this) order!.checkOneDimension();
    if (count < this.count) outOfBounds();
    const items = this.items();
    const keys = order === this && element === "String" ? items : order!.slice(0, this.count).data;
    const places = orderOf(Array.isArray(keys) ? keys : [...keys], element, mode);
    return this.arrange(items, places);
  }

  /** An array of strings takes a mode and then a start; any other takes a start. */
  Find(value: Value, ...options: (number | undefined)[]): number {
    return this.search(value, options, false);
  }

  FindSorted(value: Value, ...options: (number | undefined)[]): number {
    return this.search(value, options, true);
  }

  Exist(value: Value, mode?: number): boolean {
    return this.search(value, [mode], false) >= 0;
  }

  ExistSorted(value: Value, mode?: number): boolean {
    return this.search(value, [mode], true) >= 0;
  }

  FindByRef(value: Value, start = 0): number {
    return (this.data as Value[]).indexOf(value, Math.max(start, 0));
  }

  ExistByRef(value: Value): boolean {
    return (this.data as Value[]).includes(value);
  }

  FindByRefSorted(value: Value, start?: number): number {
    return this.FindByRef(value, start);
  }

  ExistByRefSorted(value: Value): boolean {
    return this.ExistByRef(value);
  }

  Join(separator: Bytes = ",", escape: Bytes = ""): Bytes {
    return join(this.data as Bytes[], separator, escape);
  }

  /** Without a length, the text ends at the first zero. */
  ToString(start = 0, length = -1): Bytes {
    const rest = (this.data as Uint8Array).subarray(start < 0 ? outOfBounds() : start, this.count);
    const end = length < 0 ? rest.indexOf(0) : length;
    return fromBuffer(end < 0 ? rest : rest.subarray(0, end));
  }

  override containedObjects(): Value[] {
    return this.element === "Variant" || isObjectType(this.element) ? this.items() : [];
  }

  Read(stream: ByteStream | null, start = 0, length: number = this.count): void {
    const size = (this.endOf(start, length) - start) * storage.itemSize(this.data);
    const bytes = toBuffer((stream ?? nullObject()).channel.readExactly(size));
    storage.setBytes(this.data, start, bytes);
  }

  Write(stream: ByteStream | null, start = 0, length: number = this.count): void {
    const bytes = storage.bytesOf(this.data, start, this.endOf(start, length));
    (stream ?? nullObject()).write(fromBuffer(bytes));
  }

  /** Gives another array of the same size this one's dimensions. */
  shaped(other: GbArray): GbArray {
    if (this.Dim > 1) other.bounds = this.bounds;
    return other;
  }

  private cutLine(): void {
    for (let i = 0; i < this.count; i++) this.stringAt(i);
    this.line = undefined;
  }

  private checkWritable(): void {
    if (this.#readOnly) throw new GbError("Read-only array", 65);
  }

  private checkOneDimension(): void {
    if (this.Dim > 1) throw new GbError("Multidimensional array", 74);
  }

  private store(place: number, value: Value): void {
    this.checkWritable();
    this.data[place] = value;
  }

  private placeOf(index: number, others: Variant[]): number {
    const { bounds } = this;
    if (others.length >= this.Dim) badDimensions();
    if (bounds === null) return index >>> 0 < this.count ? index : outOfBounds();
    if (index >>> 0 >= bounds[0] || others.length < bounds.length - 1) outOfBounds();
    let place = index;
    for (let i = 1; i < bounds.length; i++) {
      const next = toInteger(others[i - 1]);
      place = place * bounds[i] + (next >>> 0 < bounds[i] ? next : outOfBounds());
    }
    return place;
  }

  /** Where a range ends. A length of -1 reaches the end, and a range that starts there is empty. */
  private endOf(start: number, length: number): number {
    const end = length === -1 || start === this.count ? this.count : start + length;
    return start < 0 || end < start || end > this.count ? outOfBounds() : end;
  }

  private slice(start: number, end: number): GbArray {
    const data = storage.copyOf(this.data, start, end, this.element);
    return new GbArray(this.arrayClass, data, end - start);
  }

  private setCount(count: number): void {
    this.checkOneDimension();
    this.data = storage.resized(this.data, this.count, count, this.element);
    this.count = count;
    if (this.bounds !== null) this.bounds = [count];
  }

  private openGap(start: number, length: number): void {
    this.setCount(this.count + length);
    storage.move(this.data, start + length, start, this.count - length);
  }

  private closeGap(start: number, end: number): void {
    const count = this.count - (end - start);
    storage.close(this.data, start, end, this.count);
    this.setCount(count);
  }

  /** A `_compare` may have shortened the array while it was being sorted. */
  private arrange(items: Value[], places?: ArrayLike<number>): this {
    const { data } = this;
    for (let i = Math.min(items.length, this.count) - 1; i >= 0; i--) {
      data[i] = items[places ? places[i] : i];
    }
    return this;
  }

  private search(value: Value, options: (number | undefined)[], isSorted: boolean): number {
    const { element, count } = this;
    const [mode = 0, from = 0] = element === "String" ? options : [0, options[0]];
    const start = Math.max(from, 0);
    const sought = this.arrayClass.holdsBooleans ? Number(value) : value;
    if (!isSorted && mode === 0 && this.arrayClass.holdsScalars) {
      return (storage.inUse(this.data, count) as Value[]).indexOf(sought, start);
    }
    const comparison = itemComparison(element, mode & ~CompareMode.Descent);
    if (isSorted) {
      return start >= count ? -1 : bisect(start, count, (i) => comparison(this.data[i], sought));
    }
    for (let i = start; i < this.count; i++) if (comparison(this.data[i], sought) === 0) return i;
    return -1;
  }
}

class Bounds extends GbObject {
  constructor(private readonly sizes: readonly number[]) {
    super();
  }

  override get gbClass(): GbClass {
    return BOUNDS;
  }

  get Count(): number {
    return this.sizes.length;
  }

  _get(dimension: number): number {
    return this.sizes[dimension] ?? outOfBounds();
  }
}

export const BOUNDS: NativeClass = new NativeClass({
  name: ".Array.Bounds",
  members: ["_get(Dimension As Integer) As Integer", "Read Count As Integer"],
});
