import { printable } from "../bash/plugin.ts";
import type { Bytes } from "../os/bytes.ts";
import { removeTree } from "../os/directory.ts";
import { makeFolders } from "../os/files.ts";
import { Change, lockPlugin } from "../sources/change.ts";
import { fetchUpdate, noteRevision, type UpdateRequest } from "../sources/fetch.ts";
import { Repository } from "../sources/git.ts";
import { failure, inParallel, type Outcome } from "../sources/manager.ts";
import { readManagerFile, setManagerFile } from "../sources/origin.ts";
import { exists } from "../sources/paths.ts";
import { Transaction } from "../sources/transaction.ts";
import { copyTree } from "../sources/trees.ts";
import { admit, fetchedIndex } from "./admit.ts";
import { hasHook, HookShell } from "./hooks.ts";
import { warnOfFaults } from "./install.ts";
import { findInstalled, type Installed, isEnabled } from "./installed.ts";
import { INDEX_FILE, pluginRoot, STORE } from "./layout.ts";
import { refreshLoader } from "./loader_file.ts";
import type { Manager } from "./manager.ts";
import { type PluginIndex, versionOf } from "./plugin_index.ts";

/** Builds the next state in `staged` and gives its index, if there is one. */
async function stage(
  manager: Manager,
  { name, index, method, origin, options }: Installed,
  { ref, force }: UpdateRequest,
  staged: Bytes,
): Promise<PluginIndex | undefined> {
  const wishes = { name, use: options.use };
  const hasOtherVersion = index?.isPlain
    ? undefined
    : (folder: Bytes, location: Bytes) =>
      versionOf(fetchedIndex(folder, location, wishes)) !== versionOf(index);
  const update = { store: STORE, name, ref, force, staged, hasOtherVersion, isBroken: !index };
  if (!await fetchUpdate(manager, update)) return undefined;
  if (!exists(`${staged}/${INDEX_FILE}`)) await noteRevision(manager, staged, method);
  return (await admit(manager, staged, origin ?? "the new version", wishes))[0];
}

/** A merge in place would have kept what a `pre-update` hook did to files that git does not know. */
async function carryUntracked({ settings }: Manager, root: Bytes, staged: Bytes): Promise<void> {
  for (const place of await new Repository(staged, settings).untracked()) {
    removeTree(`${staged}/${place}`);
  }
  for (const place of await new Repository(root, settings).untracked()) {
    if (exists(`${staged}/${place}`)) continue;
    makeFolders(`${staged}/${place}`.replace(/\/[^/]+\/?$/, ""));
    copyTree(`${root}/${place}`, `${staged}/${place}`);
  }
}

/** Puts the staged folder in a plugin's place, with the plugin's options, and disabled if it is. */
function swapIn(transaction: Transaction, name: Bytes): Promise<void> {
  const { staged } = transaction;
  return transaction.swap(name, () => {
    setManagerFile(staged, "disabled", isEnabled(name) ? undefined : "");
    setManagerFile(staged, ".gsh-options", readManagerFile(pluginRoot(name), ".gsh-options"));
  });
}

async function updateOne(manager: Manager, request: UpdateRequest): Promise<Outcome> {
  using _lock = await lockPlugin(STORE, manager, findInstalled(request.name).name);
  const plugin = findInstalled(request.name);
  const { name, root } = plugin;
  await using transaction = await Transaction.begin(STORE);
  const index = await stage(manager, plugin, request, transaction.staged);
  if (!index) {
    manager.dialog.log(printable(`${name} ${versionOf(plugin.index)} is up to date`));
    return { name, changed: false };
  }
  await using hooks = new HookShell(manager, plugin.method!);
  const outcome = await new Change(manager, transaction, name).update(async () => {
    if (plugin.index && hasHook("pre-update", root, plugin.index)) {
      await transaction.protect(name);
      await hooks.run("pre-update", root, plugin.index);
      if (plugin.method === "git") await carryUntracked(manager, root, transaction.staged);
    }
    await swapIn(transaction, name);
    await hooks.run("post-update", root, index);
  });
  await warnOfFaults(manager, name, index);
  manager.dialog.log(
    printable(`Updated ${name} from ${versionOf(plugin.index)} to ${versionOf(index)}`),
  );
  return outcome;
}

/** Updates the plugins whose source has another version. */
export async function update(
  manager: Manager,
  requests: readonly UpdateRequest[],
): Promise<Outcome[]> {
  const outcomes = await inParallel(
    manager,
    requests,
    (request) => updateOne(manager, request).catch((error) => failure(request.name, error)),
  );
  await refreshLoader();
  return outcomes;
}

/** Brings back the state before a plugin's last update. No hook runs. */
export async function rollback(manager: Manager, word: Bytes): Promise<Outcome> {
  using _lock = await lockPlugin(STORE, manager, findInstalled(word).name);
  const { name, index } = findInstalled(word);
  await using transaction = await Transaction.begin(STORE);
  const outcome = await new Change(manager, transaction, name)
    .rollBack(() => swapIn(transaction, name));
  await refreshLoader();
  const versions = `from ${versionOf(index)} to ${versionOf(findInstalled(name).index)}`;
  manager.dialog.log(printable(`Rolled ${name} back ${versions}`));
  return outcome;
}
