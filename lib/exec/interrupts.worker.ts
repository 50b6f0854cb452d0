// The shell's thread runs synchronously, so only another thread's event loop can see a signal.
import { libc } from "../os/libc.ts";
import { Signal } from "../os/signals.ts";
import { WAKE_SIGNAL, type Watch } from "./interrupts.ts";

// glibc has exported `tgkill` only since 2.30, so the system call is made by number.
const threads = libc({
  tgkill: { name: "syscall", parameters: ["i64", "i32", "i32", "i32"], result: "i32" },
});
const TGKILL = Deno.build.arch === "aarch64" ? 131n : 234n;

/** The shell may have been just about to block, so it is woken this often until it notices. */
const WAKE_EVERY_MS = 20;

addEventListener("message", (event) => {
  const { flag, signals } = (event as MessageEvent<Watch>).data;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function wake(): void {
    clearTimeout(timer);
    if (Atomics.load(flag, 0) === 0) return;
    Atomics.notify(flag, 0);
    // The first thread of a process has the process's id.
    threads().tgkill(TGKILL, Deno.pid, Deno.pid, WAKE_SIGNAL);
    timer = setTimeout(wake, WAKE_EVERY_MS);
  }

  for (const name of signals) {
    Deno.addSignalListener(name, () => {
      if (name === "SIGHUP") Atomics.store(flag, 0, Signal.HUP);
      else Atomics.compareExchange(flag, 0, 0, Signal.INT);
      wake();
    });
  }
});
