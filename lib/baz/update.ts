import { printable } from "../bash/plugin.ts";
import type { Bytes } from "../os/bytes.ts";
import { removeTree } from "../os/directory.ts";
import { makeFolders, realPath, rename } from "../os/files.ts";
import { keepCopy, mayBeEdited, noteUnedited } from "./edits.ts";
import { Repository } from "./git.ts";
import { hasHook, HookShell } from "./hooks.ts";
import { warnOfFaults } from "./install.ts";
import { findInstalled, type Installed, installedPlugins, isEnabled } from "./installed.ts";
import { exists, stateFolder } from "./layout.ts";
import { refreshLoader } from "./loader_file.ts";
import { failure, inParallel, lockPlugin, type Manager, type Outcome } from "./manager.ts";
import { readIndex, versionOf } from "./plugin_index.ts";
import {
  admit,
  fetchSource,
  noteSource,
  readFetched,
  requirePluginFolder,
  setManagerFile,
} from "./fetch.ts";
import { Transaction } from "./transaction.ts";
import { copyTree } from "../sources/trees.ts";

export interface UpdateRequest {
  readonly name: Bytes;
  /** Moves a git plugin's pin, whatever its version is there. "" takes the pin away. */
  readonly ref?: Bytes | undefined;
}

export function previousPath(name: Bytes): Bytes {
  return `${stateFolder("previous")}/${name}`;
}

/** Whether the plugin in a folder has another version than the installed one. */
function differs({ index }: Installed, folder: Bytes, location: Bytes): boolean {
  return !index || versionOf(readFetched(folder, location, readIndex)) !== versionOf(index);
}

/** Builds the next state in `staged`, and tells whether there is one. */
async function stageLocal(manager: Manager, plugin: Installed, staged: Bytes): Promise<boolean> {
  if (!plugin.origin) throw new Error(`${plugin.root}/origin does not name its source folder`);
  const source = { method: "local", location: plugin.origin } as const;
  requirePluginFolder(plugin.origin);
  if (!differs(plugin, plugin.origin, plugin.origin)) return false;
  await fetchSource(manager, source, staged);
  noteSource(staged, source);
  return true;
}

/** Works on a copy, because a killed git leaves its own locks in a clone. */
function stageGit(
  manager: Manager,
  plugin: Installed,
  staged: Bytes,
  newRef?: Bytes,
): Promise<boolean> {
  return manager.dialog.progress(`Fetching ${plugin.name}`, async (show) => {
    copyTree(realPath(plugin.root), staged);
    const clone = new Repository(
      staged,
      manager.settings,
      (line) => show(`${plugin.name}: ${line}`),
    );
    await clone.fetch();
    const [pin, before] = [await clone.pin() ?? "", await clone.commit()];
    const ref = newRef ?? pin;
    const commit = await clone.resolve(ref);
    if (commit === before && ref === pin && plugin.index) return false;
    await clone.checkOut(commit, ref);
    if (newRef === undefined && !differs(plugin, staged, "the new version")) return false;
    await clone.updateSubmodules({ latest: ref === "" });
    noteSource(staged, { method: "git", location: "" });
    return true;
  });
}

function stage(manager: Manager, plugin: Installed, staged: Bytes, ref?: Bytes): Promise<boolean> {
  if (plugin.method === "git") return stageGit(manager, plugin, staged, ref);
  if (plugin.method !== "local") {
    throw new Error(`${plugin.root}/method says neither local nor git`);
  }
  if (ref !== undefined) throw new Error("only a git plugin can be pinned");
  return stageLocal(manager, plugin, staged);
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

/** Puts the staged folder in a plugin's place, enabled or disabled as the plugin is. */
function swapIn(transaction: Transaction, name: Bytes): Promise<void> {
  return transaction.swap(name, () => {
    setManagerFile(transaction.staged, "disabled", isEnabled(name) ? undefined : "");
  });
}

async function updateOne(manager: Manager, request: UpdateRequest): Promise<Outcome> {
  using _lock = await lockPlugin(manager, findInstalled(request.name).name);
  const plugin = findInstalled(request.name);
  const { name, root } = plugin;
  await using transaction = await Transaction.begin();
  if (!await stage(manager, plugin, transaction.staged, request.ref)) {
    manager.dialog.log(printable(`${name} ${versionOf(plugin.index)} is up to date`));
    return { name, changed: false };
  }
  const [index] = await admit(manager, transaction.staged, plugin.origin ?? "the new version");
  const edited = await mayBeEdited(manager, plugin);
  await using hooks = new HookShell(manager, plugin.method!);
  if (plugin.index && hasHook("pre-update", root, plugin.index)) {
    await transaction.protect(name);
    await hooks.run("pre-update", root, plugin.index);
    if (plugin.method === "git") await carryUntracked(manager, root, transaction.staged);
  }
  await swapIn(transaction, name);
  await hooks.run("post-update", root, index);
  noteUnedited(name);
  const kept = edited ? keepCopy(manager, name, transaction.replaced) : undefined;
  transaction.commit();

  makeFolders(stateFolder("previous"));
  if (exists(previousPath(name))) rename(previousPath(name), `${transaction.folder}/older`);
  rename(transaction.replaced, previousPath(name));
  await warnOfFaults(manager, name, index);
  manager.dialog.log(
    printable(`Updated ${name} from ${versionOf(plugin.index)} to ${versionOf(index)}`),
  );
  return { name, changed: true, kept };
}

/** Updates the plugins whose source has another `BAZP_VER`. By default, all that have a source. */
export async function update(
  manager: Manager,
  requests?: readonly UpdateRequest[],
): Promise<Outcome[]> {
  const wanted: readonly UpdateRequest[] = requests ??
    installedPlugins().filter(({ method }) => method !== undefined);
  const outcomes = await inParallel(
    manager,
    wanted,
    (request) => updateOne(manager, request).catch((error) => failure(request.name, error)),
  );
  await refreshLoader();
  return outcomes;
}

/** Brings back the state before a plugin's last update. No hook runs. */
export async function rollback(manager: Manager, word: Bytes): Promise<Outcome> {
  using _lock = await lockPlugin(manager, findInstalled(word).name);
  const plugin = findInstalled(word);
  const { name } = plugin;
  if (!exists(previousPath(name))) throw new Error(`${name} has no update to roll back`);
  const edited = await mayBeEdited(manager, plugin);
  await using transaction = await Transaction.begin();
  copyTree(realPath(previousPath(name)), transaction.staged);
  await swapIn(transaction, name);
  const kept = edited ? keepCopy(manager, name, transaction.replaced) : undefined;
  transaction.commit();
  rename(previousPath(name), `${transaction.folder}/older`);
  await refreshLoader();
  const versions = `from ${versionOf(plugin.index)} to ${versionOf(findInstalled(name).index)}`;
  manager.dialog.log(printable(`Rolled ${name} back ${versions}`));
  return { name, changed: true, kept };
}
