// Finds the dotfile folder. One that comes from a git URL is cloned, and later fast-forwarded.
import { basename, dirname, resolve } from "node:path";
import { expandHome } from "../context/user_files.ts";
import type { Bytes } from "../os/bytes.ts";
import { readFile, realPath, stat } from "../os/files.ts";
import { fetchSource } from "../sources/fetch.ts";
import { Repository } from "../sources/git.ts";
import { absolutePath, exists, isFolder, isWithin } from "../sources/paths.ts";
import { isUrl, shortRevision, sourceName, splitRef } from "../sources/source.ts";
import { copyInOneStep, copyTree } from "../sources/trees.ts";
import { WorkingClone } from "../sources/working_clone.ts";
import type { ChangeOf } from "./journal.ts";
import { LOCK } from "./lock.ts";
import { TomlFile } from "./manifest/toml.ts";
import { clonesFolder, physical, shown } from "./paths.ts";
import type { Step, Tools } from "./step.ts";
import { changeText, setFile } from "./text_files.ts";

export const MANIFEST = "gsh.toml";

export class Dotfiles {
  constructor(
    /** The path or URL to use when a later run names none. */
    readonly origin: Bytes,
    readonly folder: Bytes,
    /** Holds now what `folder` will hold after `steps`. */
    readonly preview: Bytes = folder,
    readonly steps: Step[] = [],
    readonly manifest: Bytes = MANIFEST,
    /** Holds now what the lock will hold. */
    readonly lockPreview: Bytes = `${preview}/${LOCK}`,
  ) {}

  manifestFile(): TomlFile {
    const name = shown(this.lastingPath(this.manifest));
    return new TomlFile(readFile(this.previewPath(this.manifest)), name);
  }

  /** The absolute form of a path in the manifest. */
  lastingPath(path: Bytes): Bytes {
    return resolve(this.folder, expandHome(path));
  }

  /** Where that can be read while planning. */
  previewPath(path: Bytes): Bytes {
    const lasting = this.lastingPath(path);
    return isWithin(lasting, this.folder)
      ? this.preview + lasting.slice(this.folder.length)
      : lasting;
  }
}

/** Without `given`: the current directory if it has a manifest, else what the last run used. */
export function findDotfiles(given: Bytes | undefined, tools: Tools): Promise<Dotfiles> | Dotfiles {
  const origin = given ?? (exists(MANIFEST) ? "." : tools.journal.origin);
  if (origin === undefined) {
    throw new Error(`there is no ${MANIFEST} here; name a dotfile folder or a git URL`);
  }
  if (stat(origin)?.kind === "file") {
    const folder = realPath(dirname(origin));
    return new Dotfiles(`${folder}/${basename(origin)}`, folder, folder, [], basename(origin));
  }
  if (exists(`${origin}/${MANIFEST}`)) return new Dotfiles(realPath(origin), realPath(origin));
  const [location] = splitRef(origin);
  const isRepository = isFolder(`${location}/objects`) ||
    (location !== origin && exists(`${location}/.git`));
  if (isRepository) return fromGit(absolutePath(origin), tools);
  if (isFolder(origin)) throw new Error(`there is no ${MANIFEST} in ${origin}`);
  if (isUrl(origin)) return fromGit(origin, tools);
  throw new Error(`${origin} is neither a folder nor a git URL`);
}

async function fromGit(origin: Bytes, tools: Tools): Promise<Dotfiles> {
  const { manager, scratch } = tools;
  const [url, ref] = splitRef(origin);
  const folder = await cloneFolder(url, ref, tools);
  const preview = `${scratch}/dotfiles`;
  if (exists(folder)) {
    const pull = await planPull(folder, preview, ref, tools).catch((error) => {
      manager.dialog.warn(`using ${shown(folder)} as it is: ${error.message}`);
    });
    return pull ? new Dotfiles(origin, folder, preview, [pull]) : new Dotfiles(origin, folder);
  }

  await fetchSource(manager, { method: "git", location: url, ref }, preview);
  if (!exists(`${preview}/${MANIFEST}`)) throw new Error(`there is no ${MANIFEST} in ${url}`);
  const apply = () => copyInOneStep(preview, folder);
  const clone = { verb: "clone", object: `${origin} into ${shown(folder)}`, apply };
  return new Dotfiles(origin, folder, preview, [clone]);
}

/** The folder that has this URL's clone, or else a free one that is named after it. */
async function cloneFolder(url: Bytes, ref: Bytes | undefined, { manager }: Tools): Promise<Bytes> {
  const name = sourceName(url) || "dotfiles";
  for (let count = 1;; count++) {
    const folder = physical(`${clonesFolder()}/${name}${count > 1 ? `-${count}` : ""}`);
    const clone = new Repository(folder, manager.settings);
    if (!exists(folder) || (await clone.url() === url && await clone.pin() === ref)) return folder;
  }
}

/** Tries the pull on a copy, from which the new manifest can then be checked. */
function planPull(
  folder: Bytes,
  preview: Bytes,
  ref: Bytes | undefined,
  { manager: { dialog, settings }, journal }: Tools,
): Promise<Step | undefined> {
  return dialog.progress(`Fetching ${shown(folder)}`, async (show) => {
    copyTree(folder, preview);
    const trial = new WorkingClone(preview, settings, show);
    await trial.fetch();
    const from = (await trial.commit())!;
    const wanted = await trial.resolve(ref);
    // The pins that bootstrap wrote here give way to those that have been committed since.
    const lock = await trial.changes(LOCK, wanted)
      ? { committed: await trial.committedText(LOCK) }
      : undefined;
    if (lock) setFile(`${preview}/${LOCK}`, lock.committed);
    await trial.fastForward(wanted);
    const to = (await trial.commit())!;
    if (to === from) return undefined;
    return {
      verb: "pull",
      object: `${shown(folder)} from ${shortRevision(from)} to ${shortRevision(to)}`,
      async apply() {
        const clone = new WorkingClone(folder, settings);
        await clone.fetch();
        if (lock) changeText(`${folder}/${LOCK}`, lock.committed, journal);
        journal.record({ kind: "pull", folder, from, to });
        await clone.fastForward(to);
      },
    };
  });
}

export function unpullStep({ folder, from, to }: ChangeOf<"pull">, { manager }: Tools): Step {
  return {
    verb: "reset",
    object: `${shown(folder)} to ${shortRevision(from)}`,
    async apply() {
      const clone = new WorkingClone(folder, manager.settings);
      const now = await clone.commit();
      if (now === to) await clone.goBack(from);
      else if (now !== from) return `${shown(folder)} has moved on since, and stays`;
    },
  };
}
