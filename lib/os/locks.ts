import { Errno, errno, libc, SystemError } from "./libc.ts";

const locking = libc({ flock: { parameters: ["i32", "i32"], result: "i32" } });
const waiting = libc({ usleep: { parameters: ["u32"], result: "i32" } });

const OPERATIONS = { shared: 1, exclusive: 2 } as const;
const LOCK_NB = 4;
const LOCK_UN = 8;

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

/** Waits between two tries. A signal may cut it short. */
export function pause(microseconds: number): void {
  waiting().usleep(microseconds);
}
