// Changes whether and how installed plugins load.
import { printable } from "../bash/plugin.ts";
import type { Bytes } from "../os/bytes.ts";
import { findInstalled, isEnabled } from "./installed.ts";
import { refreshLoader } from "./loader_file.ts";
import type { Manager } from "./manager.ts";
import { installedNames, STORE } from "./layout.ts";
import type { Outcome } from "../sources/manager.ts";
import { setManagerFile } from "../sources/origin.ts";
import { requireOrder, requirePlugin } from "./admit.ts";
import { type LoadOptions, withChanges, writeOptions } from "./options.ts";

async function mark(
  { dialog }: Manager,
  words: readonly Bytes[],
  enabled: boolean,
): Promise<Outcome[]> {
  using _store = await STORE.lock();
  return words.map(findInstalled).map(({ name, root }) => {
    const changed = isEnabled(name) !== enabled;
    if (changed) setManagerFile(root, "disabled", enabled ? undefined : "");
    dialog.log(
      printable(`${name} is ${changed ? "now" : "already"} ${enabled ? "enabled" : "disabled"}`),
    );
    return { name, changed };
  });
}

/** Enables or disables plugins. If one of them is not installed, it throws and changes none. */
export async function setEnabled(
  manager: Manager,
  words: readonly Bytes[],
  enabled: boolean,
): Promise<Outcome[]> {
  const outcomes = await mark(manager, words, enabled);
  await refreshLoader();
  return outcomes;
}

/** Says which of the plugins that one should follow are missing. They may be installed later. */
export function warnOfMissing({ dialog }: Manager, name: Bytes, after: readonly Bytes[]): void {
  for (const other of after.filter((other) => !installedNames().includes(other))) {
    dialog.warn(printable(`${name} is to load after ${other}, which is not installed`));
  }
}

/** Replaces those of a plugin's options that `changes` has. */
export async function configure(
  manager: Manager,
  word: Bytes,
  changes: Partial<LoadOptions>,
): Promise<void> {
  {
    using _store = await STORE.lock();
    const { name, root, options } = findInstalled(word);
    const wanted = withChanges(options, changes);
    requirePlugin(root, name, wanted);
    requireOrder(name, wanted.after);
    writeOptions(root, wanted);
    warnOfMissing(manager, name, changes.after ?? []);
  }
  await refreshLoader();
}
