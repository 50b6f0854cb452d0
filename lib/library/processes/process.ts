import { Signal } from "../../os/signals.ts";
import type { ProcessChange } from "../../os/spawn.ts";
import { type GbClass, NativeClass } from "../../runtime/classes.ts";
import { hasHandler, raise } from "../../runtime/events.ts";
import { Child, type ChildListener } from "./child.ts";
import type { ProcessChannel } from "./process_channel.ts";
import { Direction, STREAM, Stream } from "../streams/stream.ts";

const State = { stopped: 0, running: 1, crashed: 2 } as const;

/** Past this much output that nothing reads, the pipe is closed, as Gambas does at once. */
const MOST_UNREAD = 64 << 20;

const NEVER_RAN: ProcessChange = { state: "exited", signal: 0, status: 0 };

let lastEnding = NEVER_RAN;

function stateOf(ending: ProcessChange | undefined): number {
  if (!ending) return State.running;
  return ending.state === "exited" ? State.stopped : State.crashed;
}

/** The exit code, or the signal that killed it. */
function valueOf(ending: ProcessChange | undefined): number {
  return ending?.signal || (ending?.status ?? 0);
}

export class Process extends Stream implements ChildListener {
  /** Undefined for an empty command, which starts nothing. */
  readonly child: Child | undefined;
  #raisesRead = true;

  constructor(private readonly pipes: ProcessChannel, pid?: number, readonly leadsGroup = false) {
    super(pipes);
    this.child = pid === undefined ? undefined : new Child(pid, pipes, this);
  }

  override get gbClass(): GbClass {
    return PROCESS;
  }

  get #ending(): ProcessChange | undefined {
    return this.child ? this.child.ending : NEVER_RAN;
  }

  onData(): boolean {
    const raisedRead = this.#offerOutput();
    const { errors } = this.pipes;
    if (errors.queued === 0 || !hasHandler(this, "Error")) return raisedRead;
    raise(this, "Error", [errors.take()]);
    return true;
  }

  /** Raises `Read` for as long as there is output and the handler takes some. */
  #offerOutput(): boolean {
    const { pipes } = this;
    let raised = false;
    if (this.#raisesRead && hasHandler(this, "Read")) {
      for (let before = -1; !this.isClosed && pipes.available > 0 && pipes.taken !== before;) {
        before = pipes.taken;
        raise(this, "Read", []);
        raised = true;
      }
    }
    if (pipes.available > MOST_UNREAD) pipes.output.close();
    return raised;
  }

  onEnd(ending: ProcessChange): void {
    lastEnding = ending;
    raise(this, "Kill", []);
  }

  protected override watch(direction: number, on: boolean): void {
    if (direction === Direction.read) this.#raisesRead = on;
  }

  CloseInput(): void {
    this.pipes.closeInput();
  }

  Kill(): void {
    this.child?.signal(Signal.KILL, this.leadsGroup);
  }

  Signal(): void {
    this.child?.signal(Signal.USR1);
  }

  Wait(timeout?: number): void {
    this.child?.wait(timeout);
  }

  get Id(): number {
    return this.child?.pid ?? 0;
  }

  override get Handle(): number {
    return this.Id;
  }

  get Ignore(): boolean {
    return this.child?.keepsAlive === false;
  }

  set Ignore(ignore: boolean) {
    if (this.child) this.child.keepsAlive = !ignore;
  }

  get State(): number {
    return stateOf(this.#ending);
  }

  get Value(): number {
    return valueOf(this.#ending);
  }
}

export const PROCESS: NativeClass = new NativeClass({
  name: "Process",
  parent: STREAM,
  help: "A program that Exec or Shell has started, and the stream to and from it.",
  members: [
    "Const Crashed As Integer",
    "Const Running As Integer",
    "Const Signaled As Integer",
    "Const Stopped As Integer",
    "Static Read LastState As Integer",
    "Static Read LastValue As Integer",
    "CloseInput()",
    "Kill()",
    "Signal()",
    "Wait(Optional Timeout As Float)",
    "Ignore As Boolean",
    "Read Handle As Integer",
    "Read Id As Integer",
    "Read State As Integer",
    "Read Value As Integer",
    "Event Error(Error As String)",
    "Event Kill()",
    "Event Read()",
  ],
  statics: {
    Stopped: State.stopped,
    Running: State.running,
    Crashed: State.crashed,
    Signaled: State.crashed,
    get LastState(): number {
      return stateOf(lastEnding);
    },
    get LastValue(): number {
      return valueOf(lastEnding);
    },
  },
});
