import { Errno, errno, libc, SystemError } from "./libc.ts";

const locking = libc({ flock: { parameters: ["i32", "i32"], result: "i32" } });
const ranges = libc({ fcntl: { parameters: ["i32", "i32", "buffer"], result: "i32" } });
const waiting = libc({ usleep: { parameters: ["u32"], result: "i32" } });

const OPERATIONS = { shared: 1, exclusive: 2 } as const;
const LOCK_NB = 4;
const LOCK_UN = 8;

const RANGE_OPERATIONS = { share: 0n, release: 2n } as const;
const F_WRLCK = 1n;
const F_OFD_GETLK = 36;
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
 * Takes or drops a read lock on some bytes, if it can. A `length` of 0 has no end. The lock belongs
 * to the descriptor, but stands in the way of the POSIX locks of every process.
 */
export function lockBytes(
  fd: number,
  operation: keyof typeof RANGE_OPERATIONS,
  at: number,
  length = 1,
): boolean {
  const flock = new BigInt64Array([RANGE_OPERATIONS[operation], BigInt(at), BigInt(length), 0n]);
  return ranges().fcntl(fd, F_OFD_SETLK, flock) === 0;
}

/** The last byte of a lock on the byte `at` that this descriptor does not hold, if there is one. */
export function endOfLock(fd: number, at: number): number | undefined {
  const flock = new BigInt64Array([F_WRLCK, BigInt(at), 1n, 0n]);
  if (ranges().fcntl(fd, F_OFD_GETLK, flock) !== 0) return Infinity;
  const [type, start, length] = flock;
  if ((type & 0xffffn) === RANGE_OPERATIONS.release) return undefined;
  return length === 0n ? Infinity : Number(start + length) - 1;
}

/** Waits between two tries. A signal may cut it short. */
export function pause(microseconds: number): void {
  waiting().usleep(microseconds);
}
