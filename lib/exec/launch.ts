import type { Bytes } from "../os/bytes.ts";
import { memoryFile, openFile, OpenFlags, readAll, seek } from "../os/descriptors.ts";
import { Signal } from "../os/signals.ts";
import { CommandFailure } from "../runtime/plan.ts";
import { GbError } from "../runtime/errors.ts";
import { flushAll } from "../library/files/standard.ts";
import { Collector } from "./streams/collector.ts";
import type { Binding, Bindings } from "./streams/descriptor_table.ts";
import { Job, Member } from "./jobs/job.ts";
import type { Placement } from "./placement.ts";
import { Plumbing } from "./streams/plumbing.ts";
import { redirect, type Redirected, type ShellTarget } from "./streams/redirect.ts";
import type { Fitting, GshAction, Pipeline, ProcessRedirect, Stage } from "./stage.ts";
import { Starter } from "./starter.ts";
import type { ExecState } from "./state.ts";
import { withEnvironment } from "./subshell.ts";

/** Joins the stages of one job, has them started, and runs the one that belongs in the shell. */
export class Launch {
  readonly plumbing: Plumbing;
  /** Under `set -e`, what the stage that ran in the shell has raised. */
  failure: CommandFailure | undefined;
  readonly #starter: Starter;
  readonly #members = new Map<Stage, Member>();
  /** The processes of `<(…)`, for which nothing waits. */
  #unawaited: Job | undefined;
  /** While a `<(…)` or `>(…)` is wired: the job that gets its members. */
  #inner: Job | undefined;
  /** The stage that runs in the shell waits until all the others have started. */
  #runInShell: (() => void) | undefined;

  constructor(readonly state: ExecState, readonly job: Job, readonly placement: Placement) {
    this.plumbing = new Plumbing(placement.shellIsFree);
    this.#starter = new Starter(state, job, placement, this.plumbing);
  }

  start(pipeline: Pipeline): void {
    const bindings = new Map(this.state.descriptors.bindings);
    if (this.placement.isUnattended) {
      bindings.set(0, this.plumbing.hold(openFile("/dev/null", OpenFlags.read)));
    }
    try {
      this.job.main = this.#wire(pipeline, bindings);
    } finally {
      if (this.#unawaited) this.state.jobs.disown(this.#unawaited);
    }
    if (!this.placement.isLone) this.#countFailures();
    if (this.#runInShell) return this.#runInShell();
    this.#starter.handOverRelays();
    this.plumbing.letGo();
  }

  /** The status of each stage. */
  statuses(): number[] {
    return this.placement.stages.map((stage) => this.#members.get(stage)!.change.status);
  }

  /** Under `set -e` a sub or a block must not fail unnoticed, wherever it stands in a pipeline. */
  #countFailures(): void {
    for (const stage of this.placement.stages) {
      const member = this.#members.get(stage)!;
      if (this.state.has("pipefail")) this.job.counted.push([member, Boolean]);
      else if (this.state.has("errexit") && stage.action.kind === "gsh" && !stage.action.brief) {
        this.job.counted.push([member, (status) => status !== 0 && status !== 128 + Signal.PIPE]);
      }
    }
  }

  /** Gives the member whose status is the pipeline's. */
  #wire(pipeline: Pipeline, bindings: Bindings): Member {
    switch (pipeline.kind) {
      case "stage":
        return this.#wireStage(pipeline, bindings);
      case "pipe":
        return this.#wirePipe(pipeline.stages, bindings);
      case "tee":
        return this.#wireTee(pipeline, bindings);
      case "join":
        return this.#wireJoin(pipeline, bindings);
    }
  }

  #wirePipe(stages: readonly Pipeline[], bindings: Bindings): Member {
    let own = bindings;
    for (const [i, stage] of stages.slice(0, -1).entries()) {
      const early = i === 0 ? this.#runAhead(stage, own) : undefined;
      const [read, write] = early === undefined ? this.plumbing.pipe() : [early];
      if (write !== undefined) this.#wire(stage, rebound(own, 1, write));
      own = rebound(bindings, 0, read);
    }
    return this.#wire(stages.at(-1)!, own);
  }

  /**
   * `jobs | wc` and `alias | less` tell of this shell, so they run here, to their end, before the
   * rest starts. Gives a descriptor of their output.
   */
  #runAhead(stage: Pipeline, bindings: Bindings): number | undefined {
    if (stage.kind !== "stage" || stage === this.placement.inShell) return undefined;
    const { action, redirections } = stage;
    if (action.kind === "program" && action.outcome && redirections.length === 0) {
      this.#addMember(stage).end(action.outcome.status);
      return this.plumbing.text(action.outcome.output);
    }
    const isPlain = redirections.every(({ kind }) => kind === "duplicate");
    if (action.kind !== "gsh" || !action.brief || !isPlain) return undefined;
    const output = this.plumbing.hold(memoryFile("gsh-output"));
    const member = this.#addMember(stage);
    const own = this.#redirect(stage, rebound(bindings, 1, output), member);
    const run = () => member.end(this.#runAction(stage, action));
    if (own) this.state.descriptors.with(own.bindings, run);
    seek(output, 0);
    return this.plumbing.text(readAll(output));
  }

  #wireTee({ hub, branches, isTarget }: Fitting, bindings: Bindings): Member {
    const pipes = branches.map(() => this.plumbing.pipe());
    const own = new Map(bindings);
    for (const fd of [1, 2]) {
      const sinks = pipes.filter((_, i) => branches[i].errors === (fd === 2));
      if (sinks.length > 0) own.set(fd, this.plumbing.fanOut(sinks.map(([, write]) => write)));
    }
    const source = this.#wire(hub, own);
    const ends = branches
      .map(({ pipeline }, i) => this.#wire(pipeline, rebound(bindings, 0, pipes[i][0])));
    if (isTarget) this.job.counted.push(...ends.map((end): Job["counted"][0] => [end, Boolean]));
    return isTarget ? source : ends.at(-1)!;
  }

  #wireJoin({ hub, branches }: Fitting, bindings: Bindings): Member {
    const sources = branches.map(({ pipeline, errors }) => {
      const [read, write] = this.plumbing.pipe();
      this.#wire(pipeline, rebound(bindings, errors ? 2 : 1, write));
      return read;
    });
    return this.#wire(hub, rebound(bindings, 0, this.plumbing.fanIn(sources)));
  }

  #addMember(stage: Stage): Member {
    const stores = stage.redirections.flatMap((one) => one.kind === "status" ? [one.store] : []);
    const member = (this.#inner ?? this.job).add(new Member(stores));
    this.#members.set(stage, member);
    return member;
  }

  /** Starts a `<(…)` or `>(…)`, and gives the stage's end of its pipe. */
  #wireProcess(
    { action }: Stage,
    { pipeline, writes }: ProcessRedirect,
    bindings: Bindings,
  ): number {
    const [read, write] = this.plumbing.pipe();
    const outer = this.#inner;
    // After `exec > >(…)` the reader serves the shell itself.
    const isAwaited = writes && !(action.kind === "none" && action.lasting);
    this.#inner = isAwaited ? outer ?? this.job : this.#unawaited ??= new Job(this.job.text);
    this.#wire(pipeline, writes ? rebound(bindings, 0, read) : rebound(bindings, 1, write));
    this.#inner = outer;
    return writes ? write : read;
  }

  #wireStage(stage: Stage, given: Bindings): Member {
    let bindings = given;
    for (const one of stage.redirections) {
      if (one.kind !== "process") continue;
      bindings = rebound(bindings, one.fd, this.#wireProcess(stage, one, given));
    }
    const member = this.#addMember(stage);
    if (stage === this.placement.inShell) {
      this.#runInShell = () => this.#runHere(stage, bindings, member);
      return member;
    }
    const own = this.#redirect(stage, bindings, member);
    if (own) this.#starter.startStage(stage, own, member, this.#inner !== undefined);
    return member;
  }

  /** Undefined if a redirection fails, which ends the stage. */
  #redirect(stage: Stage, bindings: Bindings, member: Member): Redirected | undefined {
    const { background, isLone, inShell } = this.placement;
    const redirected = redirect(bindings, stage.redirections, {
      plumbing: this.plumbing,
      defersFifos: stage !== inShell && (background || !isLone || this.#inner !== undefined),
      collect: (target) => this.#collect(target),
    });
    if (redirected.failure === undefined) return redirected;
    this.state.warn(redirected.bindings, redirected.failure);
    member.end(1);
    return undefined;
  }

  #collect(target: ShellTarget): Collector {
    const collector = target.kind === "capture"
      ? Collector.gathering(target.store)
      : this.#feed(target.call);
    this.job.collectors.push(collector);
    return collector;
  }

  /** A sub as a target. While a stage runs in the shell, the sub would print into that stage. */
  #feed(sub: (args: Bytes[]) => unknown): Collector {
    const call = (chunk: Bytes) => {
      this.state.entangled(() => sub([chunk]));
      flushAll();
    };
    if (this.placement.shellIsFree) return new Collector(call);
    const chunks: Bytes[] = [];
    return new Collector((chunk) => chunks.push(chunk), () => chunks.forEach(call));
  }

  #runHere(stage: Stage, bindings: Bindings, member: Member): void {
    const { state, job } = this;
    const { action } = stage;
    const own = this.#redirect(stage, bindings, member);
    this.#starter.handOverRelays();
    if (own && action.kind === "gsh") {
      const run = () => this.#runAction(stage, action);
      const hasProcesses = job.processes.length > 0 || this.#unawaited !== undefined;
      const isAwaited = hasProcesses || job.collectors.length > 0;
      state.descriptors.with(own.bindings, () => {
        this.plumbing.letGo();
        member.end(isAwaited ? state.entangled(run) : run());
      });
    } else if (own) {
      if (action.kind === "none" && action.lasting) this.#keep(stage, own.bindings);
      for (const [name, value] of stage.environment) state.host.assign(name, value);
      member.end(0);
    }
    this.plumbing.letGo();
  }

  #runAction(stage: Stage, action: GshAction): number {
    const { state } = this;
    const run = () => withEnvironment(stage.environment, action.run);
    try {
      if (action.subshell) return state.subshell(() => state.jobs.isolate(run));
      return this.placement.isLone ? run() : state.subshell(run);
    } catch (error) {
      // The job goes on to its end, so that its targets get what has been written.
      if (!(error instanceof CommandFailure)) throw error;
      return (this.failure = error).code;
    }
  }

  #keep({ redirections }: Stage, bindings: Bindings): void {
    if (this.job.collectors.length > 0) {
      throw new GbError("exec can redirect the shell to files only, not to a variable or a sub");
    }
    const lasting = new Map(bindings);
    for (const one of redirections) if (one.kind === "process") lasting.delete(one.fd);
    this.state.stageProcesses.dismiss();
    this.state.descriptors.keep(lasting);
  }
}

function rebound(bindings: Bindings, fd: number, binding: Binding): Bindings {
  return new Map(bindings).set(fd, binding);
}
