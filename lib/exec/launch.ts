import { type Bytes, toBuffer } from "../os/bytes.ts";
import {
  duplicate,
  memoryFile,
  openFile,
  OpenFlags,
  readAll,
  seek,
  writeAll,
} from "../os/descriptors.ts";
import { allEnv, setEnv } from "../os/environment.ts";
import { selfArgv } from "../os/launch.ts";
import { Errno, SystemError } from "../os/libc.ts";
import { Signal, whileIgnoring } from "../os/signals.ts";
import { spawn } from "../os/spawn.ts";
import { GbError } from "../runtime/errors.ts";
import { flushAll } from "../runtime/io/standard.ts";
import type { Detached } from "../runtime/plan.ts";
import { Collector } from "./collector.ts";
import { type Binding, bindingOf, type Bindings } from "./descriptor_table.ts";
import type { HelperTask } from "./helper.ts";
import type { InternalCommand } from "./host.ts";
import { type Job, Member } from "./job.ts";
import type { Placement } from "./placement.ts";
import { Plumbing } from "./plumbing.ts";
import { CannotRun, locate, type Program, startProgram } from "./program.ts";
import { type Fifo, redirect, type Redirected } from "./redirect.ts";
import type { Fitting, GshAction, Pipeline, Stage } from "./stage.ts";
import type { Outcome } from "./stand_ins.ts";
import type { ExecState } from "./state.ts";
import { withEnvironment } from "./subshell.ts";

/** A program with the descriptors and variables that it starts with. */
interface Start {
  readonly program: Program;
  readonly descriptors: Map<number, number>;
  readonly environment?: ReadonlyMap<Bytes, Bytes>;
}

/** Starts the stages of one job, and runs the one that belongs in the shell. */
export class Launch {
  readonly plumbing: Plumbing;
  /** The stage that runs in the shell waits until all the others have started. */
  #runInShell: (() => void) | undefined;

  constructor(readonly state: ExecState, readonly job: Job, readonly placement: Placement) {
    this.plumbing = new Plumbing(placement.shellIsFree);
  }

  start(pipeline: Pipeline): void {
    const bindings = new Map(this.state.descriptors.bindings);
    if (this.#isUnattended) {
      bindings.set(0, this.plumbing.hold(openFile("/dev/null", OpenFlags.read)));
    }
    this.job.main = this.#wire(pipeline, bindings);
    if (this.#runInShell) return this.#runInShell();
    this.#handOverRelays();
    this.plumbing.letGo();
  }

  /** In the background and without a group of its own, a job must keep off the keyboard. */
  get #isUnattended(): boolean {
    return this.placement.background && !this.placement.ownGroup;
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
      return this.plumbing.text(action.outcome.output);
    }
    const isPlain = redirections.every(({ kind }) => kind === "duplicate");
    if (action.kind !== "gsh" || !action.brief || !isPlain) return undefined;
    const output = this.plumbing.hold(memoryFile("gsh-output"));
    const own = this.#redirect(stage, rebound(bindings, 1, output), new Member());
    if (own) this.state.descriptors.with(own.bindings, () => this.#runAction(stage, action));
    seek(output, 0);
    return this.plumbing.text(readAll(output));
  }

  #wireTee({ hub, branches }: Fitting, bindings: Bindings): Member {
    const pipes = branches.map(() => this.plumbing.pipe());
    const own = new Map(bindings);
    for (const fd of [1, 2]) {
      const sinks = pipes.filter((_, i) => branches[i].errors === (fd === 2));
      if (sinks.length > 0) own.set(fd, this.plumbing.fanOut(sinks.map(([, write]) => write)));
    }
    this.#wire(hub, own);
    return branches
      .map(({ pipeline }, i) => this.#wire(pipeline, rebound(bindings, 0, pipes[i][0])))
      .at(-1)!;
  }

  #wireJoin({ hub, branches }: Fitting, bindings: Bindings): Member {
    const sources = branches.map(({ pipeline, errors }) => {
      const [read, write] = this.plumbing.pipe();
      this.#wire(pipeline, rebound(bindings, errors ? 2 : 1, write));
      return read;
    });
    return this.#wire(hub, rebound(bindings, 0, this.plumbing.fanIn(sources)));
  }

  #wireStage(stage: Stage, bindings: Bindings): Member {
    const stores = stage.redirections.flatMap((one) => one.kind === "status" ? [one.store] : []);
    const member = this.job.add(new Member(stores));
    if (stage === this.placement.inShell) {
      this.#runInShell = () => this.#runHere(stage, bindings, member);
      return member;
    }
    const own = this.#redirect(stage, bindings, member);
    if (own) this.#startStage(stage, own, member);
    return member;
  }

  /** Undefined if a redirection fails, which ends the stage. */
  #redirect(stage: Stage, bindings: Bindings, member: Member): Redirected | undefined {
    const { background, isLone, inShell } = this.placement;
    const redirected = redirect(bindings, stage.redirections, {
      plumbing: this.plumbing,
      defersFifos: stage !== inShell && (background || !isLone),
      collect: (target) => this.#collect(target),
    });
    if (redirected.failure === undefined) return redirected;
    this.state.warn(redirected.bindings, redirected.failure);
    member.end(1);
    return undefined;
  }

  #collect(target: InternalCommand | ((bytes: Bytes) => void)): Collector {
    const collector = typeof target === "function"
      ? Collector.gathering(target)
      : this.#feed(target);
    this.job.collectors.push(collector);
    return collector;
  }

  /** A sub as a target. While a stage runs in the shell, the sub would print into that stage. */
  #feed(sub: InternalCommand): Collector {
    const call = (chunk: Bytes) => {
      // An error ends the job, where `run` would report it again for every chunk.
      this.state.entangled(() => (sub.call ?? sub.run)([chunk]));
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
    this.#handOverRelays();
    if (own && action.kind === "gsh") {
      const run = () => this.#runAction(stage, action);
      const isAwaited = job.processes.length > 0 || job.collectors.length > 0;
      state.descriptors.with(own.bindings, () => {
        this.plumbing.letGo();
        member.end(isAwaited ? state.entangled(run) : run());
      });
    } else if (own) {
      if (action.kind === "none" && action.lasting) this.#keep(own.bindings);
      for (const [name, value] of stage.environment) setEnv(name, value);
      member.end(0);
    }
    this.plumbing.letGo();
  }

  #runAction(stage: Stage, action: GshAction): number {
    const { state } = this;
    const run = () => withEnvironment(stage.environment, action.run);
    if (action.subshell) return state.subshell(() => state.jobs.isolate(run));
    return this.placement.isLone ? run() : state.subshell(run);
  }

  #keep(bindings: Bindings): void {
    if (this.job.collectors.length > 0) {
      throw new GbError("exec can redirect the shell to files only, not to a variable or a sub");
    }
    this.state.descriptors.keep(bindings);
  }

  #startStage({ action, environment }: Stage, own: Redirected, member: Member): void {
    if (action.kind === "none") return member.end(0);
    const { isLone, background } = this.placement;
    const mayBlock = isLone && !background && this.plumbing.relays.length === 0;
    if (action.kind === "program" && action.outcome && mayBlock) {
      return member.end(this.#deliver(action.outcome, own.bindings));
    }
    try {
      const descriptors = this.#descriptors(own.bindings);
      let program = action.kind === "program"
        ? locate(action.argv, this.state.host, environment.get("PATH"))
        : this.#withPayload(action.detach(), descriptors);
      if (own.fifos.size > 0) {
        program = this.#helper({ fifos: groupFifos(own.fifos), program }, descriptors);
      }
      this.#spawn({ program, descriptors, environment }, member);
    } catch (error) {
      if (!(error instanceof CannotRun)) throw error;
      this.state.warn(own.bindings, error.message);
      member.end(error.status);
    }
  }

  /** Does what the program would have done, and gives its status. */
  #deliver({ output, status }: Outcome, bindings: Bindings): number {
    if (output === "") return status;
    const target = bindingOf(bindings, 1);
    try {
      if (target instanceof Collector) target.receive(output);
      else writeAll(target, output);
      return status;
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      if (error.errno === Errno.EPIPE) return 128 + Signal.PIPE;
      this.state.warn(bindings, error.message);
      return 1;
    }
  }

  /** Descriptors that share a collector share one pipe to it, which keeps their output in order. */
  #descriptors(bindings: Bindings): Map<number, number> {
    const real = new Map<Binding, number>();
    return new Map([...bindings].map(([fd, binding]) => {
      if (!real.has(binding)) real.set(binding, this.plumbing.descriptor(binding));
      return [fd, real.get(binding)!];
    }));
  }

  /** Adds a descriptor of the payload, under a number that the stage does not use. */
  #withPayload({ argv, payload }: Detached, descriptors: Map<number, number>): Program {
    let fd = this.plumbing.text(payload);
    while (descriptors.has(fd)) fd = this.plumbing.hold(duplicate(fd));
    descriptors.set(fd, fd);
    return { path: argv[0], argv: [...argv, String(fd)] };
  }

  #helper(task: HelperTask, descriptors: Map<number, number>): Program {
    const payload = toBuffer(JSON.stringify(task));
    return this.#withPayload({ argv: [...selfArgv(), "--helper"], payload }, descriptors);
  }

  /** Gives the relays to a helper process, unless the shell can serve them. */
  #handOverRelays(): void {
    const { relays, shellIsFree } = this.plumbing;
    if (relays.length === 0 || shellIsFree) return;
    const ends = relays.map((relay) => relay.ends);
    const inherited = ends.flatMap(({ sources, sinks }) => [...sources, ...sinks]);
    const descriptors = new Map(inherited.map((fd) => [fd, fd]));
    const program = this.#helper({ relays: ends }, descriptors);
    this.job.relaying = this.job.add(new Member());
    this.#spawn({ program, descriptors }, this.job.relaying);
    for (const relay of relays.splice(0)) relay.close();
  }

  #spawn({ program, descriptors, environment }: Start, member: Member): void {
    const { job, placement: { ownGroup, background }, state: { control } } = this;
    const leadsForeground = ownGroup && !background && job.group === undefined;
    const start = () =>
      startProgram(program, ({ path, argv }) =>
        spawn({
          path,
          argv,
          descriptors,
          environment: environment?.size ? new Map([...allEnv(), ...environment]) : undefined,
          processGroup: ownGroup ? job.group ?? 0 : undefined,
          terminal: leadsForeground ? control?.terminal : undefined,
        }));
    member.pid = this.#isUnattended ? whileIgnoring([Signal.INT, Signal.QUIT], start) : start();
    if (ownGroup) job.group ??= member.pid;
    if (leadsForeground) control?.lendTo(job);
  }
}

function rebound(bindings: Bindings, fd: number, binding: Binding): Bindings {
  return new Map(bindings).set(fd, binding);
}

function groupFifos(fifos: ReadonlyMap<number, Fifo>): [Fifo, number[]][] {
  return [...Map.groupBy(fifos.keys(), (fd) => fifos.get(fd)!)];
}
