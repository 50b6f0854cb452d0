import { Errno, errno, libc, SystemError } from "./libc.ts";

const locking = libc({ flock: { parameters: ["i32", "i32"], result: "i32" } });
const ranges = libc({ fcntl: { parameters: ["i32", "i32", "buffer"], result: "i32" } });
const waiting = libc({ usleep: { parameters: ["u32"], result: "i32" } });

const OPERATIONS = { shared: 1, exclusive: 2 } as const;
const LOCK_NB = 4;
const LOCK_UN = 8;

const RANGE_OPERATIONS = { share: 0n, release: 2n } as const;
const F_OFD_SETLK = 37;

/** Locks a file or folder if nobody is in the way. The kernel unlocks it when the process dies. */
export function tryLock(fd: number, kind: keyof typeof OPERATIONS): boolean {
  if (locking().flock(fd, OPERATIONS[kind] | LOCK_NB) === 0) return true;
  const failure = errno();
  if (failure === Errno.EAGAIN || failure === Errno.EINTR) return false;
  throw new SystemError(failure, "lock a file");
}

export function unlock(fd: number): void {
  locking().flock(fd, LOCK_UN);
}

/**
 * Takes or drops a read lock on one byte, if it can. The lock belongs to the descriptor, but stands
 * in the way of the POSIX locks of every process.
 */
export function lockByte(fd: number, at: number, operation: keyof typeof RANGE_OPERATIONS): void {
  const flock = new BigInt64Array([RANGE_OPERATIONS[operation], BigInt(at), 1n, 0n]);
  ranges().fcntl(fd, F_OFD_SETLK, flock);
}

/** Waits between two tries. A signal may cut it short. */
export function pause(microseconds: number): void {
  waiting().usleep(microseconds);
}
