// The shell's thread runs synchronously, so only another thread's event loop can see a signal.
import { libc } from "../os/libc.ts";
import { dieOf, setDisposition, Signal, signalName } from "../os/signals.ts";
import { Reaction, WAKE_SIGNAL, type Watch } from "./signal_watcher.ts";

// glibc has exported `tgkill` only since 2.30, so the system call is made by number.
const threads = libc({
  tgkill: { name: "syscall", parameters: ["i64", "i32", "i32", "i32"], result: "i32" },
});
const TGKILL = Deno.build.arch === "aarch64" ? 131n : 234n;

/** The shell may have been just about to block, so it is woken this often until it notices. */
const WAKE_EVERY_MS = 20;

/** A script that has not noticed its end after so many wakes is ended without cleaning up. */
const MOST_WAKES = 100;

/** `timeout` signals both a process and its group. The second signal must not end the clean-up. */
const ECHO_MS = 500;

const listening = new Set<number>();
/** Those that wait for the shell to take the one before. */
const waiting = new Set<number>();
let timer: ReturnType<typeof setTimeout> | undefined;
let endedAt = -Infinity;

function wake(watch: Watch, wakes: number): void {
  const { flag, reactions } = watch;
  clearTimeout(timer);
  const [next] = waiting;
  if (next && Atomics.compareExchange(flag, 0, 0, next) === 0) {
    waiting.delete(next);
    wakes = 0;
  }
  const signal = Atomics.load(flag, 0);
  if (signal === 0) return;
  const ending = [signal, ...waiting].find((one) => reactions[one] === Reaction.end);
  if (ending && wakes >= MOST_WAKES) dieOf(ending);
  Atomics.notify(flag, 0);
  // The first thread of a process has the process's id.
  threads().tgkill(TGKILL, Deno.pid, Deno.pid, WAKE_SIGNAL);
  timer = setTimeout(() => wake(watch, wakes + 1), WAKE_EVERY_MS);
}

function receive(watch: Watch, signal: number): void {
  const reaction = watch.reactions[signal];
  if (reaction === Reaction.drop) return;
  if (signal === Signal.TERM || reaction === Reaction.end && signal === Signal.HUP) {
    if (performance.now() - endedAt < ECHO_MS) return;
    endedAt = performance.now();
  }
  // A hang-up matters more than a Ctrl-C that the shell has yet to notice.
  if (signal === Signal.HUP) Atomics.compareExchange(watch.flag, 0, Signal.INT, 0);
  if (Atomics.load(watch.flag, 0) !== signal) waiting.add(signal);
  wake(watch, 0);
}

addEventListener("message", (event) => {
  const watch = (event as MessageEvent<Watch>).data;
  const isFirst = listening.size === 0;
  watch.reactions.forEach((reaction, signal) => {
    if (reaction === Reaction.none || listening.has(signal)) return;
    listening.add(signal);
    Deno.addSignalListener(`SIG${signalName(signal)}` as Deno.Signal, () => receive(watch, signal));
  });
  if (isFirst) { for (const signal of watch.ignored) setDisposition(signal, "ignore"); }
  Atomics.store(watch.ready, 0, 1);
  Atomics.notify(watch.ready, 0);
});
