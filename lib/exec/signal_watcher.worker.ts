// The shell's thread runs synchronously, so only another thread's event loop can see a signal.
import { libc } from "../os/libc.ts";
import { setDisposition, Signal } from "../os/signals.ts";
import { WAKE_SIGNAL, type Watch } from "./signal_watcher.ts";

// glibc has exported `tgkill` only since 2.30, so the system call is made by number.
const threads = libc({
  tgkill: { name: "syscall", parameters: ["i64", "i32", "i32", "i32"], result: "i32" },
});
const TGKILL = Deno.build.arch === "aarch64" ? 131n : 234n;

/** The shell may have been just about to block, so it is woken this often until it notices. */
const WAKE_EVERY_MS = 20;

addEventListener("message", (event) => {
  const { flag, ready, underNohup } = (event as MessageEvent<Watch>).data;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function wake(): void {
    clearTimeout(timer);
    if (Atomics.load(flag, 0) === 0) return;
    Atomics.notify(flag, 0);
    // The first thread of a process has the process's id.
    threads().tgkill(TGKILL, Deno.pid, Deno.pid, WAKE_SIGNAL);
    timer = setTimeout(wake, WAKE_EVERY_MS);
  }

  // Deno's first listener takes over these three signals, and ends the process for any without one.
  Deno.addSignalListener("SIGTERM", () => {});
  Deno.addSignalListener("SIGINT", () => {
    Atomics.compareExchange(flag, 0, 0, Signal.INT);
    wake();
  });
  Deno.addSignalListener("SIGHUP", () => {
    Atomics.store(flag, 0, Signal.HUP);
    wake();
  });
  if (underNohup) setDisposition(Signal.HUP, "ignore");
  Atomics.store(ready, 0, 1);
  Atomics.notify(ready, 0);
});
