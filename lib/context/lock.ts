import type { Bytes } from "../os/bytes.ts";
import { openFile, OpenFlags, withDescriptor } from "../os/descriptors.ts";
import { checkInterrupt } from "../os/interrupt.ts";
import { pause, tryLock, unlock } from "../os/locks.ts";
import type { CellFile } from "./cells.ts";
import { otherOwner, OWNER_ONLY } from "./folder.ts";
import { DatabaseError } from "../os/sqlite.ts";
import { asUser } from "../os/users.ts";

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
export function takeWriteLock({ fd, ledger }: CellFile, patience: number): void {
  if (!waitForLock(fd, patience, () => ledger.turns)) {
    throw new DatabaseError(`process ${ledger.holder} keeps it locked, and may be stopped`);
  }
}

export function releaseWriteLock(cells: CellFile): void {
  unlock(cells.fd);
}

/** Runs `action` under a lock of its own, for work too long to stop all writers. False if it is busy. */
export function withLockFile(
  path: Bytes,
  { patience, progress = () => 0 }: { patience: number; progress?: () => number },
  action: () => void,
): boolean {
  const open = () => openFile(path, OpenFlags.write | OpenFlags.create, OWNER_ONLY.file);
  return withDescriptor(asUser(otherOwner(path), open), (fd) => {
    if (!waitForLock(fd, patience, progress)) return false;
    action();
    return true;
  });
}
