import { type Bytes, fromBuffer, toCString, withBuffer } from "./bytes.ts";
import { checkInterrupt, noteWait } from "./interrupt.ts";
import { Errno, errno, libc, SystemError } from "./libc.ts";
import { zeros } from "./typed_arrays.ts";

// Counts come back as "i32": Linux moves under 2 GiB a call, and a bigint would cost an allocation.
const writing = libc({ write: { parameters: ["i32", "buffer", "usize"], result: "i32" } });
const reading = libc({
  open: { parameters: ["buffer", "i32", "u32"], result: "i32" },
  read: { parameters: ["i32", "buffer", "usize"], result: "i32" },
  close: { parameters: ["i32"], result: "i32" },
});
const plumbing = libc({
  pipe2: { parameters: ["buffer", "i32"], result: "i32" },
  dup2: { parameters: ["i32", "i32"], result: "i32" },
  fcntl: { parameters: ["i32", "i32", "i32"], result: "i32" },
});
const seeking = libc({ lseek: { parameters: ["i32", "i64", "i32"], result: "i64" } });
const polling = libc({ poll: { parameters: ["buffer", "usize", "i32"], result: "i32" } });
const terminals = libc({ isatty: { parameters: ["i32"], result: "i32" } });
const locking = libc({ lockf: { parameters: ["i32", "i32", "i64"], result: "i32" } });
const anonymous = libc({ memfd_create: { parameters: ["buffer", "u32"], result: "i32" } });

const IS_ARM = Deno.build.arch === "aarch64";

export const OpenFlags = {
  read: 0,
  write: 1,
  readWrite: 2,
  create: 0o100,
  exclusive: 0o200,
  noTerminal: 0o400,
  truncate: 0o1000,
  append: 0o2000,
  nonBlocking: 0o4000,
  directory: IS_ARM ? 0o40000 : 0o200000,
  noFollow: IS_ARM ? 0o100000 : 0o400000,
  path: 0o10000000,
} as const;

export const Whence = { start: 0, current: 1, end: 2 } as const;

export const PollEvents = { read: 1, write: 4, error: 8, hangUp: 16, invalid: 32 } as const;

const O_CLOEXEC = 0o2000000;
const MFD_CLOEXEC = 1;
const F_GETFL = 3;
const F_SETFL = 4;
const F_DUPFD_CLOEXEC = 1030;
const F_TLOCK = 2;
const LARGEST_TRANSFER = 1 << 30;

/** In milliseconds. A wait needs no shorter turns, because the signal watcher breaks it. */
const LONGEST_POLL = 0x7fff_ffff;

/** Makes a libc call that gives -1 on failure, again after each EINTR. */
export function retry(action: Bytes, call: () => number): number {
  for (;;) {
    const result = call();
    if (result !== -1) return result;
    const number = errno();
    if (number !== Errno.EINTR) throw new SystemError(number, action);
    checkInterrupt();
  }
}

/** A path for libc. One with a zero byte is refused, because libc would act on its first part. */
export function toCPath(path: Bytes): Uint8Array<ArrayBuffer> {
  if (!path.includes("\0")) return toCString(path);
  throw new SystemError(Errno.EINVAL, `use the name ${path.replaceAll("\0", "\\0")}`);
}

/** Opens a file with `OpenFlags`. Programs that gsh starts do not inherit the descriptor. */
export function openFile(path: Bytes, flags: number, mode = 0o666): number {
  const name = toCPath(path);
  return retry(`open ${path}`, () => reading().open(name, flags | O_CLOEXEC, mode));
}

/** Never fails: Linux frees the descriptor whatever `close` reports. */
export function closeDescriptor(fd: number): void {
  reading().close(fd);
}

/** Calls `use` and then closes the descriptor. */
export function withDescriptor<T>(fd: number, use: (fd: number) => T): T {
  try {
    return use(fd);
  } finally {
    closeDescriptor(fd);
  }
}

/** Returns if a failed transfer should be tried again, waiting first if the descriptor is busy. */
function recover(fd: number, events: number, action: Bytes): void {
  const number = errno();
  if (number === Errno.EINTR) checkInterrupt();
  else if (number === Errno.EAGAIN) poll([{ fd, events }]);
  else throw new SystemError(number, action);
}

/** Waits for some bytes and gives their count, which is 0 at the end of the input. */
export function readInto(fd: number, buffer: Uint8Array): number {
  const size = BigInt(Math.min(buffer.length, LARGEST_TRANSFER));
  noteWait();
  for (;;) {
    const count = reading().read(fd, buffer as Uint8Array<ArrayBuffer>, size);
    if (count >= 0) return count;
    recover(fd, PollEvents.read, "read");
  }
}

let chunk: Uint8Array | undefined;

/** Waits for some bytes, at most `limit` and at most 64 KiB. Gives "" at the end of the input. */
export function readSome(fd: number, limit = Infinity): Bytes {
  chunk ??= new Uint8Array(1 << 16);
  return fromBuffer(chunk.subarray(0, readInto(fd, chunk.subarray(0, limit))));
}

/** Everything up to the end of the input. */
export function readAll(fd: number): Bytes {
  let all = "";
  for (let bytes; (bytes = readSome(fd)) !== ""; all += bytes) checkInterrupt();
  return all;
}

/** Writes some of the bytes, waiting if there is no room for any, and gives their count. */
function writeSome(fd: number, data: Uint8Array): number {
  const size = BigInt(Math.min(data.length, LARGEST_TRANSFER));
  for (;;) {
    const count = writing().write(fd, data as Uint8Array<ArrayBuffer>, size);
    if (count >= 0) return count;
    recover(fd, PollEvents.write, "write");
  }
}

export function writeAll(fd: number, data: Bytes | Uint8Array): void {
  if (typeof data === "string") return withBuffer(data, (buffer) => writeAll(fd, buffer));
  for (let rest = data; rest.length > 0;) {
    const count = writeSome(fd, rest);
    if (count === rest.length) return;
    // A signal that arrives after the first byte shows as a short write, not as EINTR.
    checkInterrupt();
    rest = rest.subarray(count);
  }
}

/** Moves to an offset from a `Whence`, and gives the new position. */
export function seek(fd: number, offset: number, whence: number = Whence.start): number {
  return retry("seek", () => Number(seeking().lseek(fd, BigInt(offset), whence)));
}

/** Both ends are close-on-exec. */
export function makePipe(): [read: number, write: number] {
  const ends = new Int32Array(2);
  retry("make a pipe", () => plumbing().pipe2(ends, O_CLOEXEC));
  return [ends[0], ends[1]];
}

/** A close-on-exec copy of a descriptor, with the lowest free number from `atLeast` on. */
export function duplicate(fd: number, atLeast = 3): number {
  return retry(`duplicate descriptor ${fd}`, () => plumbing().fcntl(fd, F_DUPFD_CLOEXEC, atLeast));
}

/** Makes `to` a copy of `from`, which programs inherit. */
export function duplicateTo(from: number, to: number): void {
  retry(`duplicate descriptor ${from}`, () => plumbing().dup2(from, to));
}

/** The `OpenFlags` of an open descriptor. */
export function descriptorFlags(fd: number): number {
  return retry(`examine descriptor ${fd}`, () => plumbing().fcntl(fd, F_GETFL, 0));
}

export function setBlocking(fd: number, blocking: boolean): void {
  const flags = descriptorFlags(fd) & ~OpenFlags.nonBlocking;
  const wanted = blocking ? flags : flags | OpenFlags.nonBlocking;
  retry(`change descriptor ${fd}`, () => plumbing().fcntl(fd, F_SETFL, wanted));
}

/** A close-on-exec file that lives in memory and has no path. `name` shows only in /proc. */
export function memoryFile(name: Bytes): number {
  const label = toCString(name);
  return retry("make a file in memory", () => anonymous().memfd_create(label, MFD_CLOEXEC));
}

/** Takes the POSIX lock on a file, if no other process has it. Closing the file gives it up. */
export function lockFile(fd: number): boolean {
  return locking().lockf(fd, F_TLOCK, 0n) === 0;
}

export interface PollRequest {
  readonly fd: number;
  /** `PollEvents.read`, `PollEvents.write` or both. */
  readonly events: number;
}

/**
 * Waits until a descriptor is ready, or for `timeout` milliseconds (for ever if negative), and
 * gives the `PollEvents` of each request: all 0 after a timeout. Ctrl-C ends the wait.
 */
export function poll(requests: readonly PollRequest[], timeout = -1): number[] {
  if (requests.length === 0 && timeout === 0) return [];
  const table = zeros(Int32Array, 4, requests.length * 2);
  requests.forEach(({ fd, events }, i) => {
    table[i * 2] = fd;
    table[i * 2 + 1] = events;
  });
  const deadline = timeout < 0 ? Infinity : performance.now() + timeout;
  if (timeout !== 0) noteWait();
  for (;;) {
    const left = Math.max(0, Math.ceil(deadline - performance.now()));
    const ready = polling().poll(table, BigInt(requests.length), Math.min(left, LONGEST_POLL));
    if (ready < 0 && errno() !== Errno.EINTR) throw new SystemError(errno(), "wait");
    if (ready > 0 || (ready === 0 && left <= LONGEST_POLL)) break;
    checkInterrupt();
  }
  return requests.map((_, i) => table[i * 2 + 1] >>> 16);
}

/** Whether a read would return without waiting, within `timeout` as for `poll`. */
export function isReadable(fd: number, timeout = 0): boolean {
  return poll([{ fd, events: PollEvents.read }], timeout)[0] !== 0;
}

export function isTerminal(fd: number): boolean {
  return terminals().isatty(fd) === 1;
}
