import { printable } from "../bash/plugin.ts";
import type { Bytes } from "../os/bytes.ts";
import { findInstalled, isEnabled } from "./installed.ts";
import { refreshLoader } from "./loader_file.ts";
import { lockStore } from "./locks.ts";
import type { Manager, Outcome } from "./manager.ts";
import { setManagerFile } from "./fetch.ts";

async function mark(
  { dialog }: Manager,
  words: readonly Bytes[],
  enabled: boolean,
): Promise<Outcome[]> {
  using _store = await lockStore();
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
