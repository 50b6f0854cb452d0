import {
  closeDescriptor,
  isReadable,
  openFile,
  OpenFlags,
  readSome,
  writeAll,
} from "../lib/os/descriptors.ts";
import { fromCString, libc } from "../lib/os/libc.ts";
import { spawn, waitFor } from "../lib/os/spawn.ts";
import type { Bench } from "./harness.ts";

const PATIENCE = 60_000;

const pty = libc({
  unlockpt: { parameters: ["i32"], result: "i32" },
  ptsname: { parameters: ["i32"], result: "pointer" },
  ioctl: { parameters: ["i32", "u32", "buffer"], result: "i32" },
});
const TIOCSWINSZ = 0x5414;

/** A program on a terminal of its own. tmux would add more time than is measured here. */
export class Typist {
  readonly #master = openFile("/dev/ptmx", OpenFlags.readWrite | OpenFlags.noTerminal);
  readonly #pid: number;

  constructor(bench: Bench, argv: string[]) {
    pty().unlockpt(this.#master);
    pty().ioctl(this.#master, TIOCSWINSZ, Uint16Array.of(40, 120, 0, 0));
    const name = fromCString(pty().ptsname(this.#master));
    const slave = openFile(name, OpenFlags.readWrite | OpenFlags.noTerminal);
    this.#pid = spawn({
      path: "/usr/bin/setsid",
      argv: ["setsid", "--ctty", ...argv],
      environment: new Map(Object.entries({ ...bench.env, TERM: "xterm" })),
      descriptors: new Map([[0, slave], [1, slave], [2, slave]]),
    });
    closeDescriptor(slave);
  }

  /** Types, and gives the milliseconds until the output has ended with a text. */
  time(keys: string, wanted: string): number {
    return this.#time(keys, (seen) => seen.endsWith(wanted));
  }

  /** Types, and gives the milliseconds until the output holds a text. */
  timeUntil(keys: string, wanted: string): number {
    return this.#time(keys, (seen) => seen.includes(wanted));
  }

  get megabytes(): number {
    const status = Deno.readTextFileSync(`/proc/${this.#pid}/status`);
    return Number(/VmRSS:\s*(\d+)/.exec(status)![1]) / 1024;
  }

  #time(keys: string, isDone: (seen: string) => boolean): number {
    const start = performance.now();
    writeAll(this.#master, keys);
    for (let seen = ""; !isDone(seen); seen += readSome(this.#master)) {
      if (!isReadable(this.#master, PATIENCE)) throw new Error(`${keys} gave only ${seen}`);
    }
    return performance.now() - start;
  }

  [Symbol.dispose](): void {
    closeDescriptor(this.#master);
    waitFor(this.#pid);
  }
}
