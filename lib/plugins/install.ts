// Installs TypeScript plugins into the user's folder. Nothing of them runs here.
import { printable } from "../bash/plugin.ts";
import type { Bytes } from "../os/bytes.ts";
import { readFile } from "../os/files.ts";
import { Change, lockPlugin } from "../sources/change.ts";
import { digestOf } from "../sources/edits.ts";
import { fetchSource, fetchUpdate, noteRevision, type UpdateRequest } from "../sources/fetch.ts";
import { failure, inParallel, inTurn, type Manager, type Outcome } from "../sources/manager.ts";
import { noteSource, readOrigin, readRevision } from "../sources/origin.ts";
import { exists, requireFolder, visibleNames } from "../sources/paths.ts";
import { shortRevision, type Source } from "../sources/source.ts";
import { Store } from "../sources/store.ts";
import { Transaction } from "../sources/transaction.ts";
import { didYouMean, withHint } from "../syntax/suggest.ts";
import { checkVersion, declaredAttributes } from "./attributes.ts";
import { mainFileIn, userFolder, userPluginFolder } from "./folders.ts";
import { isPluginName, isVirtual, NAMESPACES, pluginPath } from "./path.ts";

/** A plugin's name here is its path, `:namespace:name`. */
export const STORE = new Store({
  program: "gsh",
  home: userFolder,
  state: ".gsh",
  names: () =>
    NAMESPACES.flatMap((namespace) =>
      visibleNames(`${userFolder()}/${namespace}`).filter(isPluginName)
        .map((name) => `:${namespace}:${name}`)
    ).sort(),
  rootOf: userPluginFolder,
});

/** The path that a folder's main file declares. `location` names the folder in messages. */
function declaredPath(folder: Bytes, location: Bytes): string {
  requireFolder(folder);
  const file = mainFileIn(folder);
  if (!file) throw new Error(`there is no main.ts or main.js in ${location}`);
  const { NAME, NAMESPACE, MIN_XYZ_VERSION } = declaredAttributes(file);
  const main = location + file.slice(folder.length);
  if (!NAME || !NAMESPACE) throw new Error(`${main} must set NAME and NAMESPACE to plain strings`);
  try {
    const path = pluginPath(printable(`:${NAMESPACE}:${NAME}`));
    if (isVirtual(path)) throw new Error("only the shell makes :sys: plugins");
    checkVersion(MIN_XYZ_VERSION);
    return path;
  } catch (error) {
    throw new Error(`${main}: ${printable((error as Error).message)}`);
  }
}

/** What a folder would be installed as. Throws if it cannot be. */
export function examine(
  _manager: Manager,
  folder: Bytes,
  location: Bytes,
): Promise<{ name: Bytes; version: Bytes }> {
  return Promise.try(() => ({
    name: declaredPath(folder, location),
    version: shortRevision(digestOf(folder)),
  }));
}

/** Its commit, or the digest of its source folder. Undefined if it was made by hand. */
export function installedVersion(root: Bytes): Bytes | undefined {
  const revision = readRevision(root);
  return revision && shortRevision(revision);
}

function versionOf(name: Bytes): Bytes {
  const root = STORE.rootOf(name);
  const file = mainFileIn(root);
  return printable(
    `${file && declaredAttributes(file).VERSION || "?"} (${installedVersion(root)})`,
  );
}

/** A plugin that is being changed may be missing for a moment, so the lock comes first. */
async function lockInstalled(manager: Manager, name: Bytes): Promise<Disposable> {
  const lock = exists(STORE.home()) && await lockPlugin(STORE, manager, pluginPath(name));
  if (lock && exists(STORE.rootOf(name))) return lock;
  if (lock) lock[Symbol.dispose]();
  const lack = `plugin ${pluginPath(name)} is not installed in ${userFolder()}`;
  throw new Error(withHint(lack, didYouMean(name, STORE.names())));
}

function neededPackages(root: Bytes): string[] {
  try {
    return Object.keys(JSON.parse(readFile(`${root}/package.json`)).dependencies ?? {});
  } catch {
    return [];
  }
}

function warnOfPackages({ dialog }: Manager, name: Bytes): void {
  const root = STORE.rootOf(name);
  const missing = neededPackages(root).filter((needed) =>
    needed !== "gsh" && needed !== "zx" &&
    [root, userFolder()].every((folder) => !exists(`${folder}/node_modules/${needed}`))
  );
  if (missing.length === 0) return;
  const advice = `gsh downloads no packages, so put them into ${userFolder()}/node_modules`;
  dialog.warn(printable(`${name} needs ${missing.join(", ")}; ${advice}`));
}

async function installOne(manager: Manager, source: Source): Promise<Outcome> {
  const { method, location } = source;
  // A folder that is no plugin may be huge.
  if (method === "local") STORE.requireAbsent(declaredPath(location, location));
  await using transaction = await Transaction.begin(STORE);
  const { staged } = transaction;
  await fetchSource(manager, source, staged, STORE);
  const name = declaredPath(staged, location);
  using _lock = await lockPlugin(STORE, manager, name);
  STORE.requireAbsent(name);
  noteSource(staged, source);
  await noteRevision(manager, staged, method);
  const outcome = await new Change(manager, transaction, name).install();
  warnOfPackages(manager, name);
  manager.dialog.log(`Installed ${name} ${versionOf(name)}`);
  return outcome;
}

/** The outcomes are in the sources' order. It enables nothing. */
export function install(manager: Manager, sources: readonly Source[]): Promise<Outcome[]> {
  return inTurn(sources.map(({ location }) => location), (_, i) => installOne(manager, sources[i]));
}

async function updateOne(manager: Manager, request: UpdateRequest): Promise<Outcome> {
  const { name } = request;
  using _lock = await lockInstalled(manager, name);
  const { method, origin = "the new version" } = readOrigin(STORE.rootOf(name));
  if (!method) throw new Error(`${name} was made here, and has no source to update from`);
  const before = versionOf(name);
  await using transaction = await Transaction.begin(STORE);
  const { staged } = transaction;
  if (!await fetchUpdate(manager, { ...request, store: STORE, staged })) {
    manager.dialog.log(`${name} ${before} is up to date`);
    return { name, changed: false };
  }
  const declared = declaredPath(staged, origin);
  if (declared !== name) throw new Error(`its source is now ${declared}; install that instead`);
  await noteRevision(manager, staged, method);
  const outcome = await new Change(manager, transaction, name).update();
  warnOfPackages(manager, name);
  manager.dialog.log(`Updated ${name} from ${before} to ${versionOf(name)}`);
  return outcome;
}

/** Updates the plugins whose source has changed. */
export function update(manager: Manager, requests: readonly UpdateRequest[]): Promise<Outcome[]> {
  return inParallel(
    manager,
    requests,
    (request) => updateOne(manager, request).catch((error) => failure(request.name, error)),
  );
}

/** Brings back the state before a plugin's last update. */
export async function rollback(manager: Manager, name: Bytes): Promise<Outcome> {
  using _lock = await lockInstalled(manager, name);
  const before = versionOf(name);
  await using transaction = await Transaction.begin(STORE);
  const outcome = await new Change(manager, transaction, name).rollBack();
  manager.dialog.log(`Rolled ${name} back from ${before} to ${versionOf(name)}`);
  return outcome;
}

/** It disables nothing. */
export function uninstall(manager: Manager, names: readonly Bytes[]): Promise<Outcome[]> {
  return inTurn(names, async (name) => {
    using _lock = await lockInstalled(manager, name);
    await using transaction = await Transaction.begin(STORE);
    const outcome = await new Change(manager, transaction, name).remove();
    manager.dialog.log(`Uninstalled ${name}`);
    return outcome;
  });
}
