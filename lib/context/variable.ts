import { type Bytes, lowerCase } from "../os/bytes.ts";
import { GbError } from "../runtime/errors.ts";
import {
  box,
  isInteger,
  type Primitive,
  typeName,
  typeOf,
  unbox,
  type Value,
  type Variant,
} from "../runtime/types.ts";
import { type Cell, Gate, livesInCell } from "./cells.ts";
import { holdsUserObjects, LimitError, LIMITS, valueToText } from "./codec.ts";
import { type Database, PATIENCE } from "./database.ts";
import { withLockFile } from "./lock.ts";
import {
  appendPiece,
  DELETED,
  isSet,
  newStamp,
  readBody,
  refillCell,
  type Row,
  SELECT_ROWS,
  statusOf,
  type VariableStatus,
  writeRow,
} from "./rows.ts";
import type { Store } from "./store.ts";
import { Bell } from "./header.ts";
import type { CellPool } from "./cell_pool.ts";
import { waits } from "../os/interrupt.ts";

/** A value in the form of `valueToText`: an object, a date, or a number whose cell is out of date. */
export class Encoded {
  constructor(readonly text: Bytes) {}
}

/** What a variable holds: Null if it is unset. The same `Encoded` is given until it changes. */
export type Contents = Variant | Encoded;

export interface VariableHost {
  readonly store: Store;
  readonly pool: CellPool;
  /** Told once that a cell may be ahead of the database. */
  reportCell(index: number): void;
}

/** How many uses that follow each other within a millisecond do without the clock. */
const MOST_UNCHECKED = 255;

/** Each shell can be late once. Only writes through a pointer, which are not atomic, go on and on. */
const MOST_TRIES = 1000;

function hasUserCode(contents: Contents): boolean {
  return contents instanceof Encoded && holdsUserObjects(contents.text);
}

/**
 * One variable of the context. Its value is its row in the database, continued by its cell if that
 * carries the row's stamp. A change to the cell is one store, and a change to the row is one
 * transaction with a new stamp, so a writer may die after any instruction.
 */
export class StoredVariable {
  private readonly store: Store;
  readonly #key: Bytes;
  readonly #slot: number;
  #row: Row | undefined;
  #cell: Cell | undefined;
  /** The row's value, if it has been read. */
  #body: Bytes | undefined;
  #encoded: Encoded | undefined;
  /** While this is in `#state`, all of the above holds and the cell continues the row. */
  #gate: Gate | undefined;
  #state = 0;
  /** The cell, if in that state it holds an Integer that this process may change. */
  #counter: Cell | undefined;
  #isReported = false;
  #isPinned = false;
  /** The store's generation, in which all of the above was learnt. */
  #generation = 0;
  /** So many more uses need not ask whether the files are in place, unless the process has waited. */
  #unchecked = 0;
  #waits = 0;
  #checkedAt = 0;

  constructor(private readonly host: VariableHost, readonly name: Bytes) {
    this.store = host.store;
    this.#key = lowerCase(name);
    this.#slot = Bell.slotOf(this.#key);
  }

  read(): Contents {
    const live = this.#look(true);
    const row = this.#row;
    if (!isSet(row)) return null;
    if (row.type === "String") return this.#body! + (live ?? "");
    if (live !== undefined) return box(live, row.type as Primitive);
    return this.#encoded ??= new Encoded(this.#body!);
  }

  exists(): boolean {
    this.#look(false);
    return isSet(this.#row);
  }

  /** Whether it is unset because somebody unset it, and not by `clearvars` or from the start. */
  isDeleted(): boolean {
    this.#look(false);
    return this.#row?.type === DELETED;
  }

  status(): VariableStatus | undefined {
    const live = this.#look(false);
    return isSet(this.#row)
      ? statusOf(this.#row, live === undefined ? undefined : this.#cell)
      : undefined;
  }

  /** Null unsets it. */
  set(value: Variant): void {
    if (!isInteger(value) || !this.#tryChange(value, false)) this.#setUnderLock(value);
  }

  setIfUnset(value: Variant): void {
    this.#exclusively(() => isSet(this.#row) || this.#write(value));
  }

  /** Stores what `change` makes of the value, atomically. For an Integer it may be asked again. */
  update(change: (contents: Contents) => Variant): void {
    while (!this.#tryUpdate(change) && !this.#tryUpdateObject(change));
  }

  /** Adds to an Integer without a lock. False if the general way has to be taken. */
  tryAdd(amount: number): boolean {
    if (this.#tryChange(amount, true)) return true;
    if (this.#isCurrent()) return false;
    this.#look(false);
    return this.#tryChange(amount, true);
  }

  /** Appends to a String. False if it holds none. */
  tryAppend(text: Bytes): boolean {
    return this.#exclusively(() => {
      const row = this.#row;
      if (row?.type !== "String") return false;
      if (text !== "") this.#announce();
      const cell = this.#cell!;
      this.#checkSize(row.size + cell.tailLength + text.length);
      if (cell.append(text)) this.#report();
      else {
        const piece = cell.read("String") + text;
        const next = this.store.write((database) => appendPiece(database, row, piece, Date.now()));
        cell.fill(next, undefined);
        this.#row = next;
        if (this.#body !== undefined) this.#body += piece;
      }
      return true;
    });
  }

  /** Where a number or a Boolean is in shared memory. It stays there while its type is the same. */
  locate(): { address: number; type: Primitive } | undefined {
    return this.#exclusively(() => {
      const type = this.#row?.type;
      if (type === undefined || !livesInCell(type)) return undefined;
      this.#report();
      if (!this.host.pool.pin(this.#cell!.index, { forPointer: true })) {
        throw new GbError(
          `cannot give $${this.name} an address: the context's folder cannot be written`,
        );
      }
      return { address: this.#cell!.addressOf(type), type: type as Primitive };
    });
  }

  /** Has the next change ring the bell. Gives a mark that each change alters, and the value unless its mark is `known`. */
  awaitChange(known: string | undefined): [mark: string, contents: Contents] {
    return this.#exclusively(() => {
      const [row, cell] = [this.#row, this.#cell];
      this.store.cells!.bell.await(this.#slot);
      // Those who count without the lock must come for it once.
      cell?.gate.advance();
      if (!isSet(row)) return ["", null];
      const live = row.type === "String" ? row.size + cell!.tailLength : cell!.read(row.type);
      const mark = `${row.origin} ${cell!.changed} ${live}`;
      return [mark, mark === known ? null : this.#heldContents()];
    });
  }

  #announce(): void {
    this.store.cells!.bell.announce(this.#slot);
  }

  #setUnderLock(value: Variant): void {
    // A line of ~/.gshrc should not make every start wait for the disk.
    if (typeof value === "string" && this.#holds(value)) return;
    this.#exclusively(() => this.#write(value));
  }

  #tryUpdate(change: (contents: Contents) => Variant): boolean {
    return this.#exclusively(() => {
      for (let tries = 1;; tries++) {
        const contents = this.#heldContents();
        if (hasUserCode(contents)) return false;
        const gate = this.#cell?.gate;
        const state = gate?.state;
        const value = change(contents);
        // `change` may itself have set this variable.
        if (!gate || gate.state !== state) this.#hold();
        else if (this.#row!.type === "Integer" && tries < MOST_TRIES) {
          if (this.#replaceInteger(contents as number, value)) return true;
          continue;
        }
        this.#write(value);
        return true;
      }
    });
  }

  /** Fails if a shell that had found the gate open has changed the Integer since. */
  #replaceInteger(from: number, value: Variant): boolean {
    const cell = this.#cell!;
    if (value === from) return true;
    this.#announce();
    if (!cell.replaceInteger(from, isInteger(value) ? value : undefined)) {
      cell.unseal();
      return false;
    }
    if (isInteger(value)) this.#report();
    else this.#write(value);
    return true;
  }

  /**
   * A method written in gsh may run for any time, so it keeps only other updates of this variable
   * waiting. An assignment meanwhile counts as the later change.
   */
  #tryUpdateObject(change: (contents: Contents) => Variant): boolean {
    const { index, gate } = this.#cell!;
    let isDone = false;
    const attempt = () => {
      const contents = this.read();
      if (!hasUserCode(contents)) return;
      const { stamp } = this.#row!;
      const value = change(contents);
      this.#exclusively(() => this.#row?.stamp === stamp && this.#write(value));
      isDone = true;
    };
    const path = `${this.store.folder.path}/variable-${index}.lock`;
    if (withLockFile(path, { patience: PATIENCE, progress: () => gate.state >> 1 }, attempt)) {
      return isDone;
    }
    throw new GbError(`cannot change $${this.name}: a method of it is still running`);
  }

  #holds(text: Bytes): boolean {
    this.#look(false);
    return this.#row?.size === text.length && this.read() === text;
  }

  #isCurrent(): boolean {
    return this.#gate !== undefined && this.#gate.state === this.#state;
  }

  #tryChange(operand: number, adds: boolean): boolean {
    if (--this.#unchecked < 0 || this.#waits !== waits.count) this.#follow();
    const counter = this.#counter;
    if (!counter || !(this.#isPinned ||= this.host.pool.pin(counter.index))) return false;
    const outcome = counter.changeInteger(this.#state, operand, adds);
    if (outcome === "refused") return false;
    // A shell may have begun to wait just before the swap.
    if (outcome === "late" && this.store.cells!.bell.isAwaited(this.#slot)) {
      this.store.cells!.bell.ring();
    }
    if (!this.#isReported) this.#report();
    return true;
  }

  /** A loop that uses only the cell must still find out that the folder has other files now. */
  #follow(): void {
    this.store.follow();
    this.#forgetIfOutdated();
    const now = Date.now();
    this.#unchecked = now === this.#checkedAt ? MOST_UNCHECKED : 0;
    this.#checkedAt = now;
    this.#waits = waits.count;
  }

  #forgetIfOutdated(): void {
    if (this.#generation === this.store.generation) return;
    this.#generation = this.store.generation;
    this.#row =
      this.#cell =
      this.#body =
      this.#encoded =
      this.#gate =
      this.#counter =
        undefined;
  }

  #trust(gate: Gate | undefined, state: number): void {
    this.#gate = gate;
    this.#state = state;
    const isCounter = this.#row?.type === "Integer" && this.#cell?.writable &&
      !this.store.cells!.bell.isAwaited(this.#slot);
    this.#counter = isCounter ? this.#cell : undefined;
  }

  #report(): void {
    if (this.#isReported) return;
    this.#isReported = true;
    this.host.reportCell(this.#cell!.index);
  }

  /** Brings the row up to date, and gives what the cell adds to it. */
  #look(withBody: boolean): Value | undefined {
    if (--this.#unchecked < 0 || this.#waits !== waits.count) this.#follow();
    if (this.#gate) {
      const row = this.#row;
      const live = row && this.#cell!.read(row.type);
      const isEnough = !withBody || this.#body !== undefined || !isSet(row) ||
        livesInCell(row.type);
      if (isEnough && this.#isCurrent()) return live;
    }
    return this.#lookAfresh(withBody);
  }

  #lookAfresh(withBody: boolean): Value | undefined {
    return this.store.read((database) => {
      for (;;) {
        const seen = database.snapshot(() => this.#tryLook(database, withBody));
        if (seen) return seen.live;
      }
    });
  }

  /** Fails if the gate changes between the reading of the row and of the cell. */
  #tryLook(database: Database, withBody: boolean): { live: Value | undefined } | undefined {
    this.#forgetIfOutdated();
    const guessed = this.#cell;
    const gate = guessed?.gate ?? this.store.cells?.names;
    const state = gate?.state ?? 1;
    const row = this.#readRow(database);
    const cell = this.#cell;
    if (cell?.index !== guessed?.index) return undefined;
    const isContinued = row !== undefined && cell?.stamp === row.stamp;
    const live = isContinued ? cell!.read(row.type) : undefined;
    if (gate && gate.state !== state) return undefined;
    if (withBody && isSet(row) && !(isContinued && livesInCell(row.type))) {
      this.#body ??= readBody(database, row);
    }
    if (Gate.isOpen(state) && (isContinued || !row)) this.#trust(gate, state);
    return { live };
  }

  /** Keeps what is known of the value, if the row has only grown. */
  #readRow(database: Database): Row | undefined {
    this.#gate = this.#counter = undefined;
    const known = this.#row;
    const row = database.get<Row>(`${SELECT_ROWS} WHERE key = ?`, this.#key);
    if (!row || row.origin !== known?.origin || livesInCell(row.type)) {
      this.#body = this.#encoded = undefined;
    } else if (this.#body !== undefined && row.size > this.#body.length) {
      this.#body += readBody(database, row, this.#body.length);
    }
    if (row?.cell !== known?.cell) this.#isReported = this.#isPinned = false;
    this.#cell = row && this.store.cells?.find(row.cell);
    return this.#row = row;
  }

  /** After a failure the gate stays closed, just as after a crash. */
  #exclusively<T>(action: () => T): T {
    return this.store.lockedForCells(() => {
      this.#hold();
      const result = action();
      const gate = this.#cell?.gate;
      gate?.open();
      this.#trust(gate, gate?.state ?? 0);
      return result;
    });
  }

  /** Closes the gate, which stops those who add without a lock, and repairs the cell. */
  #hold(): void {
    this.#forgetIfOutdated();
    const isKnown = this.#isCurrent();
    if (!isKnown) this.#readRow(this.store.confirmed());
    this.#gate = this.#counter = undefined;
    const row = this.#row;
    if (!row) return;
    const cell = this.#cell ??= this.store.cells!.reserve(row.cell);
    cell.gate.close();
    if (!isKnown) refillCell(this.store.confirmed(), row, cell);
  }

  #heldContents(): Contents {
    const row = this.#row;
    if (!isSet(row)) return null;
    if (livesInCell(row.type)) return box(this.#cell!.read(row.type)!, row.type as Primitive);
    const body = this.#body ??= readBody(this.store.confirmed(), row);
    if (row.type === "String") return body + this.#cell!.read("String");
    return this.#encoded ??= new Encoded(body);
  }

  #write(value: Variant): void {
    const type = value === null ? DELETED : typeName(typeOf(value));
    if (type === this.#row?.type && livesInCell(type)) {
      if (Object.is(this.#cell!.read(type), unbox(value))) return;
      this.#announce();
      this.#cell!.write(type, unbox(value));
      this.#report();
    } else if (type !== DELETED || this.#row?.type !== DELETED) {
      this.#replace(type, value);
    }
  }

  #replace(type: Bytes, value: Variant): void {
    const body = value === null ? "" : typeof value === "string" ? value : this.#encode(value);
    this.#checkSize(body.length);
    // A method that changes nothing should cost no write.
    if (type === this.#row?.type && body === this.#body && this.#cell!.tailLength === 0) return;
    const cells = this.store.cells!;
    const isNew = !this.#row;
    if (isNew) cells.names.advance();
    this.#announce();
    const stamp = newStamp();
    const name = isSet(this.#row) ? this.#row.name : this.name;
    const [row, cell] = this.store.write((database) => {
      const cell = this.#cell ?? this.host.pool.take(database);
      const changed = Date.now();
      const row = {
        cell: cell.index,
        name,
        type,
        size: body.length,
        changed,
        stamp,
        origin: stamp,
      };
      writeRow(database, this.#key, row, body);
      return [row, cell] as const;
    });
    cell.fill(row, livesInCell(type) ? unbox(value) : undefined);
    if (isNew) cells.names.open();
    if (type === DELETED) this.host.pool.noteUnset(cell.index);
    if (type === DELETED && !isNew) this.store.scrub();
    this.#row = row;
    this.#cell = cell;
    this.#body = body;
    this.#encoded = undefined;
  }

  #encode(value: Variant): Bytes {
    try {
      return valueToText(value, { isLimited: true });
    } catch (error) {
      throw error instanceof LimitError ? this.#pastLimit(error.limit) : error;
    }
  }

  #checkSize(size: number): void {
    if (size > LIMITS.bytes) throw this.#pastLimit("bytes");
  }

  #pastLimit(limit: keyof typeof LIMITS): GbError {
    const most = limit === "bytes"
      ? `${LIMITS.bytes >> 20} MiB`
      : `${LIMITS.elements / 1e6} million elements`;
    return new GbError(
      `the value is too large for $${this.name}: a shell variable holds at most ${most}`,
    );
  }
}
