// `gsh --stage`: the child that runs what child_shell.ts has packed, and perhaps more after it.
import type { Unit } from "../compiler/unit.ts";
import { valueFromText, valueToText } from "../context/codec.ts";
import { parentContext } from "../context/folder.ts";
import { endStage, nextStage } from "../exec/jobs/stage_processes.ts";
import { isCatchingSignals } from "../exec/signal_watcher.ts";
import { loadedComponents } from "../library/components/loading.ts";
import { finishIo, withStandardStreams } from "../library/files/standard.ts";
import { randomize } from "../library/numbers/random.ts";
import { runTask } from "../library/processes/task.ts";
import { liveSources } from "../library/streams/event_loop.ts";
import { type Bytes, toText } from "../os/bytes.ts";
import { duplicate, readAll, withDescriptor } from "../os/descriptors.ts";
import { listFolder } from "../os/directory.ts";
import { readLink, statDescriptor } from "../os/files.ts";
import { GbError } from "../runtime/errors.ts";
import { lastError } from "../runtime/handling.ts";
import { lastingVariables } from "../runtime/lifetime.ts";
import { CommandFailure } from "../runtime/plan.ts";
import { type Packed, type Payload } from "./child_shell.ts";
import { Shell } from "./shell.ts";
import { finish, statusOf } from "./start.ts";
import { isPeekingPipe } from "../os/pipes.ts";
import { remake, restoreComponents } from "../library/components/carrying.ts";
import { endWithParent } from "../os/process.ts";
import { fromPlain } from "../bash/state/state.ts";
import { display } from "../library/format/display.ts";

/** How many compiled units a child keeps for later stages. */
const MOST_UNITS = 20;

function readPayload(fd: number): Payload {
  return JSON.parse(toText(withDescriptor(fd, readAll)));
}

function shellFor({ context, args }: Payload): Shell {
  parentContext.path = context;
  return new Shell({ interactive: false, args });
}

export function runStage(fd: number): never {
  return runOnly(readPayload(fd));
}

/** `gsh --call`: one of the user's subs, which bash has called. */
export function runCall(fd: number, [command, ...args]: readonly Bytes[]): never {
  const values = args.map((arg) => valueToText(arg));
  return runOnly({ ...readPayload(fd), work: { command, isAlias: false }, values });
}

function runOnly(payload: Payload): never {
  const shell = shellFor(payload);
  return finish(shell, () => new StageRunner(shell).run(payload));
}

/** Runs the stages that come over a socket, for as long as each leaves the process as it was. */
export function serveStages(inherited: number): never {
  endWithParent();
  // Programs must not inherit it.
  const socket = withDescriptor(inherited, duplicate);
  const first = readPayload(nextStage(socket) ?? Deno.exit(0));
  const shell = shellFor(first);
  const runner = new StageRunner(shell);
  const known = new Set(openDescriptors());
  return finish(shell, () => {
    for (let payload = first;;) {
      const status = statusOf(() => withStandardStreams(() => runner.run(payload)));
      if (!isAsNew(shell, payload, known)) return status;
      finishIo();
      endStage(socket, status);
      const next = nextStage(socket);
      if (next === undefined) return 0;
      payload = readPayload(next);
      randomize();
      Object.assign(lastError, { failed: false, error: undefined });
    }
  });
}

/** The listing has a descriptor of its own, which is closed by now. */
function openDescriptors(known?: ReadonlySet<number>): number[] {
  return listFolder("/proc/self/fd").map(Number).filter((fd) =>
    !known?.has(fd) && statDescriptor(fd)
  );
}

/** Whether the stage has left nothing behind that only the end of the process would clear away. */
function isAsNew({ executor }: Shell, payload: Payload, known: Set<number>): boolean {
  const isLasting = (fd: number) =>
    isPeekingPipe(fd) || readLink(`/proc/self/fd/${fd}`).startsWith(`${payload.context}/`);
  const counts = [
    ...[liveSources, lastingVariables, loadedComponents].map(({ size }) => size),
    ...[executor.traps.all(), executor.descriptors.bindings].map(({ size }) => size),
  ];
  return !isCatchingSignals() && !counts.some(Boolean) && executor.settings === payload.settings &&
    openDescriptors(known).every((fd) => isLasting(fd) && known.add(fd));
}

class StageRunner {
  readonly #units = new Map<string, Unit>();

  constructor(private readonly shell: Shell) {}

  /** Gives the status. The parent tells of a failure under `set -e`, if it matters there. */
  run(payload: Payload): number {
    return this.shell.guard(() => {
      try {
        return this.#work(payload);
      } catch (error) {
        if (error instanceof CommandFailure && !("task" in payload.work)) return error.code;
        throw error;
      }
    });
  }

  #work(payload: Payload): number {
    const { shell } = this;
    const { work, span } = payload;
    const unpack = (packed: Packed) =>
      typeof packed === "string"
        ? valueFromText(packed, shell.variables.findClass)
        : remake(packed);
    this.#inherit(payload);
    const units = payload.units.map(({ program, loaded }, i) => {
      const fragment = "unit" in work && work.unit === i ? work.fragment : undefined;
      const unit = this.#unitOf(program, fragment, `${i} ${payload.trace}`);
      unit.owners.forEach(({ gbClass }, j) => gbClass.loaded = loaded[j]);
      shell.linker.running.push(unit);
      shell.runner.aliasesWhenParsed.set(unit, "command" in work && work.isAlias ? 0 : Infinity);
      return unit;
    });
    units.forEach((unit, i) => unit.compile().restore(payload.units[i].variables.map(unpack)));
    shell.variables.own = payload.own.map(([name, value]) => [name, unpack(value)]);
    const unit = units.at(-1);
    shell.linker.site = unit && span && { unit, place: unit.placeOf(span) };
    const values = payload.values.map(unpack);
    if ("unit" in work) return unit!.compile().fragment!(values);
    if ("task" in work) return runTask(values);
    const command = shell.findCommand(work.command);
    if (!command) throw new GbError(`${work.command}: command not found`);
    if (command.kind === "script") {
      return shell.executor.runProgram([...command.argv, ...values.map(display)]);
    }
    return command.run(values);
  }

  /** Makes this shell what the parent is. */
  #inherit({ args, status, trace, settings, aliases, components, bash }: Payload): void {
    const { shell } = this;
    Object.assign(shell, { args, status });
    shell.host.tracing = trace || undefined;
    shell.executor.settings = settings;
    shell.bash.replace(fromPlain(bash));
    for (const { name } of shell.aliases.all()) shell.aliases.delete(name);
    for (const alias of aliases) {
      shell.aliases.define(alias.name, alias.text, { ...alias, interactiveOnly: false });
    }
    restoreComponents(components);
    shell.linker.running.length = 0;
    shell.linker.block++;
    shell.linker.forget();
  }

  #unitOf(program: string, fragment: number | undefined, variant: string): Unit {
    const key = `${fragment} ${variant} ${program}`;
    let unit = this.#units.get(key);
    if (unit) return unit;
    if (this.#units.size >= MOST_UNITS) this.#units.clear();
    this.#units.set(key, unit = this.shell.runner.unitOf(JSON.parse(program), { fragment }));
    return unit;
  }
}
