import { printable } from "../bash/plugin.ts";
import type { Bytes } from "../os/bytes.ts";
import { removeTree } from "../os/directory.ts";
import { Change, lockPlugin } from "../sources/change.ts";
import { inTurn, type Outcome } from "../sources/manager.ts";
import { Transaction } from "../sources/transaction.ts";
import { mirrorOf } from "./clean_copy.ts";
import { hasHook, HookShell } from "./hooks.ts";
import { findInstalled } from "./installed.ts";
import { STORE } from "./layout.ts";
import { refreshLoader } from "./loader_file.ts";
import { type Manager, requireConsent } from "./manager.ts";

async function uninstallOne(manager: Manager, name: Bytes, runHooks: boolean): Promise<Outcome> {
  using _lock = await lockPlugin(STORE, manager, name);
  const { root, index, method } = findInstalled(name);
  await using transaction = await Transaction.begin(STORE);
  await using hooks = new HookShell(manager, method ?? "local");
  const outcome = await new Change(manager, transaction, name).remove(async () => {
    if (runHooks && index && hasHook("pre-uninstall", root, index)) {
      await transaction.protect(name);
      await hooks.run("pre-uninstall", root, index);
    }
    await transaction.swap(name);
  });
  removeTree(mirrorOf(root));
  manager.dialog.log(printable(`Uninstalled ${name}`));
  return outcome;
}

/** Asks, and removes plugins. If one of them is not installed, it throws and removes none. */
export async function uninstall(
  manager: Manager,
  words: readonly Bytes[],
  { hooks = true } = {},
): Promise<Outcome[]> {
  const names = [...new Set(words.map((word) => findInstalled(word).name))];
  await requireConsent(manager, [], printable(`Uninstall ${names.join(", ")}?`));
  const outcomes = await inTurn(names, (name) => uninstallOne(manager, name, hooks));
  await refreshLoader();
  return outcomes;
}
