import { checkInterrupt } from "../os/interrupt.ts";
import { pause, tryLock, unlock } from "../os/locks.ts";
import type { CellFile } from "./cells.ts";
import { DatabaseError } from "./database.ts";

const HOLDER = 0;
const TURNS = 1;

/** In microseconds. */
const FIRST_PAUSE = 50;
const LONGEST_PAUSE = 2000;

/**
 * Takes the lock that lets one shell write at a time. It is the kernel's, so neither a kill nor a
 * reboot can leave it held. A stopped process can: the wait ends when nobody has had a turn for
 * `patience` milliseconds.
 */
export function takeWriteLock(cells: CellFile, patience: number): void {
  if (!tryLock(cells.fd, "exclusive")) waitForTurn(cells, patience);
  cells.lockRecord[HOLDER] = Deno.pid;
  cells.lockRecord[TURNS]++;
}

export function releaseWriteLock(cells: CellFile): void {
  unlock(cells.fd);
}

function waitForTurn({ fd, lockRecord }: CellFile, patience: number): void {
  let turns: number | undefined;
  let deadline = 0;
  for (
    let wait = FIRST_PAUSE;
    !tryLock(fd, "exclusive");
    wait = Math.min(wait * 2, LONGEST_PAUSE)
  ) {
    if (turns !== lockRecord[TURNS]) {
      turns = lockRecord[TURNS];
      deadline = performance.now() + patience;
    } else if (performance.now() > deadline) {
      throw new DatabaseError(`process ${lockRecord[HOLDER]} keeps it locked, and may be stopped`);
    }
    pause(wait);
    checkInterrupt();
  }
}
