// gb.signal: a signal that is caught becomes a call of `Application_Signal` in the event loop.
import { makePipe, PollEvents, readSome, writeAll } from "../../../os/descriptors.ts";
import { type SignalAction, signalCatching } from "../../../os/interrupt.ts";
import { sendSignal, Signal } from "../../../os/signals.ts";
import { NativeClass } from "../../../runtime/classes.ts";
import { GbError } from "../../../runtime/errors.ts";
import { runningProgram } from "../../application/application.ts";
import { type EventSource, liveSources } from "../../streams/event_loop.ts";
import { flushAll } from "../../streams/descriptor_channel.ts";
import { attempt } from "../../streams/failures.ts";
import { constantsOf, objectOf } from "../members.ts";

const LAST_SIGNAL = 64;

/** The signals that have come. A byte in the pipe ends a wait that has already begun. */
class Arrivals implements EventSource {
  readonly caught = new Set<number>();
  readonly #signals: number[] = [];
  readonly #pipe = attempt(makePipe);

  add(signal: number): void {
    if (this.#signals.push(signal) === 1) writeAll(this.#pipe[1], "!");
  }

  /** A Gambas program may do nothing but wait for signals. A script ends with its last line. */
  get keepsAlive(): boolean {
    return runningProgram.startup !== null && this.caught.size > 0;
  }

  requests = () => [{ fd: this.#pipe[0], events: PollEvents.read }];
  deadline = () => Infinity;
  abandon = () => this.caught.clear();

  dispatch(): boolean {
    const signal = this.#signals.shift();
    if (signal === undefined) return false;
    if (this.#signals.length === 0) readSome(this.#pipe[0]);
    runningProgram.findSub("Application_Signal")?.call([signal]);
    return true;
  }
}

let arrivals: Arrivals | undefined;

function handle(signal: number, action: SignalAction): void {
  if (signal === Signal.KILL || signal === Signal.STOP) {
    throw new GbError("SIGKILL and SIGSTOP cannot be caught");
  }
  signalCatching.handle(signal, action);
  arrivals?.caught[typeof action === "function" ? "add" : "delete"](signal);
}

function send(process: number, signal: number): void {
  flushAll();
  if (attempt(() => sendSignal(process, signal))) return;
  throw new GbError("Unable to send signal: No such process");
}

const HANDLER = new NativeClass({
  name: ".SignalHandler",
  members: ["Catch()", "Ignore()", "Reset()", "Send(Process As Integer)"],
});

function handlerOf(signal: number) {
  if (signal < 1 || signal > LAST_SIGNAL) throw new GbError("Bad signal number");
  return objectOf(HANDLER, {
    Catch(): void {
      liveSources.add(arrivals ??= new Arrivals());
      handle(signal, () => arrivals!.add(signal));
    },
    Ignore: () => handle(signal, "ignore"),
    Reset: () => handle(signal, "default"),
    Send: (process: number) => send(process, signal),
  });
}

const NUMBERS = Object.fromEntries(
  Object.entries({ ...Signal, IOT: Signal.ABRT, POLL: Signal.IO })
    .map(([name, number]) => [`SIG${name}`, number]),
);

export const CLASSES: NativeClass[] = [
  HANDLER,
  new NativeClass({
    name: "Signal",
    help: "After Signal[n].Catch, the event loop calls the sub Application_Signal for that signal.",
    members: [
      "Static _get(Signal As Integer) As .SignalHandler",
      "Static Send(Process As Integer, Signal As Integer)",
      ...constantsOf(NUMBERS),
    ],
    statics: { ...NUMBERS, _get: handlerOf, Send: send },
  }),
];
