import type { Bytes } from "../os/bytes.ts";
import { closeDescriptor, openFile, OpenFlags, withDescriptor } from "../os/descriptors.ts";
import { checkInterrupt } from "../os/interrupt.ts";
import { lockByte, pause, tryLock, unlock } from "../os/locks.ts";
import type { CellFile } from "./cells.ts";
import { OWNER_ONLY } from "./folder.ts";
import { DatabaseError } from "../os/sqlite.ts";

const HOLDER = 0;
const TURNS = 1;

/** In microseconds. */
const FIRST_PAUSE = 50;
const LONGEST_PAUSE = 2000;

/**
 * The locks are the kernel's, so neither a kill nor a reboot can leave one held. A stopped process
 * can: the wait fails when `progress` has stood still for `patience` milliseconds.
 */
function waitForLock(fd: number, patience: number, progress: () => number): boolean {
  let seen: number | undefined;
  let deadline = 0;
  for (
    let wait = FIRST_PAUSE;
    !tryLock(fd, "exclusive");
    wait = Math.min(wait * 2, LONGEST_PAUSE)
  ) {
    if (seen !== progress()) {
      seen = progress();
      deadline = performance.now() + patience;
    } else if (performance.now() > deadline) return false;
    pause(wait);
    checkInterrupt();
  }
  return true;
}

/** Takes the lock that lets one shell write at a time. */
export function takeWriteLock({ fd, lockRecord }: CellFile, patience: number): void {
  if (!waitForLock(fd, patience, () => lockRecord[TURNS])) {
    throw new DatabaseError(`process ${lockRecord[HOLDER]} keeps it locked, and may be stopped`);
  }
  lockRecord[HOLDER] = Deno.pid;
  lockRecord[TURNS]++;
}

export function releaseWriteLock(cells: CellFile): void {
  unlock(cells.fd);
}

/** A byte of each file that SQLite keeps locked, to tell other processes that it is in use. */
const BYTES_IN_USE = [["", 0x4000_0002], ["-shm", 128]] as const;

/**
 * A process loses its POSIX locks when it closes any descriptor of the file, as a script does that
 * reads all of HOME. Another shell would then delete the log that this one writes to. So this takes
 * SQLite's locks again, in a kind that lasts, and gives the way to close the database.
 */
export function keepInUse(path: Bytes, close: () => void): () => void {
  const held = BYTES_IN_USE
    .map(([ending, at]) => ({ fd: openFile(path + ending, OpenFlags.read), at }));
  for (const { fd, at } of held) lockByte(fd, at, "share");
  return () => {
    for (const { fd, at } of held) lockByte(fd, at, "release");
    close();
    for (const { fd } of held) closeDescriptor(fd);
  };
}

/** Runs `action` under a lock of its own, for work too long to stop all writers. False if it is busy. */
export function withLockFile(
  path: Bytes,
  { patience, progress = () => 0 }: { patience: number; progress?: () => number },
  action: () => void,
): boolean {
  const fd = openFile(path, OpenFlags.write | OpenFlags.create, OWNER_ONLY.file);
  return withDescriptor(fd, () => {
    if (!waitForLock(fd, patience, progress)) return false;
    action();
    return true;
  });
}
