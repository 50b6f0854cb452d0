import { Interrupt, signalHandlers } from "../os/interrupt.ts";
import { Signal } from "../os/signals.ts";
import { printError } from "../library/files/standard.ts";
import { type Job, Member } from "./jobs/job.ts";
import type { Launch } from "./launch.ts";
import type { Plumbing } from "./streams/plumbing.ts";
import { serve } from "./streams/relay.ts";
import type { ExecState } from "./state.ts";
import { JobWatch } from "./jobs/job_watch.ts";

/** Deaths that need no words. */
const QUIET_SIGNALS: readonly number[] = [0, Signal.INT, Signal.PIPE];

/**
 * Waits for a job, serving what its launch has left to the shell, and gives its status. Ctrl-C and
 * Ctrl-Z throw an `Interrupt`, so that what follows the job does not run either.
 */
export function awaitJob(state: ExecState, job: Job, launch?: Launch): number {
  const hasFlows = launch && launch.plumbing.relays.length + launch.plumbing.taps.length > 0;
  let signals: readonly number[] = [];
  try {
    if (hasFlows || job.processes.length > 0) signals = watch(state, job, launch);
    // A program that could not start may already have been given the terminal.
    else if (launch?.placement.ownGroup) state.control?.takeBack(job);
  } catch (error) {
    job.abandon();
    state.jobs.disown(job);
    throw error;
  }
  if (job.state === "stopped") {
    state.jobs.add(job);
    printError(`\n${state.jobs.report([job])[0]}\n`);
    throw new Interrupt(Signal.TSTP);
  }
  state.jobs.dismiss(job);
  if (![...QUIET_SIGNALS, ...signals].includes(job.main?.change.signal ?? 0)) {
    if (state.control) printError(`${job.describe()}\n`);
    else state.host.warn(`${job.text}: ${job.describe()}`);
  }
  job.finish();
  for (const signal of signals) signalHandlers.get(signal)?.();
  return job.status;
}

/** Gives the signals whose handlers are still to run. */
function watch(state: ExecState, job: Job, launch: Launch | undefined): number[] {
  const watch = new JobWatch(job, state.jobs, launch?.placement.feedsSubs ?? false);
  try {
    try {
      if (launch) serveFlows(state, job, launch.plumbing, watch);
    } catch (error) {
      if (!(error instanceof Interrupt) || error.signal === Signal.INT) waitForAll(job, watch);
      throw error;
    }
    waitForAll(job, watch);
    if (job.state === "done" && watch.wasInterrupted()) throw new Interrupt(Signal.INT);
    return watch.deferred;
  } finally {
    watch.end();
    state.control?.takeBack(job);
  }
}

function serveFlows(state: ExecState, job: Job, plumbing: Plumbing, watch: JobWatch): void {
  try {
    serve([...plumbing.relays, ...plumbing.taps], (requests) => watch.poll(requests));
  } finally {
    plumbing.close();
  }
  const failure = plumbing.relays.find((relay) => relay.failure)?.failure;
  if (failure === undefined) return;
  state.host.warn(failure);
  (job.relaying = new Member()).end(1);
}

function waitForAll(job: Job, watch: JobWatch): void {
  const options = { stops: job.group !== undefined, onSignal: () => watch.look() };
  job.wait(options);
  // With an older libc a program may reach for the terminal just before it is given it.
  const wantsTerminal = ({ change }: Member) =>
    change.signal === Signal.TTIN || change.signal === Signal.TTOU;
  if (job.state === "stopped" && job.members.some(wantsTerminal)) {
    job.resume();
    job.wait(options);
  }
}
