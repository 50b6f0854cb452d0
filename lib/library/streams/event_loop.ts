// The event loop. It runs only inside `Wait` and after a program's last statement.
import { poll, type PollRequest } from "../../os/descriptors.ts";
import { checkInterrupt, noteWait, pendingSignal } from "../../os/interrupt.ts";
import { flushAll } from "./descriptor_channel.ts";
import type { GbObject } from "../../runtime/classes.ts";
import { hasHandler, raise } from "../../runtime/events.ts";

/** A timer, a process or a watched stream. */
export interface EventSource {
  /** Whether the program goes on, after its last statement, while this is live. */
  readonly keepsAlive: boolean;
  /** The descriptors that it waits for. */
  requests(): PollRequest[];
  /** When it has work whatever its descriptors do, by `performance.now()`. */
  deadline(): number;
  /** Raises what is due, and tells whether anything was. It must not wait. */
  dispatch(): boolean;
  /** Stops keeping the program alive. */
  abandon(): void;
}

export const liveSources: Set<EventSource> = new Set();

/** Waits until one of the sources has work or `deadline` comes, and tells if it raised an event. */
export function turn(sources: readonly EventSource[], deadline: number): boolean {
  checkInterrupt();
  flushAll();
  const requests = sources.map((source) => source.requests());
  const until = sources.reduce((first, source) => Math.min(first, source.deadline()), deadline);
  const timeout = until === Infinity ? -1 : Math.max(0, until - performance.now());
  const ready = poll(requests.flat(), timeout);
  const now = performance.now();
  let raised = false;
  let next = 0;
  sources.forEach((source, i) => {
    const isReady = ready.slice(next, next += requests[i].length).some(Boolean);
    // An earlier handler may have ended it.
    if (!liveSources.has(source)) return;
    if ((isReady || source.deadline() <= now) && source.dispatch()) raised = true;
  });
  return raised;
}

/** Raises an event at the next turn. */
export function raiseLater(sender: GbObject, event: string): void {
  const source: EventSource = {
    keepsAlive: true,
    requests: () => [],
    deadline: () => 0,
    abandon: () => liveSources.delete(source),
    dispatch() {
      source.abandon();
      raise(sender, event, []);
      return true;
    },
  };
  if (hasHandler(sender, event)) liveSources.add(source);
}

export function deadlineAfter(seconds: number): number {
  return performance.now() + (seconds > 0 ? seconds * 1000 : 0);
}

/** `Wait`: raises events for so long, and at least those that are already due. */
export function wait(seconds = 0): void {
  if (liveSources.size === 0) return sleep(seconds);
  const deadline = deadlineAfter(seconds);
  do turn([...liveSources], deadline); while (performance.now() < deadline);
}

/** `Wait Next`: waits for one event, unless none can ever come. */
export function waitNext(): void {
  while (liveSources.size > 0 && !turn([...liveSources], Infinity));
}

const lastActions = new Set<() => void>();

function runLastActions(): void {
  for (const action of lastActions) if (lastActions.delete(action)) action();
}

/** Calls `action` once, when a script ends, or at the latest when the process does. */
export function atProgramEnd(action: () => void): void {
  lastActions.add(action);
  addEventListener("unload", runLastActions);
}

/** Runs a program, then raises events while any timer, process or watch of its own is live. */
export function runWithEvents<T>(program: () => T): T {
  const earlier = new Set(liveSources);
  const keepers = () => [...liveSources].filter((one) => one.keepsAlive && !earlier.has(one));
  try {
    const result = program();
    while (keepers().length > 0) turn([...liveSources], Infinity);
    return result;
  } finally {
    // After an error or Ctrl-C, its timers must not go on in the shell that ran it.
    for (const source of keepers()) source.abandon();
    runLastActions();
  }
}

/** The longest sleep between two looks for Ctrl-C, in milliseconds. */
const NAP = 40;

/** `Sleep`: no event is raised meanwhile. */
export function sleep(seconds: number): void {
  flushAll();
  noteWait();
  if (seconds <= 0) return checkInterrupt();
  const deadline = deadlineAfter(seconds);
  for (let left; (left = deadline - performance.now()) > 0; checkInterrupt()) {
    Atomics.wait(pendingSignal, 0, 0, Math.min(left, NAP));
  }
}
