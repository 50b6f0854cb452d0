import type { Bytes } from "../../os/bytes.ts";
import {
  duplicate,
  memoryFile,
  type PollRequest,
  readAll,
  seek,
  withDescriptor,
  writeAll,
} from "../../os/descriptors.ts";
import { describeSignal, Signal } from "../../os/signals.ts";
import { OpenMode } from "../../syntax/modes.ts";
import { type GbClass, GbObject, NativeClass } from "../../runtime/classes.ts";
import { fromVariant } from "../../runtime/convert.ts";
import { callMember } from "../../runtime/dynamic.ts";
import { GbError } from "../../runtime/errors.ts";
import { hasHandler, raise } from "../../runtime/events.ts";
import { toGbError } from "../../runtime/handling.ts";
import { box, type Variant } from "../../runtime/types.ts";
import type { UserClass } from "../../runtime/user_class.ts";
import { runningProgram } from "../application/application.ts";
import { readValue, writeValue } from "../objects/serialization.ts";
import { Child, type ChildListener } from "./child.ts";
import { attempt } from "../streams/failures.ts";
import { File } from "../files/file.ts";
import { type EventSource, liveSources } from "../streams/event_loop.ts";
import { openString } from "../files/open.ts";
import type { Inflow, ProcessChannel } from "./process_channel.ts";
import { slotsOf } from "../memory/structs.ts";
import { StringChannel } from "../streams/virtual_channels.ts";
import { Wiring } from "./wiring.ts";

/** The child's descriptors for its work and for its outcome, above those of redirections. */
const WORK = 40;
const OUTCOME = 41;

/** The first byte of an outcome. A value follows, as `Write` writes it, or an error's text. */
const Outcome = { value: "V", error: "E" } as const;

/** Runs its class's `Main` in a child gsh. Until then it is in the event loop, waiting to start. */
class Task extends GbObject implements EventSource, ChildListener {
  readonly keepsAlive = true;
  #child: Child | undefined;
  #pipes: ProcessChannel | undefined;
  #outcomeFile = -1;
  #outcome = "";

  constructor() {
    super();
    liveSources.add(this);
  }

  override get gbClass(): GbClass {
    return TASK;
  }

  requests(): PollRequest[] {
    return [];
  }

  deadline(): number {
    return 0;
  }

  dispatch(): boolean {
    if (liveSources.delete(this)) attempt(() => this.#start());
    return false;
  }

  abandon(): void {
    liveSources.delete(this);
  }

  #start(): void {
    if (runningProgram.isTask) throw new GbError("A task cannot create other tasks");
    const { argv, payload } = runningProgram.detachTask!(takeApart(this));
    const wiring = new Wiring();
    const work = memoryFile("task");
    writeAll(work, payload);
    seek(work, 0);
    wiring.give(WORK, work);
    wiring.give(OUTCOME, duplicate(this.#outcomeFile = memoryFile("task outcome")));
    if (hasHandler(this, "Read")) wiring.pipe("output");
    if (hasHandler(this, "Error")) wiring.pipe("errors");
    const { pid, channel } = wiring.start(0, { path: argv[0], argv: [...argv, String(WORK)] });
    this.#pipes = channel;
    this.#child = new Child(pid, channel, this);
  }

  onData(): boolean {
    const offer = (event: string, inflow: Inflow) => {
      if (inflow.queued === 0) return false;
      raise(this, event, [inflow.take()]);
      return true;
    };
    const raisedRead = offer("Read", this.#pipes!.output);
    return offer("Error", this.#pipes!.errors) || raisedRead;
  }

  onEnd(): void {
    seek(this.#outcomeFile, 0);
    this.#outcome = withDescriptor(this.#outcomeFile, readAll);
    raise(this, "Kill", []);
  }

  Kill(): void {
    this.abandon();
    this.#child?.signal(Signal.KILL);
  }

  Stop(): void {
    this.Kill();
  }

  Wait(timeout?: number): void {
    this.dispatch();
    this.#child?.wait(timeout);
  }

  get Handle(): number {
    return this.#child?.pid ?? 0;
  }

  get Running(): boolean {
    return this.#child ? !this.#child.ending : liveSources.has(this);
  }

  get Value(): Variant {
    const [kind, rest] = [this.#outcome[0], this.#outcome.slice(1)];
    if (kind === Outcome.value) {
      return readValue(openString(rest, OpenMode.read), "Variant") as Variant;
    }
    if (kind === Outcome.error) throw new GbError(`Task has failed: ${rest}`);
    const signal = this.#child?.ending?.signal;
    if (signal) throw new GbError(`Task has aborted: ${describeSignal(signal)}`);
    return null;
  }
}

/** The name of a task's class, then its variables. */
function takeApart(task: Task): Variant[] {
  const { name, fields } = task.gbClass as UserClass;
  return [name, ...fields.map(({ key, type }) => box(slotsOf(task)[key], type))];
}

function putTogether([name, ...values]: Variant[]): Task {
  const gbClass = runningProgram.findClass(name as Bytes) as UserClass;
  const task = gbClass.allocate();
  gbClass.fields.forEach(({ key, type }, i) => slotsOf(task)[key] = fromVariant(values[i], type));
  return task as Task;
}

/** The child's side of a task. Gives its status: an error is the parent's to raise. */
export function runTask(parts: Variant[]): number {
  runningProgram.isTask = true;
  const task = putTogether(parts);
  task.abandon();
  const outcome = new StringChannel(Outcome.value, true);
  try {
    writeValue(new File(outcome), "Variant", callMember(task, "Main", []));
  } catch (thrown) {
    outcome.text = Outcome.error + toGbError(thrown).message;
  }
  writeAll(OUTCOME, outcome.text);
  return 0;
}

export const TASK: NativeClass = new NativeClass({
  name: "Task",
  help: "Inherit it, and each new object runs its Main method in a process of its own.",
  members: [
    "Kill()",
    "Stop()",
    "Wait(Optional Timeout As Float)",
    "Read Handle As Integer",
    "Read Running As Boolean",
    "Read Value As Variant",
    "Event Error(Data As String)",
    "Event Kill()",
    "Event Read(Data As String)",
  ],
  instances: Task,
});
