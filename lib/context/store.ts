import type { Bytes } from "../os/bytes.ts";
import { nearestExisting, stat } from "../os/files.ts";
import { waits } from "../os/interrupt.ts";
import { describeErrno, Errno, SystemError } from "../os/libc.ts";
import { DatabaseError } from "../os/sqlite.ts";
import { findUser, userId } from "../os/users.ts";
import { GbError } from "../runtime/errors.ts";
import type { CellFile } from "./cells.ts";
import { type Connection, Refusal } from "./connection.ts";
import type { Database } from "./database.ts";
import { isFailure, probeWriting } from "./files.ts";
import type { ContextFolder } from "./folder.ts";
import { isDamage, OpenFiles, Replaced } from "./open_files.ts";
import { Throttle } from "./throttle.ts";
import type { Ledger } from "./header.ts";

export { restoreCommand } from "./files.ts";

/** The context cannot be read or written. Commands that do not need it still run. */
export class ContextError extends GbError {}

/** How often a shell that never waits looks whether its files are in place, in milliseconds. */
const CHECK_INTERVAL = 10;

/** A prompt or a leaving shell must not wait long for a stopped one, in milliseconds. */
export const SHORT_PATIENCE = 250;

const MOST_TRIES = 8;

/** Reads and writes one context, which it opens at first use, and says what has failed. */
export class Store {
  beforeWrite: (() => void) | undefined;
  readonly #files: OpenFiles;
  #isBusy = false;
  #nextCheck = 0;
  #checkedAfter = -1;
  /** Whether the holder of the lock has made sure of the files, and so may write to the database. */
  #isConfirmed = false;
  /** Whether the log may hold something that has been deleted. Emptying it waits for the disk. */
  #hasRemains = false;
  readonly #scrubs = new Throttle(100, 10);

  constructor(readonly folder: ContextFolder, warn: (message: Bytes) => void) {
    this.#files = new OpenFiles(folder, warn);
  }

  /** Under the lock there always are cells, and they are writable. */
  get cells(): CellFile | undefined {
    return this.#files.cells;
  }

  /** Goes up whenever nothing that was read before can be trusted. */
  get generation(): number {
    return this.#files.generation;
  }

  /** For whoever works on cells alone: moves to the folder's new files, if it has any. */
  follow(): void {
    if (this.#isCheckDue()) this.#guarded("read", () => {});
  }

  /** Runs queries. They never wait for a writer. */
  read<T>(queries: (database: Database) => T): T {
    return this.#guarded("read", () => {
      const result = queries(this.#files.forReading());
      if (this.cells?.isWhole === false) throw new Replaced();
      return result;
    });
  }

  /** As `read`, for what every command needs: an unusable context counts as an empty one. */
  readOr<T>(nothing: T, queries: (database: Database) => T): T {
    try {
      return this.read(queries);
    } catch (error) {
      if (error instanceof ContextError && !this.#isBusy) return nothing;
      throw error;
    }
  }

  /** Runs `action` while no other shell writes. */
  locked<T>(action: (database: Database) => T, patience?: number): T {
    return this.lockedForCells(() => action(this.confirmed()), patience);
  }

  /** As `locked`, but cheaper for an `action` that may not need the database. */
  lockedForCells<T>(action: () => T, patience?: number): T {
    const files = this.#files;
    if (files.isLocked) return action();
    return this.#guarded("write", () => {
      this.beforeWrite?.();
      const connection = files.forWriting();
      return files.withLock(({ ledger }) => {
        try {
          return action();
        } finally {
          if (this.#isConfirmed) {
            this.#isConfirmed = false;
            this.#record(connection, ledger);
          }
        }
      }, patience);
    });
  }

  /** The database, for the holder of the lock. */
  confirmed(): Database {
    const connection = this.#files.forWriting();
    if (this.#isConfirmed) return connection.database;
    if (!this.#files.areInPlace()) throw new Replaced();
    const { ledger } = this.cells!;
    if (ledger.record!.logModified === 0) connection.beginLog(ledger);
    this.#isConfirmed = true;
    return connection.database;
  }

  /** Makes all of the changes or none. */
  write<T>(changes: (database: Database) => T, patience?: number): T {
    return this.locked((database) => database.transaction(() => changes(database)), patience);
  }

  /** As `read`, with writers kept out if there can be any. */
  readStill<T>(queries: (database: Database) => T): T {
    return this.read((database) =>
      this.#files.isWritable ? this.locked(queries) : queries(database)
    );
  }

  /** Under the lock, after a deletion: what was deleted will not stay readable in any file. */
  scrub(): void {
    this.#hasRemains = true;
  }

  /** Deals with any trouble in the files, unless they are gone: leaving must not make them again. */
  close(settle: () => void = () => {}): void {
    try {
      if (!this.#files.isWritable || !stat(this.folder.database)) return;
      settle();
      this.#scrubs.reset();
      if (this.#hasRemains) this.locked(() => {}, SHORT_PATIENCE);
      else this.follow();
    } catch (error) {
      // The cells and the log still hold it all.
      if (!(error instanceof ContextError)) throw error;
    } finally {
      this.folder.asOwner(() => this.#files.close(SHORT_PATIENCE));
    }
  }

  #record(connection: Connection, ledger: Ledger): void {
    try {
      if (connection.record(ledger, this.#hasRemains && this.#scrubs.take())) {
        this.#hasRemains = false;
      }
    } catch (error) {
      // The write has been made, and stays in the log until folding succeeds.
      if (!isFailure(error)) throw error;
    }
  }

  #isCheckDue(): boolean {
    return waits.count !== this.#checkedAfter || performance.now() >= this.#nextCheck ||
      this.cells?.isWhole === false;
  }

  /** The outermost operation deals with replaced or damaged files, and says what has failed. */
  #guarded<T>(verb: "read" | "write", operation: () => T): T {
    if (this.#isBusy) return operation();
    this.#isBusy = true;
    try {
      return this.folder.asOwner(() => this.#persisting(operation));
    } catch (error) {
      if (!isFailure(error) && !(error instanceof Refusal)) throw error;
      const cause = this.#causeOf(error);
      throw new ContextError(`cannot ${verb} the context ${this.folder.path}: ${cause}`);
    } finally {
      this.#isBusy = false;
    }
  }

  #persisting<T>(operation: () => T): T {
    const files = this.#files;
    if (this.#isCheckDue()) {
      if (!files.areInPlace()) files.rejoin();
      this.#checkedAfter = waits.count;
      this.#nextCheck = performance.now() + CHECK_INTERVAL;
    }
    for (let tries = 1, wasDamaged = false;; tries++) {
      try {
        return operation();
      } catch (error) {
        if (!isFailure(error) || tries === MOST_TRIES) throw error;
        if (error instanceof Replaced || !files.areInPlace()) files.rejoin();
        else if (isDamage(error) && !wasDamaged) {
          wasDamaged = true;
          files.replaceIfDamaged();
        } else throw error;
      }
    }
  }

  #causeOf(error: Error): Bytes {
    const isVague = error instanceof DatabaseError && /disk|open|readonly/.test(error.message);
    const cause = (isVague && probeWriting(this.folder)) || error;
    if (!(cause instanceof SystemError)) return cause.message;
    const obstacle = nearestExisting(this.folder.cells);
    const uid = stat(obstacle)?.uid ?? userId();
    if (cause.errno !== Errno.EACCES || uid === userId()) return describeErrno(cause.errno);
    return `${describeErrno(cause.errno)}; ${obstacle} belongs to ${findUser(uid)?.name ?? uid}`;
  }
}
