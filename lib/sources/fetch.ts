// Brings a folder, or its next state, from git or from disk.
import type { Bytes } from "../os/bytes.ts";
import { realPath, stat } from "../os/files.ts";
import { digestOf } from "./edits.ts";
import { Repository } from "./git.ts";
import type { Manager } from "./manager.ts";
import { noteSource, readOrigin, readRevision, writeRevision } from "./origin.ts";
import { requireFolder } from "./paths.ts";
import type { Source } from "./source.ts";
import type { Store } from "./store.ts";
import { copyTree } from "./trees.ts";

/** A copy leaves out `store`, since the source may be the home folder, which holds that. */
export async function fetchSource(
  { settings, dialog }: Manager,
  { method, location, ref }: Source,
  into: Bytes,
  store?: Store,
): Promise<void> {
  if (method === "git") {
    return await dialog.progress(
      `Cloning ${location}`,
      (show) =>
        new Repository(into, settings, (line) => show(`${location}: ${line}`)).clone(location, ref),
    );
  }
  requireFolder(location);
  const home = store && stat(store.home()) && realPath(store.home());
  copyTree(realPath(location), into, (path) => path === home);
}

/** Notes what a fetched folder was made from, for a plugin that is updated whenever that changes. */
export async function noteRevision(
  { settings }: Manager,
  folder: Bytes,
  method: Bytes | undefined,
): Promise<void> {
  const commit = method === "git" ? await new Repository(folder, settings).commit() : undefined;
  writeRevision(folder, commit ?? digestOf(folder));
}

export interface UpdateRequest {
  readonly name: Bytes;
  /** Moves a clone's pin, whatever is there. "" takes the pin away. */
  readonly ref?: Bytes | undefined;
  /** Takes what the source has now, even if its history was rewritten or its version is the same. */
  readonly force?: boolean | undefined;
}

export interface Update extends UpdateRequest {
  readonly store: Store;
  /** Where to build the next state. */
  readonly staged: Bytes;
  /**
   * For a plugin that is updated by its own version, as baz does it: whether a folder has another.
   * `location` names the folder in messages.
   */
  readonly hasOtherVersion?: ((folder: Bytes, location: Bytes) => boolean) | undefined;
  /** The installed plugin cannot be read, so it is replaced in any case. */
  readonly isBroken?: boolean;
}

async function copyUpdate(manager: Manager, update: Update, origin: Bytes): Promise<boolean> {
  const { store, name, staged, force, hasOtherVersion, isBroken } = update;
  requireFolder(origin);
  const isNew = isBroken ||
    (hasOtherVersion?.(origin, origin) ?? digestOf(origin) !== readRevision(store.rootOf(name)));
  if (!isNew && !(force && digestOf(origin) !== digestOf(store.rootOf(name)))) return false;
  const source = { method: "local", location: origin } as const;
  await fetchSource(manager, source, staged, store);
  noteSource(staged, source);
  return true;
}

/** Works on a copy, because a killed git leaves its own locks in a clone. */
async function pullUpdate(clone: Repository, update: Update): Promise<boolean> {
  const { name, staged, force, hasOtherVersion, isBroken } = update;
  const [pin, before] = [await clone.pin() ?? "", await clone.commit()];
  const known = await clone.known(pin);
  await clone.fetch();
  const ref = update.ref ?? pin;
  const commit = await clone.resolve(ref);
  if (commit === before && ref === pin && !isBroken) return false;
  await clone.checkOut(commit, ref);
  if (update.ref === undefined && !force && !isBroken) {
    const isWanted = hasOtherVersion?.(staged, "the new version");
    if (!isWanted && known && !await clone.descends(commit, known)) {
      throw new Error(`its source's history was rewritten; to follow it, update --force ${name}`);
    }
    if (isWanted === false) return false;
  }
  await clone.updateSubmodules({ latest: ref === "" && hasOtherVersion !== undefined });
  noteSource(staged, { method: "git", location: "" });
  return true;
}

/** Builds an installed plugin's next state, and tells whether there is one. */
export function fetchUpdate(manager: Manager, update: Update): Promise<boolean> {
  const { store, name, staged, ref } = update;
  const root = store.rootOf(name);
  const { method, origin } = readOrigin(root);
  if (method === "git") {
    return manager.dialog.progress(`Fetching ${name}`, (show) => {
      copyTree(realPath(root), staged);
      const report = (line: Bytes) => show(`${name}: ${line}`);
      return pullUpdate(new Repository(staged, manager.settings, report), update);
    });
  }
  if (method !== "local") throw new Error(`${root}/method says neither local nor git`);
  if (ref !== undefined) throw new Error("only a git plugin can be pinned");
  if (!origin) throw new Error(`${root}/origin does not name its source folder`);
  return copyUpdate(manager, update, origin);
}
