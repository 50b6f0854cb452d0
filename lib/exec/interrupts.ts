import { pendingSignal } from "../os/interrupt.ts";
import { dispositionOf, setDisposition, Signal } from "../os/signals.ts";

/** Sent to the shell's thread to break a blocking call. Nothing else uses it, and it is harmless. */
export const WAKE_SIGNAL = Signal.URG;

/** What the helper Worker is told. */
export interface Watch {
  readonly flag: Int32Array<SharedArrayBuffer>;
  readonly signals: readonly Deno.Signal[];
}

let watching = false;

/**
 * Makes Ctrl-C and a hang-up set `pendingSignal` and break blocking calls, and makes the shell
 * outlive SIGTERM and SIGQUIT. It does not wait for the Worker that does so to start.
 */
export function watchInterrupts(): void {
  if (watching) return;
  watching = true;
  for (const signal of [Signal.INT, Signal.QUIT, Signal.TERM]) setDisposition(signal, "absorb");
  setDisposition(WAKE_SIGNAL, "wake");
  const underNohup = dispositionOf(Signal.HUP) === "ignore";
  const watch: Watch = {
    flag: pendingSignal,
    signals: underNohup ? ["SIGINT"] : ["SIGINT", "SIGHUP"],
  };
  new Worker(new URL("./interrupts.worker.ts", import.meta.url), { type: "module" })
    .postMessage(watch);
}

export function isWatchingInterrupts(): boolean {
  return watching;
}
