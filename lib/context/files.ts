import type { Bytes } from "../os/bytes.ts";
import { openFile, OpenFlags, retry, withDescriptor } from "../os/descriptors.ts";
import { listFolder } from "../os/directory.ts";
import { makeFolders, readFile, remove, rename, stat, writeFile } from "../os/files.ts";
import { libc, SystemError } from "../os/libc.ts";
import { allocate } from "../os/mapping.ts";
import { Database } from "./database.ts";
import { type ContextFolder, OWNER_ONLY } from "./folder.ts";
import { migrate } from "./format.ts";

const syncing = libc({ fsync: { parameters: ["i32"], result: "i32" } });

/** The files that SQLite keeps beside an open database. */
const COMPANIONS = ["-wal", "-shm"];

const BACKUP_NAME = /^\d{8}-\d{6}\.\d{3}-([a-z-]+)\.db$/;

/** The time in UTC, in a form that sorts. */
function timestamp(): Bytes {
  return new Date().toISOString().replace(/[-:Z]/g, "").replace("T", "-");
}

function sync(path: Bytes): void {
  withDescriptor(
    openFile(path, OpenFlags.read),
    (fd) => retry(`write ${path}`, () => syncing().fsync(fd)),
  );
}

/**
 * Lets `build` make a database in the empty file `draft`, and then moves it to `path`, so that a
 * database under its real name is always whole.
 */
export function buildDatabase(
  path: Bytes,
  { draft, durable }: { draft: Bytes; durable: boolean },
  build: () => void,
): void {
  try {
    remove(draft);
    writeFile(draft, "", OWNER_ONLY.file);
    build();
    if (durable) sync(draft);
    rename(draft, path);
    if (durable) sync(path.slice(0, path.lastIndexOf("/") + 1) || ".");
  } finally {
    if (stat(draft)) remove(draft);
  }
}

/** Changes a draft, which is thrown away after a failure and so needs no journal. */
export function editDraft(draft: Bytes, edit: (database: Database) => void): void {
  Database.using(draft, "mode=rw", (database) => {
    database.exec("PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF");
    edit(database);
  });
}

/** Needs the write lock. */
export function createDatabase(folder: ContextFolder): void {
  const draft = `${folder.path}/draft.db`;
  for (const ending of COMPANIONS) remove(folder.database + ending);
  buildDatabase(
    folder.database,
    { draft, durable: !folder.isPrivate },
    () =>
      editDraft(draft, (database) => {
        // The file shrinks when a large value is deleted.
        database.exec("PRAGMA auto_vacuum = FULL");
        migrate(database);
        database.exec("PRAGMA journal_mode = WAL");
      }),
  );
}

/** Moves the database to a new folder with a copy of the cells, and gives that folder. */
export function setAside(folder: ContextFolder): Bytes {
  const aside = `${folder.path}/damaged-${timestamp()}`;
  const moved = (path: Bytes) => aside + path.slice(folder.path.length);
  makeFolders(aside, OWNER_ONLY.folder);
  writeFile(moved(folder.cells), readFile(folder.cells), OWNER_ONLY.file);
  for (const ending of ["", ...COMPANIONS]) {
    const path = folder.database + ending;
    if (stat(path)) rename(path, moved(path));
  }
  return aside;
}

export interface Backup {
  readonly path: Bytes;
  /** What it was taken for: `dbsave`, `update`, `clearvars`… */
  readonly reason: Bytes;
}

/** Newest first. */
export function listBackups(folder: ContextFolder): Backup[] {
  if (!stat(folder.backups)) return [];
  return listFolder(folder.backups).sort().reverse().flatMap((name) => {
    const reason = BACKUP_NAME.exec(name)?.[1];
    return reason ? [{ path: `${folder.backups}/${name}`, reason }] : [];
  });
}

export function newBackupPath(folder: ContextFolder, reason: Bytes): Bytes {
  makeFolders(folder.backups, OWNER_ONLY.folder);
  return `${folder.backups}/${timestamp()}-${reason}.db`;
}

/** Why nothing can be written in a folder, which SQLite's "disk I/O error" does not say. */
export function probeWriting(folder: ContextFolder): SystemError | undefined {
  const path = `${folder.path}/probe`;
  try {
    const fd = openFile(path, OpenFlags.write | OpenFlags.create, OWNER_ONLY.file);
    remove(path);
    withDescriptor(fd, () => allocate(fd, 0, 1 << 16));
    return undefined;
  } catch (error) {
    if (error instanceof SystemError) return error;
    throw error;
  }
}
