// Opening a context's files, locking them, and following them when they are replaced.
import type { Bytes } from "../os/bytes.ts";
import { closeDescriptor, openFile, OpenFlags } from "../os/descriptors.ts";
import { stat } from "../os/files.ts";
import { noteWait } from "../os/interrupt.ts";
import { withoutStopping } from "../os/signals.ts";
import { DatabaseError } from "../os/sqlite.ts";
import { CellFile, Gate } from "./cells.ts";
import { checkFormat, Connection, readOnlyCells, ReadOnlyConnection } from "./connection.ts";
import { Database, PATIENCE } from "./database.ts";
import {
  createDatabase,
  isFailure,
  listBackups,
  newBackupPath,
  restoreCommand,
  setAside,
  writeBackup,
} from "./files.ts";
import { type ContextFolder, OWNER_ONLY } from "./folder.ts";
import { FORMAT, formatOf, isIntact, migrate } from "./format.ts";
import { releaseWriteLock, takeWriteLock } from "./lock.ts";
import { adoptFiles, awaitQuiet, fitsRecord, isOnlyWritten, restoreCells } from "./recovery.ts";

/** The files are no longer those that were opened. Nothing has been written to the new ones. */
export class Replaced extends DatabaseError {
  constructor() {
    super("something else keeps changing its files");
  }
}

export function isDamage(error: unknown): boolean {
  return error instanceof DatabaseError && error.isDamage;
}

/** The database and the cells of one context. Where they cannot be written they are still read. */
export class OpenFiles {
  /** Within `withLock` there always are cells, and they are writable. */
  cells: CellFile | undefined;
  /** Goes up whenever nothing that was read before can be trusted. */
  generation = 0;
  isLocked = false;
  #connection: Connection | ReadOnlyConnection | undefined;
  /** The state of the gate `epoch` when the connection was made. */
  #epoch = 0;
  /** How long to wait to open the database. Once that was in vain, commands should not wait again. */
  #patience = PATIENCE;

  constructor(
    private readonly folder: ContextFolder,
    private readonly warn: (message: Bytes) => void,
  ) {}

  get isWritable(): boolean {
    return this.#connection?.writable === true;
  }

  forReading(): Database {
    const known = this.#connection;
    if (known && !known.writable && known.isCurrent) return known.database;
    try {
      return this.forWriting().database;
    } catch (error) {
      if (!isFailure(error) || isDamage(error) || error instanceof Replaced) throw error;
      this.#connection = new ReadOnlyConnection(this.folder, this.#patience);
      this.cells ??= readOnlyCells(this.folder);
      return this.#connection.database;
    }
  }

  forWriting(): Connection {
    const known = this.#connection;
    if (known?.writable && this.cells!.epoch.state === this.#epoch) return known;
    if (known?.writable && this.isLocked) throw new Replaced();
    this.#disconnect();
    try {
      const connection = this.#connection = withoutStopping(() => this.#open());
      this.#patience = PATIENCE;
      return connection;
    } catch (error) {
      if (error instanceof DatabaseError && error.isBusy) this.#patience = 0;
      throw error;
    }
  }

  /** Whether the folder still holds the files that are open, as gsh left them. */
  areInPlace(): boolean {
    const { cells, folder } = this;
    const connection = this.#connection;
    if (cells && !this.#holdsCells()) return false;
    if (!connection?.writable) return connection?.isCurrent ?? true;
    const [database, log] = [stat(folder.database), stat(folder.log)];
    if (!connection.has(database, log, stat(folder.index))) return false;
    const { record } = cells!.ledger;
    // Another shell may be writing just now.
    return fitsRecord(record, database, log) || (!this.isLocked && record?.isSettled === false);
  }

  /** Lets go of files that are not in place, and opens those that are. */
  rejoin(): void {
    const { cells, folder } = this;
    const old = this.#connection;
    this.#connection = undefined;
    this.#forgetAll();
    try {
      // A file that was made again at once would be in the way of the `rm -r` that is under way.
      const opened = old?.writable ? [folder.cells, folder.log, folder.index] : [folder.cells];
      if (cells && !opened.every((path) => stat(path))) awaitQuiet(folder);
      if (cells && !this.#holdsCells()) {
        this.cells = undefined;
        try {
          if (cells.writable) restoreCells(folder, cells);
        } finally {
          closeDescriptor(cells.fd);
        }
      }
      // The old connection may hold the only copy of a log that has been deleted.
      if (old?.writable) this.#prepare();
    } catch (error) {
      // The next use meets the same obstacle, and knows what to make of it.
      if (!isFailure(error)) throw error;
    } finally {
      old?.abandon();
    }
  }

  /** Runs `action` while no other shell writes. A shell that Ctrl-Z stopped there would stop them all. */
  withLock<T>(action: (cells: CellFile) => T, patience: number = PATIENCE): T {
    if (this.isLocked) return action(this.cells!);
    const cells = this.#writableCells();
    return withoutStopping(() => {
      takeWriteLock(cells, patience);
      this.isLocked = true;
      try {
        cells.ledger.beginTurn();
        return action(cells);
      } finally {
        cells.ledger.endTurn();
        this.isLocked = false;
        releaseWriteLock(cells);
      }
    });
  }

  /** Looks again under the lock, because another shell may have replaced the database by now. */
  replaceIfDamaged(): void {
    const { folder } = this;
    this.withLock(() => {
      this.#disconnect();
      if (!stat(folder.database) || Database.using(folder.database, "mode=ro", isIntact)) return;
      this.#newEpoch(() => {
        this.warn(describeDamage(setAside(folder), listBackups(folder)[0]?.path));
        createDatabase(folder);
      });
    });
  }

  /** Without the lock or its files, it leaves the log to the next shell, which loses nothing. */
  close(patience: number): void {
    const connection = this.#connection;
    try {
      if (!connection?.writable) return;
      this.withLock(({ ledger }) => {
        if (!this.areInPlace()) return;
        this.#connection = undefined;
        connection.close(ledger);
      }, patience);
    } catch (error) {
      if (!isFailure(error)) throw error;
    } finally {
      this.#disconnect();
    }
  }

  #disconnect(): void {
    const connection = this.#connection;
    this.#connection = undefined;
    connection?.abandon();
  }

  #forgetAll(): void {
    this.generation++;
    // So that variables do not go on for a while without asking.
    noteWait();
  }

  #holdsCells(): boolean {
    return this.cells!.isWhole && stat(this.folder.cells)?.inode === this.cells!.inode;
  }

  #writableCells(): CellFile {
    if (this.cells?.writable) return this.cells;
    this.folder.enter();
    const fd = openFile(this.folder.cells, OpenFlags.readWrite | OpenFlags.create, OWNER_ONLY.file);
    try {
      const cells = new CellFile(fd, true);
      if (this.cells) this.#forgetAll();
      return this.cells = cells;
    } catch (error) {
      closeDescriptor(fd);
      throw error;
    }
  }

  #open(): Connection {
    const { folder } = this;
    this.#prepare();
    this.#epoch = this.cells!.epoch.state;
    const withLock = (action: () => void) => this.withLock(() => (action(), this.#record()));
    const connection = new Connection(folder, this.#patience, withLock);
    const { database } = connection;
    try {
      if (connection.format < FORMAT) withLock(() => this.#migrate(database));
      return connection;
    } catch (error) {
      connection.abandon();
      throw error;
    }
  }

  /** Makes sure that there is a database, and that its log and the record belong to it. */
  #prepare(): void {
    const { folder } = this;
    const { epoch, ledger } = this.#writableCells();
    const isReady = () =>
      Gate.isOpen(epoch.state) &&
      fitsRecord(ledger.record, stat(folder.database), stat(folder.log));
    if (isReady()) return;
    this.#refuseNewer();
    this.withLock((cells) => {
      if (isReady()) return;
      if (ledger.record || stat(folder.database) || stat(folder.log)) awaitQuiet(folder);
      if (!this.#holdsCells()) throw new Replaced();
      ledger.resumeTurn();
      if (!stat(folder.database)) this.#newEpoch(() => (folder.enter(), createDatabase(folder)));
      else if (Gate.isOpen(epoch.state) && isOnlyWritten(folder, ledger.record)) this.#record();
      else this.#newEpoch(() => adoptFiles(folder, cells, this.warn));
    }, this.#patience || 1);
  }

  /** Taking the lock leaves a trace, which the context of a newer gsh must not get. */
  #refuseNewer(): void {
    try {
      Database.using(this.folder.database, "immutable=1", checkFormat);
    } catch (error) {
      if (!isFailure(error)) throw error;
    }
  }

  #record(): void {
    const { ledger } = this.cells!;
    const database = stat(this.folder.database);
    if (database) ledger.noteDatabase(database);
    ledger.noteLog(stat(this.folder.log));
  }

  /** Runs a change after which every shell has to open the database again. */
  #newEpoch(change: () => void): void {
    const cells = this.cells!;
    cells.epoch.advance();
    cells.closeAll();
    this.#forgetAll();
    change();
    this.#record();
    cells.epoch.open();
  }

  /** The steps only add, so an older gsh that has the file open goes on. */
  #migrate(database: Database): void {
    if (formatOf(database) >= FORMAT) return;
    writeBackup(database, this.cells, newBackupPath(this.folder, "migration"), this.folder.draft);
    migrate(database);
  }
}

function describeDamage(aside: Bytes, backup: Bytes | undefined): Bytes {
  const wayBack = backup
    ? `To get the last backup back, run: ${restoreCommand(backup)}`
    : "There is no backup here; to restore one from elsewhere, run: dbload FILE";
  return `the context was damaged, so a new one was started. The old one is kept in ${aside}\n${wayBack}`;
}
