// The [[baz]] entries. Each is fetched and examined while planning, and none of it runs until then.
import { printable } from "../bash/plugin.ts";
import { splitRef } from "../baz/git.ts";
import * as baz from "../baz/index.ts";
import { exists, INDEX_FILE, pluginRoot } from "../baz/layout.ts";
import { inParallel } from "../baz/manager.ts";
import { readIndex, versionOf } from "../baz/plugin_index.ts";
import { admit, fetchSource } from "../baz/fetch.ts";
import { unlessFaulty } from "../baz/text.ts";
import { previousPath } from "../baz/update.ts";
import type { Bytes } from "../os/bytes.ts";
import { isUrl, shortRevision } from "./dotfiles.ts";
import type { ChangeOf } from "./journal.ts";
import { type Pin, planLock, readPins } from "./lock.ts";
import type { BazEntry } from "./manifest.ts";
import { physical, shown } from "./paths.ts";
import type { Planning, Step, Tools } from "./step.ts";

/** A plugin as the manifest and the lock want it. */
interface Wanted {
  readonly entry: BazEntry;
  readonly name: Bytes;
  readonly source: baz.Source;
  /** A git plugin's commit, or a local one's version. */
  readonly revision: Bytes;
  readonly pin?: Pin;
}

interface Present {
  readonly name: Bytes;
  /** Its git URL or its source folder. */
  readonly location: Bytes | undefined;
  readonly revision: Bytes | undefined;
}

/** With `update`, the pins move to where each `ref` is now. */
export async function planBaz(
  entries: BazEntry[],
  planning: Planning,
  { update }: { update: boolean },
): Promise<Step[]> {
  const { manager, file } = planning;
  const pins = readPins(planning.dotfiles);
  const present = entries.length === 0 ? [] : await presentPlugins(manager);
  const examine = (entry: BazEntry) =>
    entry.method === "git"
      ? examineGit(entry, update ? [] : pins, present, planning)
      : examineLocal(entry, planning);
  const examined = await inParallel(
    manager,
    entries,
    (entry) => examine(entry).catch((error) => file.complain(entry.source.key, error.message)),
  );
  const wanted = examined.filter((plugin) => plugin !== undefined);
  const steps = wanted.flatMap((plugin) =>
    wanted.find(({ name }) => name === plugin.name) === plugin
      ? planPlugin(plugin, present.find(({ name }) => name === plugin.name), planning) ?? []
      : file.complain(plugin.entry.source.key, `the plugin ${plugin.name} is listed twice`) ?? []
  );
  // The lock comes first, so that a run which finishes a killed one installs the same commits.
  return [...planLock(pins, wanted.flatMap(({ pin }) => pin ?? []), planning), ...steps];
}

function presentPlugins(manager: baz.Manager): Promise<Present[]> {
  return inParallel(manager, baz.installedPlugins(), async ({ name, root, method, origin }) => ({
    name,
    location: method === "git"
      ? await new baz.Repository(root, manager.settings).url()
      : origin && physical(origin),
    revision: await revisionOf(root, method, manager),
  }));
}

async function revisionOf(
  root: Bytes,
  method: Bytes | undefined,
  { settings }: baz.Manager,
): Promise<Bytes | undefined> {
  if (method === "git") return await new baz.Repository(root, settings).commit();
  // An update mends a plugin whose index is gone or broken.
  return unlessFaulty(() => versionOf(readIndex(root)));
}

async function examineLocal(entry: BazEntry, { dotfiles, manager }: Planning): Promise<Wanted> {
  const location = dotfiles.lastingPath(entry.source.text);
  const preview = dotfiles.previewPath(entry.source.text);
  if (!exists(`${preview}/${INDEX_FILE}`)) {
    throw new Error(`there is no ${shown(location)}/${INDEX_FILE}`);
  }
  const [index, name] = await admit(manager, preview, shown(location));
  const source = { method: "local", location: physical(location) } as const;
  return { entry, name, source, revision: versionOf(index) };
}

/** A plugin that is already at its pin needs no network. */
async function examineGit(
  entry: BazEntry,
  pins: Pin[],
  present: Present[],
  { dotfiles, manager, scratch }: Planning,
): Promise<Wanted> {
  const [git, refInUrl] = splitRef(entry.source.text);
  const ref = entry.ref?.text ?? refInUrl;
  const location = isUrl(git) ? git : dotfiles.lastingPath(git);
  const wanted = (name: Bytes, commit: Bytes): Wanted => ({
    entry,
    name,
    source: { method: "git", location, ref: commit },
    revision: commit,
    pin: { git, ref, commit },
  });

  const pinned = pins.find((pin) => pin.git === git && pin.ref === ref)?.commit;
  const same = present.find((plugin) => plugin.location === location);
  if (pinned && same?.revision === pinned) return wanted(same.name, pinned);

  const clone = `${scratch}/${crypto.randomUUID()}`;
  await fetchSource(manager, { method: "git", location, ref: pinned ?? ref }, clone)
    .catch((error) => {
      const isGone = pinned && error.message.includes(pinned);
      throw isGone ? new Error(`${error.message}, which gsh.lock pins; try --update`) : error;
    });
  const [, name] = await admit(manager, clone, location);
  return wanted(same?.name ?? name, (await revisionOf(clone, "git", manager))!);
}

function planPlugin(
  { entry, name, source, revision }: Wanted,
  present: Present | undefined,
  { file, journal, manager }: Planning,
): Step | undefined {
  if (!present) {
    return {
      verb: "install",
      object: printable(`baz plugin ${name} ${shortRevision(revision)} from ${entry.source.text}`),
      async apply() {
        journal.record({ kind: "install", name });
        requireSuccess(await baz.install(manager, [source]));
      },
    };
  }
  if (present.location !== source.location) {
    const other = `a plugin ${name} from ${shown(present.location ?? "elsewhere")} is installed`;
    return file.complain(entry.source.key, `${other}; first run: gsh baz uninstall ${name}`);
  }
  if (present.revision === revision) return undefined;
  const from = present.revision ?? "";
  return {
    verb: "update",
    object: printable(
      `baz plugin ${name} from ${shortRevision(from)} to ${shortRevision(revision)}`,
    ),
    async apply() {
      journal.record({ kind: "update", name, from, to: revision });
      requireSuccess(await baz.update(manager, [{ name, ref: source.ref }]));
    },
  };
}

function requireSuccess([{ error }]: baz.Outcome[]): void {
  if (error) throw error;
}

export function uninstallStep({ name }: ChangeOf<"install">, { manager }: Tools): Step {
  return {
    verb: "uninstall",
    object: `baz plugin ${name}`,
    async apply() {
      if (exists(pluginRoot(name))) requireSuccess(await baz.uninstall(manager, [name]));
    },
  };
}

export function rollbackStep({ name, from, to }: ChangeOf<"update">, { manager }: Tools): Step {
  return {
    verb: "roll back",
    object: printable(`baz plugin ${name} to ${shortRevision(from)}`),
    async apply() {
      if (!exists(pluginRoot(name))) return;
      const { method, root } = baz.findInstalled(name);
      const now = await revisionOf(root, method, manager);
      if (now === from) return;
      if (now !== to) return `${name} has been updated since, and stays`;
      // baz keeps only the state before the last update.
      if (await revisionOf(previousPath(name), method, manager) === from) {
        await baz.rollback(manager, name);
      } else if (method === "git") requireSuccess(await baz.update(manager, [{ name, ref: from }]));
      else return printable(`version ${from} of ${name} is no longer kept, so ${to} stays`);
    },
  };
}
