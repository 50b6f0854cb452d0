// Catches signals. They reach the shell's thread through `pendingSignal`, from a Worker.
import {
  awaitSignal,
  checkInterrupt,
  pendingSignal,
  type SignalAction,
  signalCatching,
  signalHandlers,
} from "../os/interrupt.ts";
import { dispositionOf, saveDisposition, setDisposition, Signal } from "../os/signals.ts";
import { moduleUrl } from "../os/embedded.ts";
import { startWorker } from "../library/processes/worker.ts";

/** Sent to the shell's thread to break a blocking call. Nothing else uses it, and it is harmless. */
export const WAKE_SIGNAL = Signal.URG;

/** Deno's first listener takes over all of these, and ends the process for any without one. */
export const ENDING_SIGNALS: readonly number[] = [Signal.INT, Signal.TERM, Signal.HUP];

/** The kernel, V8 or gsh itself has these. */
const UNCATCHABLE: readonly number[] = [
  ...[Signal.KILL, Signal.STOP, Signal.ILL, Signal.FPE, Signal.SEGV, Signal.BUS],
  WAKE_SIGNAL,
];

/** What the Worker does with a signal. It enforces an `end` to which the shell does not respond. */
export const Reaction = { none: 0, drop: 1, report: 2, end: 3 } as const;

/** What the Worker is told. */
export interface Watch {
  readonly flag: Int32Array<SharedArrayBuffer>;
  /** The Worker sets it once it listens for every signal that has a reaction. */
  readonly ready: Int32Array<SharedArrayBuffer>;
  /** By signal. */
  readonly reactions: Uint8Array<SharedArrayBuffer>;
  /** The signals that gsh's caller has ignored, as `nohup` does. They stay so. */
  readonly ignored: readonly number[];
}

/** How long a Worker may take to start, in milliseconds. */
const LONGEST_START = 5000;

let watcher: { worker: Worker; watch: Watch } | undefined;

/** For each signal that has had a handler: how to catch it, and how to make it what it was. */
const switches = new Map<number, { on(): void; off(): void }>();

function usualReaction(signal: number): number {
  if (!signalCatching.isInteractive) return Reaction.end;
  return signal === Signal.TERM ? Reaction.drop : Reaction.report;
}

function startWatcher(): void {
  setDisposition(WAKE_SIGNAL, "wake");
  const watch: Watch = {
    flag: pendingSignal,
    ready: new Int32Array(new SharedArrayBuffer(4)),
    reactions: new Uint8Array(new SharedArrayBuffer(Signal.SYS + 1)),
    ignored: ENDING_SIGNALS.filter((signal) => dispositionOf(signal) === "ignore"),
  };
  for (const signal of ENDING_SIGNALS) watch.reactions[signal] = usualReaction(signal);
  const module = new URL("./signal_watcher.worker.ts", moduleUrl(import.meta.url));
  watcher = { worker: startWorker(module), watch };
  watcher.worker.postMessage(watch);
}

/**
 * For an interactive shell: makes Ctrl-C and a hang-up set `pendingSignal` and break blocking calls,
 * and makes the shell outlive SIGTERM and SIGQUIT. It does not wait for the Worker to start.
 */
export function watchInterrupts(): void {
  if (watcher) return;
  signalCatching.isInteractive = true;
  for (const signal of [Signal.INT, Signal.QUIT, Signal.TERM]) setDisposition(signal, "absorb");
  startWatcher();
}

/** Waits until the Worker listens, before which a Ctrl-C would be lost. */
export function awaitWatcher(): void {
  if (watcher) Atomics.wait(watcher.watch.ready, 0, 0, LONGEST_START);
}

/** From now on a signal that ends a script lets it clean up. Until then it pays for no Worker. */
export function catchEndingSignals(): void {
  if (watcher) return;
  startWatcher();
  awaitWatcher();
}

export function isCatchingSignals(): boolean {
  return watcher !== undefined;
}

function listenFor(signal: number): { on(): void; off(): void } {
  catchEndingSignals();
  awaitWatcher();
  const off = saveDisposition(signal);
  const { worker, watch } = watcher!;
  if (watch.reactions[signal] === Reaction.none) {
    watch.reactions[signal] = Reaction.report;
    Atomics.store(watch.ready, 0, 0);
    worker.postMessage(watch);
    awaitWatcher();
  }
  return { on: saveDisposition(signal), off };
}

/** Does nothing for a signal that cannot be caught. */
export function handleSignal(signal: number, action: SignalAction): void {
  if (UNCATCHABLE.includes(signal) || signal > Signal.SYS) return;
  if (action === "default" && !switches.has(signal)) return;
  if (!switches.has(signal)) switches.set(signal, listenFor(signal));
  const { on, off } = switches.get(signal)!;
  const isHandled = typeof action === "function";
  const usual = ENDING_SIGNALS.includes(signal) ? usualReaction(signal) : Reaction.drop;
  watcher!.watch.reactions[signal] = isHandled ? Reaction.report : usual;
  if (isHandled) signalHandlers.set(signal, action);
  else signalHandlers.delete(signal);
  if (action === "ignore") setDisposition(signal, "ignore");
  else (isHandled ? on : off)();
}

/** Acts on a signal that the shell has just sent itself, before its next command. */
export function takeOwnSignal(signal: number): void {
  const reaction = watcher?.watch.reactions[signal] ?? Reaction.none;
  if (reaction < Reaction.report || dispositionOf(signal) !== "handled") return;
  awaitSignal();
  checkInterrupt();
}
