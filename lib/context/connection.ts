// Opening a context's files, where that needs no lock.
import type { Bytes } from "../os/bytes.ts";
import { openFile, OpenFlags } from "../os/descriptors.ts";
import { Access, canAccess, stat } from "../os/files.ts";
import { Errno, SystemError } from "../os/libc.ts";
import { CellFile } from "./cells.ts";
import { Database } from "./database.ts";
import type { ContextFolder } from "./folder.ts";
import { describeNewer, FORMAT, formatOf, migrate, viewAsCurrent } from "./format.ts";
import { DatabaseError, type OpenMode } from "../os/sqlite.ts";

/** A context that must be left as it is. */
export class Refusal extends Error {}

export interface Connection {
  readonly database: Database;
  readonly writable: boolean;
  /** Whether the files are still the ones that were opened. */
  isCurrent(): boolean;
  close(): void;
}

/** Opens a database, checks that it is a context that this gsh may use, and gives its format. */
export function openChecked(path: Bytes, mode: OpenMode, patience: number): [Database, number] {
  const database = Database.open(path, mode, patience);
  try {
    const format = formatOf(database);
    if (format < 1) throw new DatabaseError("file is not a database of gsh");
    if (format > FORMAT) throw new Refusal(`it ${describeNewer(format)}`);
    return [database, format];
  } catch (error) {
    database.close();
    throw error;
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

/** For a full disk or a read-only HOME, where SQLite cannot make the files that sharing needs. */
export function openReadOnly(folder: ContextFolder, patience: number): Connection {
  const { database: path } = folder;
  const version = () =>
    [stat(path), stat(`${path}-wal`)].map((file) => `${file?.changed} ${file?.size}`).join();
  const opened = version();
  const mode = stat(`${path}-wal`)?.size ? "mode=ro" : "immutable=1";
  const database = stat(path) ? openChecked(path, mode, patience)[0] : emptyDatabase(folder);
  viewAsCurrent(database);
  return {
    database,
    writable: false,
    isCurrent: () => version() === opened,
    close: () => database.close(),
  };
}

export function readOnlyCells({ cells }: ContextFolder): CellFile | undefined {
  const isReadable = stat(cells)?.size && canAccess(cells, Access.read);
  return isReadable ? new CellFile(openFile(cells, OpenFlags.read), false) : undefined;
}
