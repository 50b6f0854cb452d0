import { closeDescriptor, PollEvents, type PollRequest } from "../../os/descriptors.ts";
import { awaitSignal, checkInterrupt } from "../../os/interrupt.ts";
import { processDescriptor } from "../../os/machine.ts";
import { sendSignal, Signal } from "../../os/signals.ts";
import { type ProcessChange, waitFor } from "../../os/spawn.ts";
import { deadlineAfter, type EventSource, liveSources, turn } from "../streams/event_loop.ts";
import type { ProcessChannel } from "./process_channel.ts";

/** Where the kernel cannot announce a child's end, gsh looks this often, in milliseconds. */
const LOOK_AGAIN = 5;

/** A pipe holds at most 16 reads. More would come from a grandchild, which may never stop. */
const LAST_READS = 20;

export interface ChildListener {
  /** Takes up what the channel has queued, and tells whether it raised an event. */
  onData(): boolean;
  onEnd(ending: ProcessChange): void;
}

/** A child process in the event loop: what `Process` and `Task` have in common. */
export class Child implements EventSource {
  keepsAlive = true;
  ending: ProcessChange | undefined;
  #endNotice: number | undefined;
  #nextLook = 0;

  constructor(
    readonly pid: number,
    private readonly channel: ProcessChannel,
    private readonly listener: ChildListener,
  ) {
    liveSources.add(this);
  }

  requests(): PollRequest[] {
    const fd = this.#endNotice ??= processDescriptor(this.pid);
    const requests = this.channel.requests();
    return fd === undefined ? requests : [...requests, { fd, events: PollEvents.read }];
  }

  deadline(): number {
    return this.#endNotice === undefined ? this.#nextLook : Infinity;
  }

  dispatch(): boolean {
    this.#nextLook = performance.now() + LOOK_AGAIN;
    this.channel.pull();
    const raised = this.listener.onData();
    // The handler may have waited for the end itself.
    const ending = this.ending ? undefined : waitFor(this.pid, { block: false });
    if (ending) this.finish(ending);
    return raised || ending !== undefined;
  }

  /** Takes in the last output of a child that has been reaped, and announces its end. */
  finish(ending: ProcessChange): void {
    liveSources.delete(this);
    if (this.#endNotice !== undefined) closeDescriptor(this.#endNotice);
    try {
      for (let i = 0; i < LAST_READS && this.channel.pull(); i++) this.listener.onData();
      this.listener.onData();
    } finally {
      this.ending = ending;
      this.channel.close();
    }
    if (ending.signal === Signal.INT) awaitSignal();
    this.listener.onEnd(ending);
    checkInterrupt();
  }

  /** Raises this child's events, and no others, until it ends. 0 seconds is no limit. */
  wait(seconds = 0): void {
    const deadline = seconds > 0 ? deadlineAfter(seconds) : Infinity;
    while (liveSources.has(this) && performance.now() < deadline) turn([this], deadline);
  }

  /** The process id is another's once the child has been reaped. */
  signal(signal: number, wholeGroup = false): void {
    if (liveSources.has(this)) sendSignal(wholeGroup ? -this.pid : this.pid, signal);
  }

  abandon(): void {
    this.keepsAlive = false;
  }
}
