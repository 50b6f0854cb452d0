// Ends processes together with those that they have started, for a script that is told to end.
import { listFolder } from "../../os/directory.ts";
import { readFile } from "../../os/files.ts";
import { SystemError } from "../../os/libc.ts";
import { sendSignal, Signal } from "../../os/signals.ts";

/** How long they get to end, and how often that is looked at, in milliseconds. */
const PATIENCE = 1000;
const LOOK_EVERY = 5;

/** A process may end at any moment, or belong to another user. */
function attempt<T>(action: () => T, otherwise: T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof SystemError) return otherwise;
    throw error;
  }
}

export function childrenOf(pid: number): number[] {
  const threads = `/proc/${pid}/task`;
  return attempt(() => listFolder(threads), []).flatMap((thread) =>
    attempt(() => readFile(`${threads}/${thread}/children`), "").match(/\d+/g)?.map(Number) ?? []
  );
}

function isLive(pid: number): boolean {
  return /\) [^ZX][^)]*$/.test(attempt(() => readFile(`/proc/${pid}/stat`), ""));
}

/** Gives the processes that it has signalled. */
export function signalDescendants(pids: readonly number[], signal: number): number[] {
  // All are found first, since a process that ends leaves its children to another parent.
  const all = new Set(pids);
  for (const pid of all) for (const child of childrenOf(pid)) all.add(child);
  return [...all].filter((pid) =>
    attempt(() => sendSignal(pid, signal) && sendSignal(pid, Signal.CONT), false)
  );
}

export function endDescendants(pids: readonly number[], signal: number): void {
  const signalled = signalDescendants(pids, signal);
  const deadline = performance.now() + PATIENCE;
  const never = new Int32Array(new SharedArrayBuffer(4));
  while (signalled.some(isLive) && performance.now() < deadline) {
    Atomics.wait(never, 0, 0, LOOK_EVERY);
  }
}
