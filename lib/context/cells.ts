import { type Bytes, copyInto, fromBuffer } from "../os/bytes.ts";
import { statDescriptor } from "../os/files.ts";
import { allocate, mapFile, type Mapping } from "../os/mapping.ts";
import { longFrom } from "../runtime/long.ts";
import type { Value } from "../runtime/types.ts";
import { Bell, Ledger } from "./header.ts";
import { truncationsSurvived } from "../os/shared_files/truncation.ts";

/*
 * A variable's cell is 128 bytes of a file that every shell maps:
 *
 *   0  int32    an Integer
 *   4  int32    the gate
 *   8  8 bytes  any other number, or a Boolean; for an Integer, its sealed form and whether it is so
 *  16  float64  the stamp of the row that this cell continues; with any other it means nothing
 *  24  float64  the time of the last change
 *  32  int32    the length of the tail
 *  36  92 bytes the tail: what has been appended to a String since its row was written
 *
 * In the place of cell 0 is the header, which header.ts describes.
 */
const CELL_SIZE = 128;
const INTEGER = 0;
const GATE = 4;
const NUMBER = 8;
const SEALED_AS = 8;
const IS_SEALED = 12;
const STAMP = 16;
const CHANGED = 24;
const TAIL_LENGTH = 32;
const TAIL = 36;
const TAIL_CAPACITY = CELL_SIZE - TAIL;

/** The file grows by pages and is mapped by segments, which never move, so pointers last. */
const PAGE = 4096;
const SEGMENT = 1 << 20;

/** Keeps a gate's state among the integers that V8 holds without allocating. */
const STATE_MASK = 0x3fff_ffff;

/** Sealing flips this bit. */
const SIGN = 1 << 31;

/** How many changes that follow a quick run of them may keep its time. */
const MOST_UNTIMED = 63;

const NUMBER_TYPES = new Set(["Boolean", "Byte", "Short", "Integer", "Long", "Single", "Float"]);

/** Whether values of a type live in cells. */
export function livesInCell(type: Bytes): boolean {
  return NUMBER_TYPES.has(type);
}

/**
 * A counter that tells readers whether what they remember still holds. Only the holder of the
 * write lock changes it, and closes it meanwhile. Nobody waits at a closed gate, whose writer may
 * be dead: readers ask the database, and the next writer opens it.
 */
export class Gate {
  constructor(private readonly words: Int32Array, private readonly index: number) {}

  static isOpen(state: number): boolean {
    return (state & 1) === 0;
  }

  get state(): number {
    return Atomics.load(this.words, this.index);
  }

  close(): void {
    Atomics.or(this.words, this.index, 1);
  }

  /** Makes all that readers remember out of date. The gate is left closed. */
  advance(): void {
    Atomics.store(this.words, this.index, ((this.state + 2) & STATE_MASK) | 1);
  }

  open(): void {
    Atomics.and(this.words, this.index, ~1);
  }
}

/** A mapping, seen as each kind of word. */
class Segment {
  readonly address: number;
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  readonly longs: BigInt64Array;
  readonly floats: Float64Array;

  constructor({ address, buffer }: Mapping) {
    this.address = address;
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.longs = new BigInt64Array(buffer);
    this.floats = new Float64Array(buffer);
  }
}

/** Where 64-bit words are put together and taken apart, because `Atomics` moves only integers. */
const scratch = new Segment({ address: 0, buffer: new ArrayBuffer(8) });

export class Cell {
  readonly gate: Gate;
  #untimed = 0;

  constructor(
    readonly index: number,
    readonly writable: boolean,
    private readonly memory: Segment,
    private readonly offset: number,
  ) {
    this.gate = new Gate(memory.words, (offset + GATE) >> 2);
  }

  get stamp(): number {
    this.#load(STAMP);
    return scratch.floats[0];
  }

  get changed(): number {
    return this.memory.floats[(this.offset + CHANGED) >> 3];
  }

  get integer(): number {
    const word = this.#word(INTEGER);
    return this.#word(IS_SEALED) !== 0 && word === this.#word(SEALED_AS) ? word ^ SIGN : word;
  }

  addressOf(type: Bytes): number {
    return this.memory.address + this.offset + (type === "Integer" ? INTEGER : NUMBER);
  }

  /** The number, a String's tail, or nothing for a type of which a cell holds no part. */
  read(type: Bytes): Value | undefined {
    if (type === "Integer") return this.integer;
    if (type === "String") return this.#tail();
    this.#load(NUMBER);
    switch (type) {
      case "Float":
        return scratch.floats[0];
      case "Long":
        return longFrom(scratch.longs[0]);
      case "Boolean":
        return scratch.bytes[0] !== 0;
      case "Byte":
        return scratch.bytes[0];
      case "Short":
        return scratch.words[0] << 16 >> 16;
      case "Single":
        return new Float32Array(scratch.bytes.buffer)[0];
    }
  }

  /** Stores a number in one step, which a crash cannot split. */
  write(type: Bytes, value: Value): void {
    if (type === "Integer") this.#setWord(INTEGER, value as number);
    else {
      if (type === "Float") scratch.floats[0] = value as number;
      else if (type === "Single") new Float32Array(scratch.bytes.buffer)[0] = value as number;
      else if (type === "Boolean") scratch.longs[0] = value ? -1n : 0n;
      else scratch.longs[0] = BigInt(value as number | bigint);
      this.#store(NUMBER);
    }
    this.#touch(Date.now());
  }

  /**
   * Sets the Integer, or adds to it, without a lock. It is refused if the gate is not in `state`, or
   * the sum is no Integer. The gate may move just before the swap, which is then late.
   */
  changeInteger(state: number, operand: number, adds: boolean): "done" | "late" | "refused" {
    // This calls nothing of ours, because a short loop ends before V8 has inlined it all.
    const { words } = this.memory;
    const at = this.offset >> 2;
    for (;;) {
      // The gate is read after this, so that it cannot be a sealed value.
      const from = Atomics.load(words, at);
      const to = adds ? from + operand : operand;
      if (words[at + 1] !== state || (to | 0) !== to) return "refused";
      if (Atomics.compareExchange(words, at, from, to) === from) break;
    }
    if (--this.#untimed < 0) this.#touchAgain();
    return words[at + 1] === state ? "done" : "late";
  }

  /**
   * Behind a closed gate, replaces an Integer unless a late swap has changed it. Without `to` it is
   * going to change its type, and is sealed: it reads as before, but no late swap can succeed.
   */
  replaceInteger(from: number, to?: number): boolean {
    if (to === undefined) {
      this.#setWord(SEALED_AS, from ^ SIGN);
      this.#setWord(IS_SEALED, 1);
    }
    if (!this.#swap(from, to ?? from ^ SIGN)) return false;
    if (to !== undefined) this.#touch(Date.now());
    return true;
  }

  /** Undoes a seal whose writer has failed or died. */
  unseal(): void {
    if (this.#word(IS_SEALED) === 0) return;
    const sealed = this.#word(SEALED_AS);
    this.#swap(sealed, sealed ^ SIGN);
    this.gate.advance();
    this.#setWord(IS_SEALED, 0);
  }

  /** Adds to the tail if there is room. The text counts only once the length is stored. */
  append(text: Bytes): boolean {
    const length = this.tailLength;
    if (length + text.length > TAIL_CAPACITY) return false;
    const start = this.offset + TAIL + length;
    copyInto(this.memory.bytes.subarray(start, start + text.length), text);
    this.#setWord(TAIL_LENGTH, length + text.length);
    this.#touch(Date.now());
    return true;
  }

  get tailLength(): number {
    return Math.min(this.#word(TAIL_LENGTH) >>> 0, TAIL_CAPACITY);
  }

  /** Makes this the cell of a newly written row. The stamp goes last, to vouch for the rest. */
  fill(row: { stamp: number; type: Bytes; changed: number }, number: Value | undefined): void {
    this.gate.advance();
    this.#setStamp(0);
    this.#setWord(TAIL_LENGTH, 0);
    this.#setWord(IS_SEALED, 0);
    // Nothing of an earlier value may stay readable.
    this.memory.bytes.fill(0, this.offset + TAIL, this.offset + CELL_SIZE);
    if (!livesInCell(row.type)) {
      this.memory.bytes.fill(0, this.offset + NUMBER, this.offset + STAMP);
    }
    if (row.type !== "Integer") this.#setWord(INTEGER, SIGN);
    if (number !== undefined) this.write(row.type, number);
    this.#touch(row.changed);
    this.#setStamp(row.stamp);
  }

  #tail(): Bytes {
    const start = this.offset + TAIL;
    const length = this.tailLength;
    return length === 0 ? "" : fromBuffer(this.memory.bytes.slice(start, start + length));
  }

  #word(field: number): number {
    return Atomics.load(this.memory.words, (this.offset + field) >> 2);
  }

  #setWord(field: number, value: number): void {
    Atomics.store(this.memory.words, (this.offset + field) >> 2, value);
  }

  /** Of 32 bits, because one of 64 that took in the gate would need BigInts and ten times as long. */
  #swap(from: number, to: number): boolean {
    return Atomics.compareExchange(this.memory.words, (this.offset + INTEGER) >> 2, from, to) ===
      from;
  }

  #setStamp(stamp: number): void {
    scratch.floats[0] = stamp;
    this.#store(STAMP);
  }

  /** The clock costs more than the swap, so it is seldom read while it stands still. */
  #touchAgain(): void {
    const now = Date.now();
    this.#untimed = now === this.changed ? MOST_UNTIMED : 0;
    this.#touch(now);
  }

  #touch(time: number): void {
    this.memory.floats[(this.offset + CHANGED) >> 3] = time;
  }

  #load(field: number): void {
    scratch.longs[0] = Atomics.load(this.memory.longs, (this.offset + field) >> 3);
  }

  #store(field: number): void {
    Atomics.store(this.memory.longs, (this.offset + field) >> 3, scratch.longs[0]);
  }
}

/** The mapped file of cells. Any bytes make a valid one, so it needs no repair after a crash. */
export class CellFile {
  /** Advances when the database file is replaced, and must be opened again. */
  readonly epoch: Gate;
  /** Advances when a name gets its first row. */
  readonly names: Gate;
  readonly ledger: Ledger;
  readonly bell: Bell;
  readonly inode: bigint | undefined;
  readonly #truncations = truncationsSurvived();
  readonly #segments: Segment[] = [];
  #size = 0;

  /** Unless the file is writable, it must not be empty. */
  constructor(readonly fd: number, readonly writable: boolean) {
    if (writable) this.reserve(0);
    const { words, floats } = this.#segment(0);
    this.epoch = new Gate(words, 0);
    this.names = new Gate(words, 1);
    this.ledger = new Ledger(words, floats);
    this.bell = new Bell(words, fd);
    this.inode = statDescriptor(fd)?.inode;
  }

  /** False once a truncation may have put zeros in the place of a page, here or in SQLite's index. */
  get isWhole(): boolean {
    return truncationsSurvived() === this.#truncations;
  }

  /** Whether the file has room for a cell without growing. */
  reaches(index: number): boolean {
    const end = (index + 1) * CELL_SIZE;
    if (end > this.#size) this.#size = statDescriptor(this.fd)?.size ?? 0;
    return index >= 0 && end <= this.#size;
  }

  /** Undefined if the file does not reach so far. */
  find(index: number): Cell | undefined {
    if (!this.reaches(index)) return undefined;
    const position = index * CELL_SIZE;
    const segment = this.#segment(Math.floor(position / SEGMENT));
    return new Cell(index, this.writable, segment, (position % SEGMENT) | 0);
  }

  /** Grows the file if need be. */
  reserve(index: number): Cell {
    const found = this.find(index);
    if (found) return found;
    const end = Math.ceil((index + 1) * CELL_SIZE / PAGE) * PAGE;
    allocate(this.fd, this.#size, end - this.#size);
    return this.find(index)!;
  }

  /** Sends every shell back to the database for every variable. */
  closeAll(): void {
    this.bell.announceAll();
    this.#size = 0;
    this.names.advance();
    for (let index = 1, cell; (cell = this.find(index)); index++) cell.gate.advance();
  }

  #segment(number: number): Segment {
    return this.#segments[number] ??= new Segment(
      mapFile(this.fd, number * SEGMENT, SEGMENT, this.writable),
    );
  }
}
