// What every operation on the plugins shares.
import type { Bytes } from "../os/bytes.ts";
import { getEnv } from "../os/environment.ts";
import { isLoaderForeign, refreshLoader } from "./loader_file.ts";
import { lockStore, takeLock } from "./locks.ts";
import { readSettings, type Settings } from "./settings.ts";
import { hasTransactions, recover } from "./transaction.ts";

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
  readonly settings: Settings;
  /** It already honours the settings. */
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

/** Set for hooks, whose own manager holds locks and waits for them. */
export const IN_HOOK = "GSH_BAZ_HOOK";

const MOST_AT_ONCE = 16;

/** Undoes what a killed manager has left, and takes over from baz. Usually there is nothing to do. */
export async function settle(): Promise<void> {
  const hadWork = hasTransactions();
  if (hadWork) {
    using _store = await lockStore();
    recover();
  }
  if (hadWork || isLoaderForeign()) await refreshLoader();
}

export async function openManager(dialog: Dialog = SILENT): Promise<Manager> {
  const settings = await readSettings();
  await settle();
  return {
    settings,
    dialog: {
      ...dialog,
      ...settings.log ? {} : { log: SILENT.log, progress: SILENT.progress },
      ...settings.ask ? {} : { confirm: SILENT.confirm },
    },
  };
}

/** Keeps other managers off a plugin. */
export async function lockPlugin({ dialog }: Manager, name: Bytes): Promise<Disposable> {
  const lock = await takeLock(name, () => {
    if (getEnv(IN_HOOK)) throw new Error("a hook cannot change a plugin that is being changed");
    dialog.warn(`waiting for another baz to finish with ${name}`);
  });
  // Its last holder may have been killed.
  using _store = await lockStore();
  recover();
  return lock;
}

export async function requireConsent(
  { dialog }: Manager,
  details: readonly Bytes[],
  question: Bytes,
): Promise<void> {
  if (!await dialog.confirm(details, question)) throw new Error("cancelled; nothing was changed");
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
