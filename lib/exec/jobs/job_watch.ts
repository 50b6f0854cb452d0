import { poll, type PollRequest } from "../../os/descriptors.ts";
import {
  awaitSignal,
  Interrupt,
  pendingSignal,
  signalCatching,
  signalHandlers,
} from "../../os/interrupt.ts";
import { dispositionOf, setDisposition, Signal } from "../../os/signals.ts";
import { foregroundGroup, processGroup } from "../../os/terminal.ts";
import { ENDING_SIGNALS, isCatchingSignals } from "../signal_watcher.ts";
import { endDescendants, signalDescendants } from "./descendants.ts";
import type { Job } from "./job.ts";
import type { Jobs } from "./jobs.ts";

/** How often a wait for descriptors looks for signals, in milliseconds. */
const LOOK_EVERY = 40;

/** A job that ends this soon after Ctrl-C was ended by it, or was about to end anyway. */
const SOON = 250;

/**
 * What signals do while the shell waits for a foreground job. Ctrl-C is the job's business: the
 * shell waits on, and stops only if the job did, so editors and interpreters may handle it. Any other
 * signal that would end the shell is passed to the job, and ends the wait with an `Interrupt`. The
 * handler of a signal that has one is left for after the job.
 */
export class JobWatch {
  /** The signals that have come and have a handler. */
  readonly deferred: number[] = [];
  /** Signals that were at their default, and are caught once so that no Worker is needed. */
  readonly #trapped: number[];
  #ctrlCAt: number | undefined;

  /** `runsSubs`: gsh code runs during the wait, and would not notice a signal that is trapped. */
  constructor(readonly job: Job, readonly jobs: Jobs, runsSubs: boolean) {
    const wanted = [...runsSubs ? [] : ENDING_SIGNALS, ...jobs.hasUnfinished ? [Signal.CHLD] : []];
    this.#trapped = wanted.filter((signal) => dispositionOf(signal) === "default");
    for (const signal of this.#trapped) setDisposition(signal, "wakeOnce");
    jobs.poll();
  }

  /** Acts on the signals that have come. */
  look(): void {
    for (const signal of this.#trapped) {
      if (dispositionOf(signal) !== "default") continue;
      setDisposition(signal, "wakeOnce");
      this.#handle(signal);
    }
    const pending = Atomics.exchange(pendingSignal, 0, 0);
    if (pending !== 0) this.#handle(pending);
  }

  poll(requests: readonly PollRequest[]): number[] {
    let events: number[] = [];
    let signal: number | undefined;
    // Without its handler a signal ends the poll, and can be dealt with here.
    const handlers = [...signalHandlers];
    signalHandlers.clear();
    try {
      events = poll(requests, LOOK_EVERY);
    } catch (error) {
      if (!(error instanceof Interrupt)) throw error;
      signal = error.signal;
    } finally {
      for (const [one, handler] of handlers) signalHandlers.set(one, handler);
    }
    if (signal) this.#handle(signal);
    this.look();
    return events;
  }

  /** Once the job has ended: whether the shell should stop as well. */
  wasInterrupted(): boolean {
    const diedOfCtrlC = this.job.wasKilled(Signal.INT);
    const { isInteractive } = signalCatching;
    const mayBeTold = isCatchingSignals() && this.job.group === undefined;
    // What has ended the job may have been sent to the shell too, and the news be on its way.
    const shared = (isInteractive ? [Signal.INT] : ENDING_SIGNALS).some((one) =>
      this.job.wasKilled(one)
    );
    if (shared && mayBeTold && this.#ctrlCAt === undefined && this.deferred.length === 0) {
      awaitSignal();
    }
    this.look();
    if (this.#ctrlCAt === undefined) return diedOfCtrlC && this.job.group !== undefined;
    return diedOfCtrlC || (isInteractive && performance.now() - this.#ctrlCAt < SOON);
  }

  end(): void {
    for (const signal of this.#trapped) setDisposition(signal, "default");
  }

  #handle(signal: number): void {
    const { job } = this;
    const { isInteractive } = signalCatching;
    const isHandled = signalHandlers.has(signal);
    if (isHandled) this.deferred.push(signal);
    if (signal === Signal.CHLD) this.jobs.poll();
    if (!ENDING_SIGNALS.includes(signal)) return;
    const isCtrlC = signal === Signal.INT && (isInteractive || hasKeyboard());
    if (job.group !== undefined || (isInteractive && !isCtrlC)) job.signal(signal);
    else if (!isCtrlC) (isHandled ? signalDescendants : endDescendants)(job.liveIds, signal);
    if (isHandled) return;
    if (!isCtrlC) throw new Interrupt(signal);
    this.#ctrlCAt = performance.now();
  }
}

function hasKeyboard(): boolean {
  return [0, 1, 2].some((fd) => foregroundGroup(fd) === processGroup());
}
