import { retry } from "./descriptors.ts";
import { environmentChanges, environmentPointer } from "./environment.ts";
import { Errno, errno, libc, SystemError } from "./libc.ts";
import { Signal } from "./signals.ts";

const state = libc({
  umask: { parameters: ["u32"], result: "u32" },
  fchdir: { parameters: ["i32"], result: "i32" },
});
const variables = libc({
  clearenv: { parameters: [], result: "i32" },
  putenv: { parameters: ["usize"], result: "i32" },
});
const descriptors = libc({
  fcntl: { parameters: ["i32", "i32"], result: "i32" },
  write: { parameters: ["i32", "buffer", "usize"], result: "i32" },
  pread: { parameters: ["i32", "buffer", "usize", "i64"], result: "i32" },
  setFlags: { name: "fcntl", parameters: ["i32", "i32", "i32"], result: "i32" },
});

const control = libc({ prctl: { parameters: ["i32", "usize"], result: "i32" } });

const PR_SET_PDEATHSIG = 1;
const F_GETFD = 1;
const F_SETFL = 4;

/** Has the kernel send this process SIGTERM when its parent ends. */
export function endWithParent(): void {
  control().prctl(PR_SET_PDEATHSIG, BigInt(Signal.TERM));
}

export function getUmask(): number {
  const mask = state().umask(0o077);
  state().umask(mask);
  return mask;
}

export function setUmask(mask: number): void {
  state().umask(mask);
}

/** The addresses of the environment's entries. libc never frees or changes an entry. */
function environmentEntries(): bigint[] {
  const table = environmentPointer();
  const view = table && new Deno.UnsafePointerView(table);
  const entries: bigint[] = [];
  for (let entry; (entry = view?.getBigUint64(entries.length * 8));) entries.push(entry);
  return entries;
}

/** Gives a function that makes the environment what it is now. */
export function saveEnvironment(): () => void {
  const saved = environmentEntries();
  return () => {
    const now = environmentEntries();
    if (now.length === saved.length && now.every((entry, i) => entry === saved[i])) return;
    environmentChanges.count++;
    variables().clearenv();
    for (const entry of saved) variables().putenv(entry);
  };
}

/** Makes an open folder the current directory. */
export function enterDescriptor(fd: number): void {
  retry("return to the current directory", () => state().fchdir(fd));
}

/** Whether gsh got this descriptor from its caller. All that Deno and gsh open is close-on-exec. */
export function isInherited(fd: number): boolean {
  return descriptors().fcntl(fd, F_GETFD) === 0;
}

export function setDescriptorFlags(fd: number, flags: number): void {
  retry(`change descriptor ${fd}`, () => descriptors().setFlags(fd, F_SETFL, flags));
}

/** Writes what fits without waiting, if the descriptor is non-blocking, and gives the count. */
export function writeWhatFits(fd: number, data: Uint8Array<ArrayBuffer>): number {
  const count = descriptors().write(fd, data, BigInt(data.length));
  if (count >= 0) return count;
  if (errno() === Errno.EAGAIN || errno() === Errno.EINTR) return 0;
  throw new SystemError(errno(), "write");
}

/** Reads from a file without moving its position, and gives the count. */
export function readAt(fd: number, buffer: Uint8Array<ArrayBuffer>, offset: number): number {
  return retry(
    "read",
    () => descriptors().pread(fd, buffer, BigInt(buffer.length), BigInt(offset)),
  );
}
