import type { Bytes } from "../os/bytes.ts";
import { checkInterrupt, Interrupt, signalCatching } from "../os/interrupt.ts";
import { Signal } from "../os/signals.ts";
import { rearrange, replaceProcess } from "../os/spawn.ts";
import { GbError, Quit } from "../runtime/errors.ts";
import { finishIo, printError } from "../library/files/standard.ts";
import { CommandFailure, type Plan, type PlanRunner } from "../runtime/plan.ts";
import { Collector } from "./streams/collector.ts";
import { descriptorOf, type DescriptorTable, settleStreams } from "./streams/descriptor_table.ts";
import { awaitJob } from "./foreground.ts";
import type { ExecHost } from "./host.ts";
import { Job } from "./jobs/job.ts";
import { JobControl } from "./jobs/job_control.ts";
import type { Jobs } from "./jobs/jobs.ts";
import { Launch } from "./launch.ts";
import { placeJob } from "./placement.ts";
import { CannotRun, locate, refuseUnrunnable, startProgram } from "./program.ts";
import { expandPlan, isPrinting, type Pipeline, type Stage, wordsOf } from "./stage.ts";
import { ExecState, type LastPipeline, type Settings } from "./state.ts";
import { timed, withoutTime } from "./timing.ts";
import type { Traps } from "./traps.ts";
import { childrenOf, endDescendants } from "./jobs/descendants.ts";
import { tracePipeline } from "./trace.ts";
import { setLimits } from "./limits.ts";

export interface ProgramOptions {
  /** What it reads in place of the shell's standard input. */
  readonly input?: Bytes;
  /** For it to inherit: from its number to one of the shell's own descriptors. */
  readonly descriptors?: ReadonlyMap<number, number>;
  readonly environment?: ReadonlyMap<Bytes, Bytes>;
  /** With this, Ctrl-Z makes it a job of that name. */
  readonly title?: Bytes;
}

/** How much of a failed command its error repeats. */
const LONGEST_NAMED = 100;

/** Runs one shell's commands and keeps its jobs. */
export class Executor implements PlanRunner {
  /** `$!` */
  lastBackground: number | undefined;
  readonly #state: ExecState;
  /** The trap has run for the last command, and must not again for the group that it ends. */
  #isFailureTrapped = false;

  constructor(host: ExecHost) {
    this.#state = new ExecState(host);
  }

  get jobs(): Jobs {
    return this.#state.jobs;
  }

  get traps(): Traps {
    return this.#state.traps;
  }

  get last(): LastPipeline {
    return this.#state.last;
  }

  get settings(): Settings {
    return this.#state.settings;
  }

  set settings(settings: Settings) {
    this.#state.settings = settings;
  }

  change(settings: Partial<Settings>): void {
    this.settings = { ...this.settings, ...settings };
  }

  get descriptors(): DescriptorTable {
    return this.#state.descriptors;
  }

  /** Ends the child shells that wait for another stage. */
  dismissIdle(): void {
    this.#state.stageProcesses.dismiss();
  }

  /** Passes the signal that ends the shell to all that it has started and not disowned. */
  endChildren(signal: number): void {
    const disowned = this.jobs.disownedIds();
    endDescendants(childrenOf(Deno.pid).filter((pid) => !disowned.includes(pid)), signal);
  }

  /** Whether what the running code changes in the shell will be undone. */
  get isSubshell(): boolean {
    return this.#state.isSubshell;
  }

  run(plan: Plan, text: Bytes): number {
    const { host } = this.#state;
    const rest = withoutTime(plan);
    if (rest && !host.findCommand("time")) return timed(() => this.run(rest, text));
    const pipeline = expandPlan(plan, host);
    if (this.#state.has("xtrace")) tracePipeline(pipeline);
    this.#isFailureTrapped = false;
    const launch = this.#prepare(pipeline, text, false);
    const status = this.#runForeground(launch, pipeline);
    if (status === 128 + Signal.PIPE && isPrinting(pipeline)) throw new Quit(status);
    if (host.isInBlock) this.#remember(launch);
    if (status !== 0) this.#fail(launch, status);
    return status;
  }

  #remember(launch: Launch): void {
    const { stages, isLone } = launch.placement;
    const argument = (isLone ? wordsOf(stages[0]).at(-1) : undefined) ?? this.last.argument;
    this.#state.last = { statuses: launch.statuses(), argument };
  }

  /** Runs the trap for a failed command, and under `set -e` raises an error. `!>` prevents both. */
  #fail({ job, failure }: Launch, status: number): void {
    if (job.members.some(({ stores, change }) => stores.length > 0 && change.status !== 0)) return;
    const { host, traps } = this.#state;
    if (!host.isTesting && !this.#isFailureTrapped) traps.fire("ERR", status);
    this.#isFailureTrapped = !host.isTesting;
    if (failure) throw failure;
    if (!this.#state.has("errexit")) return;
    const [line, more] = job.text.slice(0, LONGEST_NAMED).split("\n");
    const named = more === undefined && job.text.length <= LONGEST_NAMED ? line : `${line} ...`;
    throw new CommandFailure(`${named} failed with status ${status}`, status);
  }

  start(plan: Plan, text: Bytes): void {
    const pipeline = expandPlan(plan, this.#state.host);
    if (this.#state.has("xtrace")) tracePipeline(pipeline);
    const launch = this.#prepare(pipeline, text, true);
    const { job } = launch;
    try {
      launch.start(pipeline);
    } finally {
      launch.plumbing.close();
      const number = this.jobs.add(job);
      this.lastBackground = job.main?.pid ?? job.processes.at(-1)?.pid ?? this.lastBackground;
      if (job.group && this.#state.isAlone) printError(`[${number}] ${this.lastBackground}\n`);
    }
  }

  capture(body: () => void): Bytes {
    const state = this.#state;
    let output = "";
    const collector = Collector.gathering((bytes) => output = bytes);
    try {
      state.descriptors.with(new Map([[1, collector]]), () => state.entangled(body));
      collector.finish();
    } finally {
      collector.close();
    }
    return output;
  }

  /** Runs a program to its end, as an editor or a pager. Without a title, Ctrl-Z cannot leave it behind. */
  runProgram(argv: readonly Bytes[], options: ProgramOptions = {}): number {
    const { input, descriptors = new Map(), environment = new Map(), title } = options;
    const stage: Stage = {
      kind: "stage",
      action: { kind: "program", argv },
      environment,
      redirections: input === undefined ? [] : [{ kind: "text", fd: 0, text: input }],
    };
    const run = () =>
      this.#runForeground(this.#prepare(stage, title ?? argv.join(" "), false), stage);
    return this.descriptors.with(
      descriptors,
      title === undefined ? () => this.#state.entangled(run) : run,
    );
  }

  /**
   * `exec PROGRAM`. Where the process has more to do, or `mustOutlive` says so, the program runs as
   * a child and its status ends the shell or the subshell.
   */
  replace(argv: readonly Bytes[], mustOutlive: boolean): never {
    const { host, descriptors, isAlone } = this.#state;
    const isInteractive = isAlone && signalCatching.isInteractive;
    const hadControl = this.#state.control !== undefined;
    try {
      const program = locate(argv, host);
      refuseUnrunnable(program);
      if (mustOutlive || !isAlone) throw new Quit(this.runProgram(argv));
      finishIo();
      this.dismissIdle();
      this.releaseTerminal();
      rearrange(new Map([...descriptors.bindings].map(([fd, to]) => [fd, descriptorOf(to)])));
      return startProgram(
        program,
        (one) => replaceProcess(one, () => setLimits(this.settings.limits)),
      );
    } catch (error) {
      if (!(error instanceof CannotRun)) throw error;
      if (hadControl) this.enableJobControl();
      // A slip must not end a login.
      if (isInteractive) throw new GbError(error.message);
      host.warn(error.message);
      throw new Quit(error.status);
    }
  }

  /** Gives each job a process group, and the one in the foreground the terminal, if there is one. */
  enableJobControl(): void {
    this.#state.control ??= JobControl.take();
  }

  /** Ends job control, and gives the terminal back to whoever started the shell. */
  releaseTerminal(): void {
    this.#state.control?.release();
    this.#state.control = undefined;
  }

  /** Lines about the jobs that have ended or stopped since the last call. */
  jobNotices(): Bytes[] {
    return this.jobs.notices();
  }

  stoppedJobs(): number {
    this.jobs.poll();
    return this.jobs.all().filter(({ state }) => state === "stopped").length;
  }

  /** Tells every job that the terminal has gone. */
  hangUp(): void {
    for (const job of this.jobs.all()) if (job.state !== "done") job.terminate(Signal.HUP);
  }

  /** `fg`: goes on with a job in the foreground, and gives its status. */
  bringForward(job: Job): number {
    const { control, canSuspend } = this.#state;
    if (!control || !canSuspend) throw new GbError("There is no job control here");
    settleStreams();
    this.jobs.claim(job);
    control.saveModes();
    if (job.state !== "done") {
      control.lendTo(job);
      job.resume();
    }
    return awaitJob(this.#state, job);
  }

  #prepare(pipeline: Pipeline, text: Bytes, background: boolean): Launch {
    checkInterrupt();
    this.jobs.update();
    const placement = placeJob(pipeline, this.#state, background);
    if (!placement.isLone || !placement.inShell || placement.isUnwatched) settleStreams();
    return new Launch(this.#state, new Job(text), placement);
  }

  #runForeground(launch: Launch, pipeline: Pipeline): number {
    const { job, plumbing, placement } = launch;
    if (!placement.isLone || !placement.inShell) this.#state.control?.saveModes();
    try {
      launch.start(pipeline);
    } catch (error) {
      plumbing.close();
      job.abandon();
      // What has started sees its pipes close. It may have the terminal, so it must end first.
      const isEnding = error instanceof Interrupt && error.signal !== Signal.INT;
      if (!isEnding) awaitJob(this.#state, job);
      throw error;
    }
    const action = placement.inShell?.action;
    if (action?.kind === "none" && action.lasting && job.relaying) {
      // After `exec > a > b` the helper serves the shell itself.
      this.jobs.disown(job);
      return job.status;
    }
    return awaitJob(this.#state, job, launch);
  }
}
