// `sharedmem.NotifyChange` and `varwait`.
import type { Context } from "../context/context.ts";
import type { Watch } from "../context/watching.ts";
import { flushAll } from "../library/streams/descriptor_channel.ts";
import { deadlineAfter, type EventSource, liveSources } from "../library/streams/event_loop.ts";
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { poll, type PollRequest } from "../os/descriptors.ts";
import { waits } from "../os/interrupt.ts";
import type { Callable } from "../runtime/callable.ts";
import type { GbObject } from "../runtime/classes.ts";
import { callMember, classOf, unknownSymbol } from "../runtime/dynamic.ts";
import { GbError } from "../runtime/errors.ts";
import type { Signature } from "../runtime/signature.ts";
import type { Variant } from "../runtime/types.ts";
import type { SharedVariable } from "./shared_variable.ts";

export interface NotificationHost {
  readonly context: Context;
  findSub(name: Bytes): Callable | undefined;
  warn(message: Bytes): void;
}

/** A method of an object, or without an object a sub. */
export interface Receiver {
  readonly object: GbObject | null;
  readonly method: Bytes;
}

/** Waits for a change, and tells whether one came in time. */
export function awaitChange(
  { variables }: Context,
  variable: SharedVariable,
  seconds: number,
): boolean {
  const deadline = deadlineAfter(seconds);
  const waitCount = waits.count;
  const watch = variables.watch(variable.stored);
  // Otherwise a change between a script's test and its wait would be missed.
  if (variable.wasJustSeenAsOtherThan(watch.contents, waitCount)) return true;
  flushAll();
  while (!watch.hasChanged()) {
    if (performance.now() >= deadline) return false;
    const requests = watch.requests();
    poll(requests, Math.max(0, Math.min(deadline, watch.deadline()) - performance.now()));
  }
  return true;
}

class Notification implements EventSource {
  readonly keepsAlive = true;
  readonly #ends: number;
  #isDue = false;
  #isRunning = false;

  /** A negative `timeout` repeats, and 0 waits for one change however long that takes. */
  constructor(
    readonly variable: SharedVariable,
    readonly receiver: Receiver,
    private readonly timeout: number,
    private readonly watch: Watch,
    private readonly call: (args: Variant[]) => void,
  ) {
    this.#ends = timeout > 0 ? deadlineAfter(timeout) : Infinity;
  }

  get secondsLeft(): number {
    return (this.#ends - performance.now()) / 1000;
  }

  requests(): PollRequest[] {
    return this.#isRunning ? [] : this.watch.requests();
  }

  deadline(): number {
    if (this.#isRunning) return Infinity;
    return this.#isDue ? 0 : Math.min(this.#ends, this.watch.deadline());
  }

  hasWork(): boolean {
    if (this.#isRunning) return false;
    this.#isDue ||= this.watch.hasChanged();
    if (!this.#isDue && this.secondsLeft <= 0) this.abandon();
    return this.#isDue;
  }

  dispatch(): boolean {
    if (!this.hasWork()) return false;
    this.#isDue = false;
    if (this.timeout >= 0) this.abandon();
    this.#isRunning = true;
    try {
      this.call([this.variable.valueFrom(this.watch.contents), this.variable.stored.name]);
    } finally {
      this.#isRunning = false;
    }
    return true;
  }

  abandon(): void {
    liveSources.delete(this);
  }

  describe(): Bytes[] {
    const { object, method } = this.receiver;
    const times = this.timeout < 0
      ? "at every change"
      : this.timeout === 0
      ? "once"
      : `once, within ${Math.ceil(this.secondsLeft)} s`;
    return [
      `$${this.variable.stored.name}`,
      object ? `${classOf(object).name}.${method}` : method,
      times,
    ];
  }
}

function live(): Notification[] {
  return [...liveSources].filter((source) => source instanceof Notification);
}

/** This shell's notifications. Each is a source of the event loop, and the prompt serves them as one. */
export class Notifications {
  constructor(private readonly shell: NotificationHost) {}

  /** It replaces one for the same variable and receiver. */
  add(variable: SharedVariable, receiver: Receiver, timeout: number): void {
    this.#find(receiver);
    const call = (args: Variant[]) => {
      const { signature, call } = this.#find(receiver);
      call(signature.variadic ? args : args.slice(0, signature.parameters.length));
    };
    const watch = this.shell.context.variables.watch(variable.stored);
    this.cancel(variable, receiver);
    liveSources.add(new Notification(variable, receiver, timeout, watch, call));
  }

  /** Ends those of a variable that have all of `receiver`, and tells whether there were any. */
  cancel(variable: SharedVariable, { object, method }: Partial<Receiver>): boolean {
    const chosen = live().filter(({ variable: its, receiver }) =>
      its === variable && (object === undefined || receiver.object === object) &&
      (method === undefined || lowerCase(receiver.method) === lowerCase(method))
    );
    for (const one of chosen) one.abandon();
    return chosen.length > 0;
  }

  /** A row for each: the variable, what is called, and when. */
  list(): Bytes[][] {
    return live().filter(({ secondsLeft }) => secondsLeft > 0).map((one) => one.describe());
  }

  requests(): PollRequest[] {
    return live().flatMap((one) => one.requests());
  }

  deadline(): number {
    return Math.min(...live().map((one) => one.deadline()));
  }

  /** False for a false alarm. A prompt must go on whatever has happened to the context. */
  hasWork(): boolean {
    try {
      return live().filter((one) => one.hasWork()).length > 0;
    } catch (error) {
      if (!(error instanceof GbError)) throw error;
      for (const one of live()) one.abandon();
      this.shell.warn(`${error.message}; notifications have ended`);
      return false;
    }
  }

  dispatch(): boolean {
    return live().filter((one) => liveSources.has(one) && one.dispatch()).length > 0;
  }

  #find({ object, method }: Receiver): { signature: Signature; call(args: Variant[]): void } {
    if (!object) {
      const sub = this.shell.findSub(method);
      if (!sub) throw new GbError(`Unknown sub '${method}'`, 11);
      return { signature: sub.signature, call: (args) => sub.call(args) };
    }
    const member = classOf(object).member(method);
    if (member?.kind !== "method") unknownSymbol(classOf(object), method);
    return { signature: member, call: (args) => callMember(object, method, args) };
  }
}
