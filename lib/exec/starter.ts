import { type Bytes, toBuffer } from "../os/bytes.ts";
import { duplicate, writeAll } from "../os/descriptors.ts";
import { allEnv } from "../os/environment.ts";
import { selfArgv } from "../os/launch.ts";
import { Errno, SystemError } from "../os/libc.ts";
import { Signal, whileIgnoring } from "../os/signals.ts";
import { CLOSED, spawn } from "../os/spawn.ts";
import type { Detached } from "../runtime/plan.ts";
import { Collector } from "./streams/collector.ts";
import { type Binding, bindingOf, type Bindings } from "./streams/descriptor_table.ts";
import type { HelperTask } from "./helper.ts";
import { type Job, Member } from "./jobs/job.ts";
import type { Placement } from "./placement.ts";
import type { Plumbing } from "./streams/plumbing.ts";
import { CannotRun, locate, type Program, startProgram } from "./program.ts";
import type { Fifo, Redirected } from "./streams/redirect.ts";
import type { Stage } from "./stage.ts";
import type { Outcome } from "./trivial_programs.ts";
import type { ExecState } from "./state.ts";
import { describeStage } from "./jobs/stage_processes.ts";
import { Access, canAccess } from "../os/files.ts";
import { catchEndingSignals } from "./signal_watcher.ts";

/** A program with the descriptors and variables that it starts with. */
interface Start {
  readonly program: Program;
  readonly descriptors: Map<number, number>;
  readonly environment?: ReadonlyMap<Bytes, Bytes>;
}

/** Starts the processes of one job: programs, child stages and helpers. */
export class Starter {
  constructor(
    private readonly state: ExecState,
    private readonly job: Job,
    private readonly placement: Placement,
    private readonly plumbing: Plumbing,
  ) {}

  /** `isInner`: it is part of a `<(…)` or `>(…)`. */
  startStage(
    { action, environment }: Stage,
    own: Redirected,
    member: Member,
    isInner: boolean,
  ): void {
    if (action.kind === "none") return member.end(0);
    const { isLone, background } = this.placement;
    const mayBlock = isLone && !background && !isInner && this.plumbing.relays.length === 0;
    if (action.kind === "program" && action.outcome && mayBlock) {
      return member.end(this.#deliver(action.outcome, own.bindings));
    }
    try {
      const descriptors = this.#descriptors(own.bindings);
      if (action.kind === "gsh" && !isInner && this.#isOrdinary(own)) {
        return this.#startReusable(action.detach(), descriptors, environment, member);
      }
      let program = action.kind === "program"
        ? locate(action.argv, this.state.host, environment.get("PATH"))
        : this.#withPayload(action.detach(), descriptors);
      const limits = action.kind === "program" ? this.state.settings.limits : {};
      if (own.fifos.size + Object.keys(limits).length > 0) {
        program = this.#helper({ fifos: groupFifos(own.fifos), limits, program }, descriptors);
      }
      this.#spawn({ program, descriptors, environment }, member);
    } catch (error) {
      if (!(error instanceof CannotRun)) throw error;
      this.state.warn(own.bindings, error.message);
      member.end(error.status);
    }
  }

  /** Whether a stage needs nothing of a new process but its standard descriptors and directory. */
  #isOrdinary({ bindings, fifos }: Redirected): boolean {
    const { background, ownGroup } = this.placement;
    return !background && !ownGroup && fifos.size === 0 && canAccess(".", Access.execute) &&
      [...bindings].every(([fd, binding]) => fd <= 2 && binding !== CLOSED);
  }

  #startReusable(
    detached: Detached,
    descriptors: Map<number, number>,
    environment: ReadonlyMap<Bytes, Bytes>,
    member: Member,
  ): void {
    const { stageProcesses, descriptors: { outermost } } = this.state;
    const standard = [0, 1, 2].map((fd) => descriptors.get(fd) ?? fd);
    const stage = describeStage(detached.payload, standard, environment, this.plumbing);
    member.process = stageProcesses.run(stage, detached, outermost.get(2) ?? 2);
    member.pid = member.process.pid;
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
  handOverRelays(): void {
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
    if (this.placement.isUnwatched) catchEndingSignals();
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
    member.pid = this.placement.isUnattended
      ? whileIgnoring([Signal.INT, Signal.QUIT], start)
      : start();
    if (ownGroup) job.group ??= member.pid;
    if (leadsForeground) control?.lendTo(job);
  }
}

function groupFifos(fifos: ReadonlyMap<number, Fifo>): [Fifo, number[]][] {
  return [...Map.groupBy(fifos.keys(), (fd) => fifos.get(fd)!)];
}
