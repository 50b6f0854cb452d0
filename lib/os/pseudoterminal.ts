import type { Bytes } from "./bytes.ts";
import { openFile, OpenFlags, retry } from "./descriptors.ts";
import { fromCString, libc } from "./libc.ts";

const opening = libc({
  unlockpt: { parameters: ["i32"], result: "i32" },
  ptsname: { parameters: ["i32"], result: "pointer" },
});
const asking = libc({
  ioctl: { parameters: ["i32", "usize", "buffer"], result: "i32" },
  ttyname: { parameters: ["i32"], result: "pointer" },
});

const TIOCSWINSZ = 0x5414n;

/** A new terminal: the descriptor that drives it, and the path that a program opens. */
export function openPseudoterminal(): { master: number; path: Bytes } {
  const master = openFile("/dev/ptmx", OpenFlags.readWrite | OpenFlags.noTerminal);
  retry("make a terminal", () => opening().unlockpt(master));
  return { master, path: fromCString(opening().ptsname(master)) };
}

export function resizeTerminal(fd: number, columns: number, rows: number): void {
  const size = Uint16Array.of(rows, columns, 0, 0);
  retry("resize the terminal", () => asking().ioctl(fd, TIOCSWINSZ, size));
}

/** "" if the descriptor is no terminal. */
export function terminalName(fd: number): Bytes {
  return fromCString(asking().ttyname(fd));
}
