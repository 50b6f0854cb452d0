// What every operation on fetched folders works with, and what it gives.
import type { Bytes } from "../os/bytes.ts";
import type { GitSettings } from "./git.ts";

const MOST_AT_ONCE = 16;

/** How operations talk to the user. */
export interface Dialog {
  log(message: Bytes): void;
  /** Something that the user must hear, even with logging off. */
  warn(message: Bytes): void;
  confirm(details: readonly Bytes[], question: Bytes): Promise<boolean>;
  progress<T>(title: Bytes, task: (show: (text: Bytes) => void) => Promise<T>): Promise<T>;
}

/** Says nothing, and agrees to everything. */
export const SILENT: Dialog = {
  log() {},
  warn() {},
  confirm: () => Promise.resolve(true),
  progress: (_, task) => task(() => {}),
};

export interface Manager {
  readonly settings: GitSettings & { readonly parallel: boolean };
  readonly dialog: Dialog;
}

/** What became of one plugin or source. One's failure does not stop the others. */
export interface Outcome {
  readonly name: Bytes;
  readonly changed: boolean;
  readonly error?: Error;
  /** Where a copy is of what was edited by hand. */
  readonly kept?: Bytes;
}

export function failure(name: Bytes, error: unknown): Outcome {
  return { name, changed: false, error: error instanceof Error ? error : new Error(String(error)) };
}

/** Does the work for each item, several at once unless the settings forbid it. Keeps their order. */
export async function inParallel<T, R>(
  { settings }: Manager,
  items: readonly T[],
  work: (item: T) => Promise<R>,
): Promise<R[]> {
  const results: R[] = [];
  const queue = items.entries();
  await Promise.all(Array.from({ length: settings.parallel ? MOST_AT_ONCE : 1 }, async () => {
    for (const [i, item] of queue) results[i] = await work(item);
  }));
  return results;
}

/** Does the work for each item in turn. What it throws is that one's outcome. */
export async function inTurn(
  names: readonly Bytes[],
  work: (name: Bytes, index: number) => Promise<Outcome>,
): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const [i, name] of names.entries()) {
    outcomes.push(await work(name, i).catch((error) => failure(name, error)));
  }
  return outcomes;
}
