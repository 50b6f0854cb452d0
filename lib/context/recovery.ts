// Taking up a context whose files something else than gsh has restored, copied over or deleted.
import type { Bytes } from "../os/bytes.ts";
import { isTerminal, openFile, OpenFlags, readSome, withDescriptor } from "../os/descriptors.ts";
import { listFolder } from "../os/directory.ts";
import { type FileInfo, readLink, remove, stat } from "../os/files.ts";
import { SystemError } from "../os/libc.ts";
import { pause } from "../os/locks.ts";
import type { CellFile } from "./cells.ts";
import { isInUse } from "./connection.ts";
import { Database } from "./database.ts";
import {
  buildFile,
  copyFile,
  isFailure,
  newBackupPath,
  pruneBackups,
  restoreCommand,
} from "./files.ts";
import type { ContextFolder } from "./folder.ts";
import { isIntact } from "./format.ts";
import type { FileRecord } from "./header.ts";

/** In milliseconds: a copy has ended when no file has changed for so long, or at the latest. */
const QUIET = 400;
const QUIET_IF_INCOMPLETE = 2000;
const LONGEST_COPY = 10_000;

function isSameDatabase(record: FileRecord | undefined, file: FileInfo | undefined): boolean {
  return record !== undefined && file?.changed === record.changed &&
    Number(file.inode) === record.inode;
}

function isSameLog(record: FileRecord, log: FileInfo | undefined): boolean {
  return record.logModified === 0 || Number(log?.inode) === record.logInode;
}

/** Whether the files are as gsh left them, as far as the record can tell. */
export function fitsRecord(
  record: FileRecord | undefined,
  database: FileInfo | undefined,
  log: FileInfo | undefined,
): boolean {
  if (!record || !isSameDatabase(record, database) || !isSameLog(record, log)) return false;
  return !record.isSettled || (log?.size ? log.modified : 0) === record.logModified;
}

/** Whether the database is as long as its header says. */
function isComplete({ database }: ContextFolder): boolean {
  const size = stat(database)?.size;
  if (!size) return size === undefined;
  const header = withDescriptor(openFile(database, OpenFlags.read), (fd) => readSome(fd, 32));
  const number = (from: number, to: number) =>
    [...header.slice(from, to)].reduce((sum, byte) => sum * 256 + byte.charCodeAt(0), 0);
  return header.startsWith("SQLite format 3") && size >= number(16, 18) * number(28, 32);
}

/** Waits for the end of whatever is writing or deleting the files, one after the other. */
export function awaitQuiet(folder: ContextFolder): void {
  const paths = [folder.path, folder.database, folder.log, folder.backups];
  const times = () => paths.map((path) => stat(path)?.changed ?? 0);
  const started = performance.now();
  let seen = times();
  // The clock of a network file system may be ahead.
  let since = started - (seen[0] === 0 ? 0 : Math.max(0, Date.now() - Math.max(...seen)));
  for (let now = started; now < started + LONGEST_COPY; now = performance.now()) {
    if (now - since >= QUIET && (now - since >= QUIET_IF_INCOMPLETE || isComplete(folder))) return;
    pause(20_000);
    if (String(seen) !== String(seen = times())) since = performance.now();
  }
}

/**
 * Whether the log goes on from a database that has since been replaced. A copy of a context at rest
 * has no log, so restoring it leaves the live one, which would undo it or damage it.
 */
function isLeftOver(record: FileRecord | undefined, database: FileInfo, log: FileInfo): boolean {
  // After a power cut, the record may be older than the files.
  const isSinceBoot = database.changed > Date.now() - Deno.osUptime() * 1000;
  if (!isSinceBoot || isSameDatabase(record, database)) return false;
  if (!record) {
    const isRestored = (file: FileInfo) => file.modified !== file.changed;
    return isRestored(database) && !isRestored(log) && database.changed >= log.changed;
  }
  if (log.modified !== record.logModified) return record.isSettled && record.logModified === 0;
  // A shell that was killed as it folded the log has changed the database too, but in place.
  return database.modified !== record.modified &&
    (record.isSettled || Number(database.inode) !== record.inode);
}

/** Where the log still fits, it is the only trace of the latest changes. Gives their backup. */
function keepLeftOver(folder: ContextFolder): Bytes | undefined {
  const { draft } = folder;
  try {
    const path = newBackupPath(folder, "replaced");
    let fits = false;
    buildFile(path, { draft, durable: true }, () => {
      copyFile(folder.database, draft);
      copyFile(folder.log, `${draft}-wal`);
      Database.using(draft, "mode=rw", (copy) => {
        fits = isIntact(copy);
        copy.exec("PRAGMA journal_mode = DELETE");
      });
    });
    if (!fits) return void remove(path);
    pruneBackups(folder, "replaced");
    return path;
  } catch (error) {
    if (!isFailure(error)) throw error;
  } finally {
    for (const ending of ["-wal", "-shm"]) remove(draft + ending);
  }
}

/** The path under /proc of a log that has been deleted, and that some shell still has open. */
function findDeletedLog({ path }: ContextFolder, inode: number): Bytes | undefined {
  const device = stat(path)?.device;
  for (
    const pid of stat("/proc/self") ? listFolder("/proc").filter((name) => /^\d/.test(name)) : []
  ) {
    try {
      const found = listFolder(`/proc/${pid}/fd`).map((fd) => `/proc/${pid}/fd/${fd}`).find(
        (link) => {
          const file =
            stat(link, { follow: false }) && readLink(link).endsWith("/context.db-wal (deleted)")
              ? stat(link)
              : undefined;
          return file?.device === device && Number(file?.inode) === inode;
        },
      );
      if (found) return found;
    } catch (error) {
      // It is another user's, or has ended.
      if (!(error instanceof SystemError)) throw error;
    }
  }
}

function replaceByCopy(folder: ContextFolder, path: Bytes, source = path): void {
  buildFile(path, { draft: folder.draft, durable: true }, () => copyFile(source, folder.draft));
}

/** Writes back a file of cells that has been deleted alone, with the counts that only it holds. */
export function restoreCells(folder: ContextFolder, cells: CellFile): void {
  if (stat(folder.cells) || !isSameDatabase(cells.ledger.record, stat(folder.database))) return;
  copyFile(`/proc/self/fd/${cells.fd}`, folder.cells);
}

/** Whether no more has happened than that another program has written through SQLite. */
export function isOnlyWritten(folder: ContextFolder, record: FileRecord | undefined): boolean {
  return isSameDatabase(record, stat(folder.database)) && isSameLog(record!, stat(folder.log));
}

/** Makes the database and the log, as they are now, fit to be opened. Needs a closed epoch. */
export function adoptFiles(
  folder: ContextFolder,
  { ledger }: CellFile,
  warn: (message: Bytes) => void,
): void {
  const { record } = ledger;
  const [database, log] = [stat(folder.database)!, stat(folder.log)];
  if (log?.size && isComplete(folder) && isLeftOver(record, database, log)) {
    const backup = keepLeftOver(folder);
    remove(folder.log);
    const wayBack = backup ? `; to undo that, run: ${restoreCommand(backup)}` : "";
    if (isTerminal(2)) {
      warn(`the context's files were replaced, and the new ones are in use${wayBack}`);
    }
  } else if (!log && isSameDatabase(record, database)) {
    const deleted = findDeletedLog(folder, record!.logInode);
    if (deleted) replaceByCopy(folder, folder.log, deleted);
  }
  ledger.doubtLog();
  // Whoever has the old files open keeps them, and can do the new ones no harm.
  if (isInUse(folder)) {
    for (const path of [folder.database, folder.log]) if (stat(path)) replaceByCopy(folder, path);
  }
  remove(folder.index);
}
