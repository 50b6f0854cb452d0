import { poll, type PollRequest } from "../../os/descriptors.ts";
import { awaitSignal, Interrupt, pendingSignal } from "../../os/interrupt.ts";
import { dispositionOf, setDisposition, Signal } from "../../os/signals.ts";
import { foregroundGroup, processGroup } from "../../os/terminal.ts";
import { isWatchingInterrupts } from "../signal_watcher.ts";
import type { Job } from "./job.ts";
import type { Jobs } from "./jobs.ts";

const ENDING_SIGNALS = [Signal.INT, Signal.TERM, Signal.HUP];

/** How often a wait for descriptors looks for signals, in milliseconds. */
const LOOK_EVERY = 40;

/** A job that ends this soon after Ctrl-C was ended by it, or was about to end anyway. */
const SOON = 250;

/**
 * What signals do while the shell waits for a foreground job. Ctrl-C is the job's business: the
 * shell waits on, and stops only if the job did, so editors and interpreters may handle it. Any other
 * signal that would end the shell is passed to the job, and ends the wait with an `Interrupt`.
 */
export class JobWatch {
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
    try {
      events = poll(requests, LOOK_EVERY);
    } catch (error) {
      if (!(error instanceof Interrupt)) throw error;
      this.#handle(error.signal);
    }
    this.look();
    return events;
  }

  /** Once the job has ended: whether the shell should stop as well. */
  wasInterrupted(): boolean {
    const diedOfCtrlC = this.job.wasKilled(Signal.INT);
    const isInteractive = isWatchingInterrupts();
    const sharesKeyboard = isInteractive && this.job.group === undefined;
    if (diedOfCtrlC && sharesKeyboard && this.#ctrlCAt === undefined) awaitSignal();
    this.look();
    if (this.#ctrlCAt === undefined) return diedOfCtrlC && this.job.group !== undefined;
    return diedOfCtrlC || (isInteractive && performance.now() - this.#ctrlCAt < SOON);
  }

  end(): void {
    for (const signal of this.#trapped) setDisposition(signal, "default");
  }

  #handle(signal: number): void {
    if (signal === Signal.CHLD) return this.jobs.poll();
    const isCtrlC = signal === Signal.INT && (isWatchingInterrupts() || hasKeyboard());
    if (!isCtrlC || this.job.group !== undefined) this.job.signal(signal);
    if (!isCtrlC) throw new Interrupt(signal);
    this.#ctrlCAt = performance.now();
  }
}

function hasKeyboard(): boolean {
  return [0, 1, 2].some((fd) => foregroundGroup(fd) === processGroup());
}
