// Decides whether a folder may become a plugin. Nothing of it runs.
import { printable } from "../bash/plugin.ts";
import type { Bytes } from "../os/bytes.ts";
import { digestOf } from "../sources/edits.ts";
import { readRevision } from "../sources/origin.ts";
import { exists, requireFolder } from "../sources/paths.ts";
import { sourceName } from "../sources/source.ts";
import { readFetched, unlessFaulty } from "../sources/text.ts";
import { INDEX_FILE, pluginRoot } from "./layout.ts";
import type { Manager } from "./manager.ts";
import { checkOptions, type LoadOptions, readOptions } from "./options.ts";
import { findCircle } from "./order.ts";
import {
  installedName,
  plainIndex,
  type PluginIndex,
  readIndex,
  versionOf,
} from "./plugin_index.ts";
import { adviceOnUse, hasSomethingToLoad, matchingScripts } from "./scripts.ts";
import { checkBlacklists } from "./settings.ts";

/** `name` is for a plugin without an index, which by default is named after its source. */
type Wishes = Partial<LoadOptions> & { readonly name?: Bytes };

/** Throws unless the folder has something to load. `location` names it in messages. */
export function requirePlugin(folder: Bytes, location: Bytes, wishes: Wishes = {}): void {
  const { use = [], name = sourceName(location) } = wishes;
  checkOptions(wishes);
  requireFolder(folder);
  const vain = use.find((pattern) => matchingScripts(folder, pattern).length === 0);
  if (vain !== undefined) {
    throw new Error(`no file in ${location} matches '${printable(vain)}'; ${adviceOnUse(folder)}`);
  }
  if (use.length > 0 || exists(`${folder}/${INDEX_FILE}`) || hasSomethingToLoad(folder, name)) {
    return;
  }
  const lack = `there is no ${INDEX_FILE} in ${location}, nor ${printable(name)}.sh or the like`;
  throw new Error(`${lack}; ${adviceOnUse(folder)}`);
}

/** The index of a folder that is not installed, or what stands for one. */
export function fetchedIndex(folder: Bytes, location: Bytes, wishes: Wishes = {}): PluginIndex {
  requirePlugin(folder, location, wishes);
  if (exists(`${folder}/${INDEX_FILE}`)) return readFetched(folder, location, readIndex);
  const revision = readRevision(folder) ?? digestOf(folder);
  return plainIndex(wishes.name ?? sourceName(location), revision, location);
}

/** The index of a fetched plugin, and the name to install it by. Throws if it may not be installed. */
export async function admit(
  { settings }: Manager,
  folder: Bytes,
  location: Bytes,
  wishes: Wishes = {},
): Promise<[PluginIndex, Bytes]> {
  const index = fetchedIndex(folder, location, wishes);
  const name = index.isPlain
    ? installedName(index)
    : readFetched(folder, location, () => installedName(index));
  await checkBlacklists(settings, index);
  return [index, name];
}

/** What a folder would be installed as. Throws if it may not be. */
export async function examine(
  manager: Manager,
  folder: Bytes,
  location: Bytes,
  options: Partial<LoadOptions> = {},
): Promise<{ name: Bytes; version: Bytes }> {
  const [index, name] = await admit(manager, folder, location, options);
  return { name, version: versionOf(index) };
}

/** Throws if the plugin would have to load after itself. */
export function requireOrder(name: Bytes, after: readonly Bytes[]): void {
  const circle = findCircle(
    name,
    (other) =>
      other === name ? after : unlessFaulty(() => readOptions(pluginRoot(other)))?.after ?? [],
  );
  if (circle) throw new Error(printable(`${circle.join(" would load after ")}`));
}
