import { type Bytes, fromBuffer } from "./bytes.ts";
import { closeDescriptor, duplicate, makePipe, readInto, retry, toCPath } from "./descriptors.ts";
import { libc } from "./libc.ts";

const peeking = libc({
  tee: { parameters: ["i32", "i32", "usize", "u32"], result: "i32" },
  recv: { parameters: ["i32", "buffer", "usize", "i32"], result: "i32" },
});
const asking = libc({ ioctl: { parameters: ["i32", "usize", "buffer"], result: "i32" } });
const naming = libc({ mkfifo: { parameters: ["buffer", "u32"], result: "i32" } });
const sizing = libc({ fcntl: { parameters: ["i32", "i32", "i32"], result: "i32" } });

const F_SETPIPE_SZ = 1031;
const MSG_PEEK = 2;
const FIONREAD = 0x541bn;

/** Half of a pipe's capacity, so that its writer has room while the other half is being used. */
const LARGEST_PEEK = 1 << 15;

/** Above the numbers that redirections use. */
const PRIVATE_DESCRIPTORS = 64;

let scratch: Uint8Array<ArrayBuffer> | undefined;
let mirror: number[] | undefined;

function scratchOf(size: number): Uint8Array<ArrayBuffer> {
  return (scratch ??= new Uint8Array(LARGEST_PEEK)).subarray(0, size);
}

function makePrivate(fd: number): number {
  try {
    const moved = duplicate(fd, PRIVATE_DESCRIPTORS);
    closeDescriptor(fd);
    return moved;
  } catch {
    // The limit on open files is too low for that.
    return fd;
  }
}

/** Whether this is an end of the pipe that `peekPipe` keeps for itself. */
export function isPeekingPipe(fd: number): boolean {
  return mirror?.includes(fd) ?? false;
}

/** The first bytes in a pipe, which stay there. Waits for some, and gives "" at the end. */
export function peekPipe(fd: number, limit: number): Bytes {
  const [from, to] = mirror ??= makePipe().map(makePrivate);
  const size = BigInt(Math.min(limit, LARGEST_PEEK));
  const copy = scratchOf(retry("read", () => peeking().tee(fd, to, size, 0)));
  if (copy.length > 0) readInto(from, copy);
  return fromBuffer(copy);
}

/** As `peekPipe`, for a socket. */
export function peekSocket(fd: number, limit: number): Bytes {
  const copy = scratchOf(limit);
  const count = retry("read", () => peeking().recv(fd, copy, BigInt(copy.length), MSG_PEEK));
  return fromBuffer(copy.subarray(0, count));
}

/** Takes out bytes that a peek has shown. Never waits, even if another process took them first. */
export function discard(fd: number, count: number): void {
  const size = Math.min(count, bytesWaiting(fd) ?? 0);
  if (size > 0) readInto(fd, scratchOf(size));
}

/** How many bytes a read would give at once, if the descriptor can tell. */
export function bytesWaiting(fd: number): number | undefined {
  const count = new Int32Array(1);
  return asking().ioctl(fd, FIONREAD, count) === 0 ? count[0] : undefined;
}

/** Does nothing if the user's pipes have used up their share of memory. */
export function resizePipe(fd: number, size: number): void {
  sizing().fcntl(fd, F_SETPIPE_SZ, size);
}

export function makeNamedPipe(path: Bytes): void {
  retry(`make the pipe ${path}`, () => naming().mkfifo(toCPath(path), 0o666));
}
