import type { Bytes } from "../os/bytes.ts";
import { closeDescriptor, openFile, OpenFlags } from "../os/descriptors.ts";
import { stat, statDescriptor } from "../os/files.ts";
import { describeErrno, SystemError } from "../os/libc.ts";
import { GbError } from "../runtime/errors.ts";
import { CellFile, Gate } from "./cells.ts";
import {
  type Connection,
  openChecked,
  openReadOnly,
  readOnlyCells,
  Refusal,
} from "./connection.ts";
import { Database, PATIENCE } from "./database.ts";
import {
  buildDatabase,
  createDatabase,
  listBackups,
  newBackupPath,
  probeWriting,
  setAside,
} from "./files.ts";
import { type ContextFolder, OWNER_ONLY } from "./folder.ts";
import { FORMAT, formatOf, isIntact, migrate } from "./format.ts";
import { keepInUse, releaseWriteLock, takeWriteLock } from "./lock.ts";
import { DatabaseError } from "../os/sqlite.ts";

/** The context cannot be read or written. Commands that do not need it still run. */
export class ContextError extends GbError {}

/** How often a busy shell looks whether its files are still there, in milliseconds. */
const CHECK_INTERVAL = 10;

function isFailure(error: unknown): error is Error {
  return error instanceof DatabaseError || error instanceof SystemError;
}

function isDamage(error: unknown): boolean {
  return error instanceof DatabaseError && error.isDamage;
}

/**
 * The database and the cells of one context, opened at first use. Where they cannot be written
 * they are still read, and a damaged database is set aside.
 */
export class Store {
  #cells: CellFile | undefined;
  #connection: Connection | undefined;
  #isLocked = false;
  #isBusy = false;
  /** How long to wait to open the database. Once that was in vain, commands should not wait again. */
  #patience = PATIENCE;
  #nextCheck = 0;

  constructor(readonly folder: ContextFolder, private readonly warn: (message: Bytes) => void) {}

  /** Within `locked` there always are cells, and they are writable. */
  get cells(): CellFile | undefined {
    return this.#cells;
  }

  /** Runs queries. They never wait for a writer. */
  read<T>(queries: (database: Database) => T): T {
    return this.#guarded("read", () => queries(this.#connect({ writable: false })));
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
  locked<T>(action: (database: Database) => T, patience: number = PATIENCE): T {
    return this.#guarded("write", () => {
      // Taking the lock leaves a trace, which the context of a newer gsh must not get.
      if (!this.#connection) this.#connect({ writable: true });
      return this.#withLock(() => action(this.#connect({ writable: true })), patience);
    });
  }

  /** Makes all of the changes or none. */
  write<T>(changes: (database: Database) => T, patience?: number): T {
    return this.locked((database) => database.transaction(() => changes(database)), patience);
  }

  /** As `read`, with writers kept out if there can be any. */
  readStill<T>(queries: (database: Database) => T): T {
    return this.read(() =>
      this.#cells?.writable ? this.#withLock(() => this.read(queries)) : this.read(queries)
    );
  }

  /** The last shell to close the database leaves all of it on the disk, in one file. */
  close(): void {
    this.#connection?.close();
    this.#connection = undefined;
  }

  /** The outermost operation deals with damage, and says what has failed. */
  #guarded<T>(verb: "read" | "write", operation: () => T): T {
    if (this.#isBusy) return operation();
    this.#isBusy = true;
    try {
      this.#leaveIfRemoved();
      try {
        return operation();
      } catch (error) {
        if (!isDamage(error)) throw error;
        this.#replaceIfDamaged();
        return operation();
      }
    } catch (error) {
      if (!isFailure(error) && !(error instanceof Refusal)) throw error;
      const cause = this.#causeOf(error);
      throw new ContextError(`cannot ${verb} the context ${this.folder.path}: ${cause}`);
    } finally {
      this.#isBusy = false;
    }
  }

  /** A shell whose folder has been deleted or moved joins the new one, as all later shells do. */
  #leaveIfRemoved(): void {
    const cells = this.#cells;
    if (!cells?.writable || performance.now() < this.#nextCheck) return;
    this.#nextCheck = performance.now() + CHECK_INTERVAL;
    if (stat(this.folder.cells)?.inode === statDescriptor(cells.fd)?.inode) return;
    cells.closeAll();
    this.close();
    this.#cells = undefined;
  }

  #causeOf(error: Error): Bytes {
    const isVague = error instanceof DatabaseError && /disk|open|readonly/.test(error.message);
    const cause = (isVague && probeWriting(this.folder)) || error;
    return cause instanceof SystemError ? describeErrno(cause.errno) : cause.message;
  }

  #withLock<T>(action: () => T, patience: number = PATIENCE): T {
    if (this.#isLocked) return action();
    const cells = this.#writableCells();
    takeWriteLock(cells, patience);
    this.#isLocked = true;
    try {
      return action();
    } finally {
      this.#isLocked = false;
      releaseWriteLock(cells);
    }
  }

  #writableCells(): CellFile {
    if (this.#cells?.writable) return this.#cells;
    this.folder.enter();
    const fd = openFile(this.folder.cells, OpenFlags.readWrite | OpenFlags.create, OWNER_ONLY.file);
    try {
      return this.#cells = new CellFile(fd, true);
    } catch (error) {
      closeDescriptor(fd);
      throw error;
    }
  }

  #connect({ writable }: { writable: boolean }): Database {
    const known = this.#connection;
    if (known?.isCurrent() && (known.writable || !writable)) return known.database;
    this.close();
    try {
      this.#connection = this.#openWritable();
    } catch (error) {
      if (error instanceof DatabaseError && error.isBusy) this.#patience = 0;
      if (writable || !isFailure(error) || isDamage(error)) throw error;
      this.#connection = openReadOnly(this.folder, this.#patience);
      this.#cells ??= readOnlyCells(this.folder);
    }
    return this.#connection.database;
  }

  #openWritable(): Connection {
    const { database: path, isPrivate } = this.folder;
    // Closing a writable connection would fold the log of a newer gsh into its database.
    if (stat(`${path}-wal`)?.size) openChecked(path, "mode=ro", this.#patience)[0].close();
    const { epoch } = this.#writableCells();
    const state = epoch.state;
    if (!Gate.isOpen(state) || !stat(path)) {
      this.#withLock(() => this.#createIfMissing());
      return this.#openWritable();
    }
    const [database, format] = openChecked(path, "mode=rw", this.#patience);
    try {
      if (format < FORMAT) this.#withLock(() => this.#migrate(database));
      database.exec(`PRAGMA synchronous = ${isPrivate ? "OFF" : "NORMAL"};
        PRAGMA journal_size_limit = ${8 << 20}; PRAGMA busy_timeout = ${PATIENCE}`);
      // A backup that somebody has copied into place has no log yet.
      if (!stat(`${path}-shm`)) {
        this.#withLock(() => database.exec("PRAGMA journal_mode = WAL; PRAGMA user_version"));
      }
      const close = keepInUse(path, () => database.close());
      this.#patience = PATIENCE;
      return { database, writable: true, isCurrent: () => epoch.state === state, close };
    } catch (error) {
      database.close();
      throw error;
    }
  }

  /** Runs a change after which every shell has to open the database again. */
  #newEpoch(change: () => void): void {
    const cells = this.#cells!;
    cells.epoch.advance();
    cells.closeAll();
    change();
    cells.epoch.open();
  }

  #createIfMissing(): void {
    if (stat(this.folder.database)) this.#cells!.epoch.open();
    else this.#newEpoch(() => createDatabase(this.folder));
  }

  #migrate(database: Database): void {
    if (formatOf(database) >= FORMAT) return;
    const backup = newBackupPath(this.folder, "migration");
    const draft = `${this.folder.path}/draft.db`;
    buildDatabase(backup, { draft, durable: true }, () => database.copyTo(draft));
    // The steps only add, so there is no new epoch: an older gsh that has the file open goes on.
    migrate(database);
  }

  /** Looks again under the lock, because another shell may have replaced the database by now. */
  #replaceIfDamaged(): void {
    this.#withLock(() => {
      const { folder } = this;
      if (stat(folder.database) && !Database.using(folder.database, "mode=ro", isIntact)) {
        this.#newEpoch(() => {
          this.warn(describeDamage(setAside(folder), listBackups(folder)[0]?.path));
          createDatabase(folder);
        });
      }
      this.close();
    });
  }
}

/** The command that restores a backup. */
export function restoreCommand(backup: Bytes): Bytes {
  return `dbload ${/^[\w/.-]+$/.test(backup) ? backup : `'${backup.replaceAll("'", "'\\''")}'`}`;
}

function describeDamage(aside: Bytes, backup: Bytes | undefined): Bytes {
  const wayBack = backup
    ? `To get the last backup back, run: ${restoreCommand(backup)}`
    : "There is no backup here; to restore one from elsewhere, run: dbload FILE";
  return `the context was damaged, so a new one was started. The old one is kept in ${aside}\n${wayBack}`;
}
