// `[[baz]]` and `[[plugin]]`. Each is fetched and examined while planning, and none of it runs.
import { printable } from "../../bash/plugin.ts";
import { checkOptions, findInstalled } from "../../baz/index.ts";
import { INDEX_FILE } from "../../baz/layout.ts";
import { findCircle, inLoadOrder } from "../../baz/order.ts";
import type { Bytes } from "../../os/bytes.ts";
import { fetchSource } from "../../sources/fetch.ts";
import { Repository } from "../../sources/git.ts";
import { inParallel } from "../../sources/manager.ts";
import { readOrigin } from "../../sources/origin.ts";
import { exists, isFolder } from "../../sources/paths.ts";
import { githubUrl, isUrl, shortRevision, type Source, splitRef } from "../../sources/source.ts";
import type { ChangeOf } from "../journal.ts";
import { type Pin, planLock, readPins } from "../lock.ts";
import type { Manifest, PluginEntry } from "../manifest/manifest.ts";
import { physical, shown } from "../paths.ts";
import { type Planning, recorded, type Step } from "../step.ts";
import * as steps from "./install.ts";
import { INSTALLERS, type Kind, kindOf, requireSuccess, titleOf } from "./install.ts";

/** A plugin as the manifest and the lock want it. */
interface Wanted {
  readonly entry: PluginEntry;
  readonly name: Bytes;
  readonly source: Source;
  /** A git plugin's commit, or a local one's version. */
  readonly revision: Bytes;
}

interface Present {
  readonly name: Bytes;
  /** Its git URL or its source folder. */
  readonly location: Bytes | undefined;
  readonly revision: Bytes | undefined;
}

export interface PluginPlan {
  readonly removals: Step[];
  readonly steps: Step[];
  /** The names of the `[[plugin]]` entries. */
  readonly paths: string[];
}

/** With `update`, the pins move. Of the `removable` plugins, those that are not named go. */
export async function planPlugins(
  manifest: Manifest,
  planning: Planning,
  { update, removable }: { update: boolean; removable: ChangeOf<"install">[] },
): Promise<PluginPlan> {
  const old = readPins(planning.dotfiles);
  const pins = { baz: [] as Pin[], plugin: [] as Pin[] };
  const plan: PluginPlan = { removals: [], steps: [], paths: [] };
  for (const kind of ["baz", "plugin"] as const) {
    const entries = manifest[kind].filter(({ applies }) => applies);
    const isNeeded = entries.length > 0 || removable.length > 0;
    const present = isNeeded ? await presentPlugins(kind, planning) : [];
    const wanted = await examineAll(kind, entries, update ? [] : old[kind], present, planning);
    pins[kind] = pinsOf(manifest[kind], wanted, old[kind]);

    const stale = present.filter(({ name, location }) =>
      removable.some((one) => one.name === name && (one.location ?? location) === location) &&
      !wanted.some((one) => one.name === name && one.source.location === location)
    );
    plan.removals.push(...stale.map(({ name }) => steps.pruneStep(name, planning)));
    for (const plugin of inOrder(wanted, planning)) {
      const installed = present.find((one) => one.name === plugin.name && !stale.includes(one));
      plan.steps.push(...planPlugin(plugin, installed, planning));
      if (kind === "plugin") plan.paths.push(plugin.name);
    }
  }
  // The lock comes first, so that a run which finishes a killed one installs the same commits.
  plan.steps.unshift(...planLock(old, pins, planning));
  return plan;
}

function presentPlugins(kind: Kind, { manager }: Planning): Promise<Present[]> {
  const { STORE } = INSTALLERS[kind];
  return inParallel(manager, STORE.names(), async (name) => {
    const { method, origin } = readOrigin(STORE.rootOf(name));
    const location = method === "git"
      ? await new Repository(STORE.rootOf(name), manager.settings).url()
      : origin && physical(origin);
    return { name, location, revision: await steps.revisionOf(name, manager) };
  });
}

/** Where an entry's clone comes from, as it is written. */
function gitOf({ source, ref }: PluginEntry): Omit<Pin, "commit"> {
  const [git, refInUrl] = splitRef(source.text);
  return { git, ref: ref?.text ?? refInUrl };
}

function isPinOf({ git, ref }: Omit<Pin, "commit">, entry: PluginEntry): boolean {
  return git === gitOf(entry).git && ref === gitOf(entry).ref;
}

function findPin(pins: Pin[], entry: PluginEntry): Pin | undefined {
  return pins.find((pin) => isPinOf(pin, entry));
}

/** An entry that is for other machines keeps the pin that it has. */
function pinsOf(entries: PluginEntry[], wanted: Wanted[], old: Pin[]): Pin[] {
  const pins: Pin[] = [];
  for (const entry of entries.filter(({ method }) => method === "git")) {
    const here = wanted.find((one) => isPinOf(gitOf(entry), one.entry));
    const commit = here?.source.ref ?? findPin(old, entry)?.commit;
    if (commit && !findPin(pins, entry)) pins.push({ ...gitOf(entry), commit });
  }
  return pins;
}

async function examineAll(
  kind: Kind,
  entries: PluginEntry[],
  pins: Pin[],
  present: Present[],
  planning: Planning,
): Promise<Wanted[]> {
  const { manager, file } = planning;
  const examined = await inParallel(manager, entries, async (entry) => {
    try {
      checkOptions(entry.options);
      return entry.method === "git"
        ? await examineGit(kind, entry, findPin(pins, entry)?.commit, present, planning)
        : await examineLocal(kind, entry, planning);
    } catch (error) {
      return file.complain(entry.source.key, (error as Error).message);
    }
  });
  return examined.filter((plugin) => plugin !== undefined).filter((plugin, _, all) =>
    all.find(({ name }) => name === plugin.name) === plugin ||
    file.complain(plugin.entry.source.key, `the plugin ${plugin.name} is listed twice`)
  );
}

async function examineLocal(
  kind: Kind,
  entry: PluginEntry,
  { dotfiles, manager }: Planning,
): Promise<Wanted> {
  const location = dotfiles.lastingPath(entry.source.text);
  const preview = dotfiles.previewPath(entry.source.text);
  if (!isFolder(preview)) {
    throw new Error(`there is no ${shown(location)}/${kind === "baz" ? INDEX_FILE : "main.ts"}`);
  }
  const { examine } = INSTALLERS[kind];
  const { name, version } = await examine(manager, preview, shown(location), entry.options);
  const source = { method: "local", location: physical(location) } as const;
  return { entry, name, source, revision: version };
}

/** A plugin that is already at its pin needs no network. */
async function examineGit(
  kind: Kind,
  entry: PluginEntry,
  pinned: string | undefined,
  present: Present[],
  { dotfiles, manager, scratch }: Planning,
): Promise<Wanted> {
  const { git, ref } = gitOf(entry);
  const onGithub = exists(dotfiles.previewPath(git)) ? undefined : githubUrl(git);
  const location = isUrl(git) ? git : onGithub ?? dotfiles.lastingPath(git);
  const wanted = (name: Bytes, commit: Bytes): Wanted => ({
    entry,
    name,
    source: { method: "git", location, ref: commit },
    revision: commit,
  });
  const { examine, STORE } = INSTALLERS[kind];

  const same = present.find((plugin) => plugin.location === location);
  if (pinned && same?.revision === pinned) {
    if (hasOtherOptions(same.name, entry)) {
      await examine(manager, STORE.rootOf(same.name), location, entry.options);
    }
    return wanted(same.name, pinned);
  }

  const clone = `${scratch}/${crypto.randomUUID()}`;
  await fetchSource(manager, { method: "git", location, ref: pinned ?? ref }, clone)
    .catch((error) => {
      const isGone = pinned && error.message.includes(pinned);
      throw isGone ? new Error(`${error.message}, which gsh.lock pins; try --update`) : error;
    });
  const { name } = await examine(manager, clone, location, entry.options);
  return wanted(same?.name ?? name, (await new Repository(clone, manager.settings).commit())!);
}

function hasOtherOptions(name: Bytes, { options }: PluginEntry): boolean {
  return kindOf(name) === "baz" &&
    steps.describeOptions(findInstalled(name).options) !== steps.describeOptions(options);
}

/** Each after those that it loads after, so that no step finds one missing. */
function inOrder(wanted: Wanted[], { file }: Planning): Wanted[] {
  const plugins = wanted.map((plugin) => ({ ...plugin, after: plugin.entry.options.after }));
  for (const { name, entry } of plugins) {
    const circle = findCircle(
      name,
      (next) => plugins.find((one) => one.name === next)?.after ?? [],
    );
    if (circle) file.complain([...entry.key, "after"], circle.join(" would load after "));
  }
  return inLoadOrder(plugins);
}

function planPlugin(
  { entry, name, source, revision }: Wanted,
  present: Present | undefined,
  planning: Planning,
): Step[] {
  const { file, manager } = planning;
  const installer = INSTALLERS[kindOf(name)];
  const to = printable(shortRevision(revision));
  if (!present) {
    return [recorded({ kind: "install", name, location: source.location }, {
      verb: "install",
      object: `${titleOf(name)} ${to} from ${entry.source.text}`,
      apply: () => installer.install(manager, [source], entry.options).then(requireSuccess),
    }, planning)];
  }
  if (present.location !== source.location) {
    const other = `a plugin ${name} from ${shown(present.location ?? "elsewhere")} is installed`;
    const advice = `first run: gsh ${kindOf(name)} uninstall ${name}`;
    return file.complain(entry.source.key, `${other}; ${advice}`) ?? [];
  }
  const from = present.revision ?? "";
  const changes: Step[] = [];
  if (from !== revision) {
    changes.push(recorded({ kind: "update", name, from, to: revision }, {
      verb: "update",
      object: `${titleOf(name)} from ${printable(shortRevision(from))} to ${to}`,
      apply: () => installer.update(manager, [{ name, ref: source.ref }]).then(requireSuccess),
    }, planning));
  }
  if (hasOtherOptions(name, entry)) {
    const change = { kind: "configure", name, before: findInstalled(name).options } as const;
    changes.push(recorded(change, steps.configureStep(name, entry.options, planning), planning));
  }
  return changes;
}
