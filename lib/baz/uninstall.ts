import { printable } from "../bash/plugin.ts";
import type { Bytes } from "../os/bytes.ts";
import { removeTree } from "../os/directory.ts";
import { remove, rename } from "../os/files.ts";
import { mirrorOf } from "./clean_copy.ts";
import { digestsPath, keepCopy, mayBeEdited } from "./edits.ts";
import { hasHook, HookShell } from "./hooks.ts";
import { findInstalled } from "./installed.ts";
import { exists, isLink } from "./layout.ts";
import { refreshLoader } from "./loader_file.ts";
import { failure, lockPlugin, type Manager, type Outcome, requireConsent } from "./manager.ts";
import { Transaction } from "./transaction.ts";
import { previousPath } from "./update.ts";

async function uninstallOne(manager: Manager, name: Bytes, runHooks: boolean): Promise<Outcome> {
  using _lock = await lockPlugin(manager, name);
  const plugin = findInstalled(name);
  // Of a plugin that is a link to a folder elsewhere, only the link goes.
  const edited = !isLink(plugin.root) && await mayBeEdited(manager, plugin);
  await using transaction = await Transaction.begin();
  await using hooks = new HookShell(manager, plugin.method ?? "local");
  if (runHooks && plugin.index && hasHook("pre-uninstall", plugin.root, plugin.index)) {
    await transaction.protect(name);
    await hooks.run("pre-uninstall", plugin.root, plugin.index);
  }
  await transaction.swap(name);
  const kept = edited ? keepCopy(manager, name, transaction.replaced) : undefined;
  transaction.commit();

  if (exists(previousPath(name))) rename(previousPath(name), `${transaction.folder}/older`);
  remove(digestsPath(name));
  removeTree(mirrorOf(plugin.root));
  manager.dialog.log(printable(`Uninstalled ${name}`));
  return { name, changed: true, kept };
}

/** Asks, and removes plugins. If one of them is not installed, it throws and removes none. */
export async function uninstall(
  manager: Manager,
  words: readonly Bytes[],
  { hooks = true } = {},
): Promise<Outcome[]> {
  const names = [...new Set(words.map((word) => findInstalled(word).name))];
  await requireConsent(manager, [], printable(`Uninstall ${names.join(", ")}?`));
  const outcomes: Outcome[] = [];
  for (const name of names) {
    outcomes.push(await uninstallOne(manager, name, hooks).catch((error) => failure(name, error)));
  }
  await refreshLoader();
  return outcomes;
}
