// Making, copying and listing the files in a context's folder.
import type { Bytes } from "../os/bytes.ts";
import { openFile, OpenFlags, readInto, withDescriptor, writeAll } from "../os/descriptors.ts";
import { listFolder } from "../os/directory.ts";
import { makeFolders, remove, rename, stat, syncDescriptor, writeFile } from "../os/files.ts";
import { SystemError } from "../os/libc.ts";
import { allocate } from "../os/mapping.ts";
import { Database } from "./database.ts";
import { type ContextFolder, OWNER_ONLY } from "./folder.ts";
import { formatOf, migrate } from "./format.ts";
import { absorbCells, NEW_STAMP, SELECT_ROWS } from "./rows.ts";
import type { CellFile } from "./cells.ts";
import { DatabaseError } from "../os/sqlite.ts";

/** Limits on automatic backups. Those of `dbsave` are never removed. */
const BACKUPS_FOR_A_REASON = 10;
const ROOM_FOR_BACKUPS = 100 << 20;

const BACKUP_NAME = /^\d{8}-\d{6}\.\d{3}-([a-z-]+)\.db$/;

/** The time in UTC, in a form that sorts. */
function timestamp(): Bytes {
  return new Date().toISOString().replace(/[-:Z]/g, "").replace("T", "-");
}

/** Whether the files, and not gsh or a script, are to blame for an error. */
export function isFailure(error: unknown): error is Error {
  return error instanceof DatabaseError || error instanceof SystemError;
}

function sync(path: Bytes): void {
  withDescriptor(openFile(path, OpenFlags.read), syncDescriptor);
}

export function copyFile(from: Bytes, to: Bytes): void {
  const buffer = new Uint8Array(1 << 20);
  withDescriptor(
    openFile(from, OpenFlags.read),
    (source) =>
      withDescriptor(
        openFile(to, OpenFlags.write | OpenFlags.create, OWNER_ONLY.file),
        (target) => {
          for (let size; (size = readInto(source, buffer)) > 0;) {
            writeAll(
              target,
              buffer.subarray(0, size),
            );
          }
        },
      ),
  );
}

/** Lets `build` fill the empty file `draft`, and moves that to `path`, which is thus always whole. */
export function buildFile(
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
  const { draft } = folder;
  for (const path of [folder.log, folder.index]) remove(path);
  buildFile(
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
  copyFile(folder.cells, moved(folder.cells));
  for (const path of [folder.database, folder.log, folder.index]) {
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

/** Removes the oldest automatic backups that are too many for a reason, or too large together. */
export function pruneBackups(folder: ContextFolder, reason: Bytes): void {
  const automatic = listBackups(folder).filter((backup) => backup.reason !== "dbsave");
  // What was just promised as the way back must stay, whatever its size.
  const needed = [automatic[0], automatic.find((backup) => backup.reason === "update")];
  let [count, room] = [0, ROOM_FOR_BACKUPS];
  for (const backup of automatic) {
    const isTooMany = backup.reason === reason && ++count > BACKUPS_FOR_A_REASON;
    if (!isTooMany) room -= stat(backup.path)?.size ?? 0;
    if (isTooMany || (room < 0 && !needed.includes(backup))) remove(backup.path);
  }
}

/** Writes one file that holds the cells' contents too. No shell may write meanwhile. */
export function writeBackup(
  database: Database,
  cells: CellFile | undefined,
  path: Bytes,
  draft: Bytes,
): void {
  buildFile(path, { draft, durable: true }, () => {
    database.copyTo(draft);
    editDraft(draft, (copy) =>
      copy.transaction(() => {
        absorbCells(copy, copy.all(SELECT_ROWS), cells);
        // No cell continues these rows, even if somebody copies the file over context.db.
        copy.exec(`UPDATE variables SET stamp = ${NEW_STAMP}`);
        // An older gsh can share a newer context, but cannot restore its backups.
        copy.exec(`PRAGMA user_version = ${formatOf(copy)}`);
      }));
  });
}

/** The command that restores a backup. */
export function restoreCommand(backup: Bytes): Bytes {
  return `dbload ${/^[\w/.-]+$/.test(backup) ? backup : `'${backup.replaceAll("'", "'\\''")}'`}`;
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
