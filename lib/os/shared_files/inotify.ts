import type { Bytes } from "../bytes.ts";
import { toCPath } from "../descriptors.ts";
import { libc } from "../libc.ts";

const notifying = libc({
  inotify_init1: { parameters: ["i32"], result: "i32" },
  inotify_add_watch: { parameters: ["i32", "buffer", "u32"], result: "i32" },
  read: { parameters: ["i32", "buffer", "usize"], result: "i32" },
});

const NONBLOCK_CLOEXEC = 0o2004000;

export const FolderEvents = {
  /** A file in it is made, renamed, removed, closed after writing, or given new times. */
  files: 0x3cc,
  /** The folder itself is renamed or removed. */
  itself: 0xc00,
} as const;

/** A descriptor that becomes readable at an event. Undefined if the user has too many. */
export function openInotify(): number | undefined {
  const fd = notifying().inotify_init1(NONBLOCK_CLOEXEC);
  return fd < 0 ? undefined : fd;
}

export function watchFolder(fd: number, path: Bytes, events: number): boolean {
  return notifying().inotify_add_watch(fd, toCPath(path), events) >= 0;
}

/** Discards the events that have come, and tells whether there were any. */
export function drainEvents(fd: number): boolean {
  const buffer = new Uint8Array(4096);
  let any = false;
  while (notifying().read(fd, buffer, BigInt(buffer.length)) > 0) any = true;
  return any;
}
