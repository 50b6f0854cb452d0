import { pendingSignal } from "../os/interrupt.ts";
import { dispositionOf, setDisposition, Signal } from "../os/signals.ts";

/** Sent to the shell's thread to break a blocking call. Nothing else uses it, and it is harmless. */
export const WAKE_SIGNAL = Signal.URG;

/** What the helper Worker is told. */
export interface Watch {
  readonly flag: Int32Array<SharedArrayBuffer>;
  /** The Worker sets it once it listens. */
  readonly ready: Int32Array<SharedArrayBuffer>;
  readonly underNohup: boolean;
}

/** How long a Worker may take to start, in milliseconds. */
const LONGEST_START = 5000;

let watch: Watch | undefined;

/**
 * Makes Ctrl-C and a hang-up set `pendingSignal` and break blocking calls, and makes the shell
 * outlive SIGTERM and SIGQUIT. It does not wait for the Worker that does so to start.
 */
export function watchInterrupts(): void {
  if (watch) return;
  for (const signal of [Signal.INT, Signal.QUIT, Signal.TERM]) setDisposition(signal, "absorb");
  setDisposition(WAKE_SIGNAL, "wake");
  watch = {
    flag: pendingSignal,
    ready: new Int32Array(new SharedArrayBuffer(4)),
    underNohup: dispositionOf(Signal.HUP) === "ignore",
  };
  new Worker(new URL("./signal_watcher.worker.ts", import.meta.url), { type: "module" })
    .postMessage(watch);
}

/** Waits until the Worker listens, before which a Ctrl-C would be lost. */
export function awaitWatcher(): void {
  if (watch) Atomics.wait(watch.ready, 0, 0, LONGEST_START);
}

export function isWatchingInterrupts(): boolean {
  return watch !== undefined;
}
