// One shell's hold on the database: SQLite's connection, and descriptors of its files.
import type { Bytes } from "../os/bytes.ts";
import { closeDescriptor, openFile, OpenFlags, withDescriptor } from "../os/descriptors.ts";
import {
  Access,
  canAccess,
  type FileInfo,
  stat,
  statDescriptor,
  syncDescriptor,
  touch,
} from "../os/files.ts";
import { Errno, SystemError } from "../os/libc.ts";
import { endOfLock, lockBytes } from "../os/locks.ts";
import { DatabaseError, type OpenMode } from "../os/sqlite.ts";
import { CellFile } from "./cells.ts";
import { Database, PATIENCE } from "./database.ts";
import type { ContextFolder } from "./folder.ts";
import { describeNewer, FORMAT, formatOf, migrate, viewAsCurrent } from "./format.ts";
import type { Ledger } from "./header.ts";

/** A context that must be left as it is. */
export class Refusal extends Error {}

/** The bytes of the database and of its index that SQLite keeps locked while it uses them. */
const IN_USE = { database: 0x4000_0002, index: 128 } as const;

/** A longer log is folded into the database. */
const LOG_LIMIT = 4 << 20;

/** How long emptying the log waits for readers, in milliseconds. */
const READER_PATIENCE = 200;

/** Checks that a database is a context that this gsh may use, and gives its format. */
export function checkFormat(database: Database): number {
  const format = formatOf(database);
  if (format < 1) throw new DatabaseError("file is not a database of gsh");
  if (format > FORMAT) throw new Refusal(`it ${describeNewer(format)}`);
  return format;
}

/** A way to read that makes no file unless there is a log. */
function readingMode({ log }: ContextFolder): OpenMode {
  return stat(log)?.size ? "mode=ro" : "immutable=1";
}

/** Whether any connection has the database open. */
export function isInUse({ database }: ContextFolder): boolean {
  return withDescriptor(
    openFile(database, OpenFlags.read),
    (fd) => endOfLock(fd, IN_USE.database) !== undefined,
  );
}

export class Connection {
  readonly writable = true;
  readonly database: Database;
  readonly format: number;
  /**
   * Of the database, the log and the index. A process loses its POSIX locks when it closes any
   * descriptor of the file, as a script does that reads all of HOME, and another shell would then
   * delete the log. So these hold SQLite's locks again, in a kind that lasts.
   */
  readonly #held: number[] = [];
  readonly #inodes: (bigint | undefined)[];
  #foldAt = LOG_LIMIT;

  /** `withLock` runs something under the write lock. */
  constructor(
    private readonly folder: ContextFolder,
    patience: number,
    withLock: (action: () => void) => void,
  ) {
    this.#held.push(openFile(folder.database, OpenFlags.read));
    let database: Database | undefined;
    try {
      database = this.database = Database.open(folder.database, "mode=rw", patience);
      this.format = checkFormat(database);
      database.exec(`PRAGMA synchronous = ${folder.isPrivate ? "OFF" : "NORMAL"};
        PRAGMA secure_delete = ON; PRAGMA wal_autocheckpoint = 0;
        PRAGMA journal_size_limit = ${LOG_LIMIT}; PRAGMA busy_timeout = ${PATIENCE}`);
      // A backup that somebody has copied into place has no log yet.
      if (!stat(folder.index)) {
        withLock(() => this.database.exec("PRAGMA journal_mode = WAL; PRAGMA user_version"));
      }
      for (const path of [folder.log, folder.index]) {
        this.#held.push(openFile(path, OpenFlags.read));
      }
    } catch (error) {
      if (stat(folder.log)?.size) this.#lock("share");
      database?.close();
      this.#held.forEach(closeDescriptor);
      throw error;
    }
    this.#lock("share");
    this.#inodes = this.#held.map((fd) => statDescriptor(fd)?.inode);
  }

  /** Whether these are the files that were opened: the database, its log and its index. */
  has(...files: (FileInfo | undefined)[]): boolean {
    return files.every((file, i) => file?.inode === this.#inodes[i]);
  }

  /** The database gets a time that no copy of it at rest has, so that restoring one shows. */
  beginLog(ledger: Ledger): void {
    touch(this.#held[0]);
    ledger.noteDatabase(statDescriptor(this.#held[0])!);
  }

  /** After any write, under its lock. `empties`: no earlier contents may stay in the log. Gives whether none do. */
  record(ledger: Ledger, empties: boolean): boolean {
    const [database, log] = this.#held;
    let info = statDescriptor(log)!;
    ledger.noteLog(info);
    if (info.size <= LOG_LIMIT) this.#foldAt = LOG_LIMIT;
    if (info.size === 0 || (!empties && info.size <= this.#foldAt)) return info.size === 0;
    // A reader may keep the log from starting anew, and that must not make every write wait.
    this.#foldAt = info.size + LOG_LIMIT;
    // The slow part comes before the check, so that folding hardly ever meets a copy in progress.
    if (!this.folder.isPrivate) syncDescriptor(log);
    if (statDescriptor(database)!.changed !== ledger.record?.changed) return false;
    try {
      this.database.exec(`PRAGMA busy_timeout = ${READER_PATIENCE};
        PRAGMA wal_checkpoint(${empties ? "TRUNCATE" : "PASSIVE"})`);
    } finally {
      this.database.exec(`PRAGMA busy_timeout = ${PATIENCE}`);
      ledger.noteDatabase(statDescriptor(database)!);
      ledger.noteLog(info = statDescriptor(log)!);
    }
    return info.size === 0;
  }

  /** Needs the write lock. The last shell leaves all of the database on the disk, in one file. */
  close(ledger: Ledger): void {
    this.#lock("release");
    this.database.close();
    ledger.noteDatabase(statDescriptor(this.#held[0])!);
    ledger.noteLog(stat(this.folder.log));
    this.#held.forEach(closeDescriptor);
  }

  /** Closes without touching any file: while the locks are held, SQLite is never the last user. */
  abandon(): void {
    this.database.close();
    this.#held.forEach(closeDescriptor);
  }

  #lock(operation: "share" | "release"): void {
    const [database, , index] = this.#held;
    lockBytes(database, operation, IN_USE.database);
    if (index !== undefined) lockBytes(index, operation, IN_USE.index);
  }
}

/** For a full disk or a read-only HOME, where SQLite cannot make the files that sharing needs. */
export class ReadOnlyConnection {
  readonly writable = false;
  readonly database: Database;
  readonly #opened: Bytes;

  constructor(private readonly folder: ContextFolder, patience: number) {
    this.#opened = this.#version();
    this.database = stat(folder.database)
      ? Database.open(folder.database, readingMode(folder), patience)
      : emptyDatabase(folder);
    try {
      checkFormat(this.database);
      viewAsCurrent(this.database);
    } catch (error) {
      this.abandon();
      throw error;
    }
  }

  get isCurrent(): boolean {
    return this.#version() === this.#opened;
  }

  abandon(): void {
    this.database.close();
  }

  #version(): Bytes {
    const { database, log } = this.folder;
    return [stat(database), stat(log)].map((file) => `${file?.changed} ${file?.size}`).join();
  }
}

function emptyDatabase({ path }: ContextFolder): Database {
  // Variables that are out of reach must not read as unset.
  if (stat(path)?.kind === "folder" && !canAccess(path, Access.execute)) {
    throw new SystemError(Errno.EACCES, `open ${path}`);
  }
  const database = Database.inMemory();
  migrate(database);
  return database;
}

export function readOnlyCells({ cells }: ContextFolder): CellFile | undefined {
  const isReadable = stat(cells)?.size && canAccess(cells, Access.read);
  return isReadable ? new CellFile(openFile(cells, OpenFlags.read), false) : undefined;
}
