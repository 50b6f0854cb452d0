// Finds the dotfile folder. One that comes from a git URL is cloned, and later fast-forwarded.
import { basename, dirname, resolve } from "node:path";
import { Repository, splitRef } from "../baz/git.ts";
import { absolutePath, exists, isFolder, isWithin } from "../baz/layout.ts";
import { copyTree } from "../sources/trees.ts";
import type { Bytes } from "../os/bytes.ts";
import { removeTree } from "../os/directory.ts";
import { makeFolders, realPath, rename, stat } from "../os/files.ts";
import { expandHome } from "../context/user_files.ts";
import type { ChangeOf } from "./journal.ts";
import { changeLock, LOCK } from "./lock.ts";
import { clonesFolder, physical, setFile, shown } from "./paths.ts";
import type { Step, Tools } from "./step.ts";

const MANIFEST = "gsh.toml";

export class Dotfiles {
  constructor(
    /** The path or URL to use when a later run names none. */
    readonly origin: Bytes,
    readonly folder: Bytes,
    /** Holds now what `folder` will hold after `steps`. */
    private readonly preview: Bytes = folder,
    readonly steps: Step[] = [],
    readonly manifest: Bytes = MANIFEST,
  ) {}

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

/** The user may have edited and committed here, so nothing is ever forced. */
class DotfileClone extends Repository {
  async fastForward(commit: Bytes): Promise<void> {
    await this.run("fast-forward", "merge", "--quiet", "--ff-only", commit);
    await this.followSubmodules();
  }

  /** Whether a file differs between the present commit and another. */
  async changes(place: Bytes, commit: Bytes): Promise<boolean> {
    return await this.run("compare", "diff", "--name-only", "HEAD", commit, "--", place) !== "";
  }

  committedText(place: Bytes): Promise<Bytes | undefined> {
    return this.run("", "cat-file", "blob", `HEAD:${place}`).catch(() => undefined);
  }

  async goBack(commit: Bytes): Promise<void> {
    await this.run("go back", "reset", "--quiet", "--keep", commit);
    await this.followSubmodules();
  }

  private async followSubmodules(): Promise<void> {
    await this.run("update the submodules", "submodule", "update", "--init", "--recursive");
  }
}

/** As git tells them apart: a URL, or scp's `host:path`, has a colon before any slash. */
export function isUrl(location: Bytes): boolean {
  return /^[^/]+:/.test(location);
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
  const { manager: { dialog, settings }, scratch } = tools;
  const [url, ref] = splitRef(origin);
  const folder = await cloneFolder(url, ref, tools);
  const preview = `${scratch}/dotfiles`;
  if (exists(folder)) {
    const pull = await planPull(folder, preview, ref, tools).catch((error) => {
      dialog.warn(`using ${shown(folder)} as it is: ${error.message}`);
    });
    return pull ? new Dotfiles(origin, folder, preview, [pull]) : new Dotfiles(origin, folder);
  }

  await dialog.progress(
    `Cloning ${url}`,
    (show) => new Repository(preview, settings, show).clone(url, ref),
  );
  if (!exists(`${preview}/${MANIFEST}`)) throw new Error(`there is no ${MANIFEST} in ${url}`);
  const apply = () => copyInOneStep(preview, folder);
  const clone = { verb: "clone", object: `${origin} into ${shown(folder)}`, apply };
  return new Dotfiles(origin, folder, preview, [clone]);
}

/** The folder that has this URL's clone, or else a free one that is named after it. */
async function cloneFolder(url: Bytes, ref: Bytes | undefined, { manager }: Tools): Promise<Bytes> {
  const name = url.replace(/\/*(\.git)?\/*$/, "").replace(/^.*[/:]\.*/s, "") || "dotfiles";
  for (let count = 1;; count++) {
    const folder = physical(`${clonesFolder()}/${name}${count > 1 ? `-${count}` : ""}`);
    const clone = new Repository(folder, manager.settings);
    if (!exists(folder) || (await clone.url() === url && await clone.pin() === ref)) return folder;
  }
}

function copyInOneStep(from: Bytes, to: Bytes): void {
  const draft = `${dirname(to)}/.draft`;
  makeFolders(dirname(dirname(to)));
  makeFolders(dirname(to), 0o700);
  removeTree(draft);
  copyTree(from, draft);
  rename(draft, to);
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
    const trial = new DotfileClone(preview, settings, show);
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
        const clone = new DotfileClone(folder, settings);
        await clone.fetch();
        if (lock) changeLock(`${folder}/${LOCK}`, lock.committed, journal);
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
      const clone = new DotfileClone(folder, manager.settings);
      const now = await clone.commit();
      if (now === to) await clone.goBack(from);
      else if (now !== from) return `${shown(folder)} has moved on since, and stays`;
    },
  };
}

/** A commit's first digits. A version stays whole. */
export function shortRevision(revision: Bytes): Bytes {
  return revision.replace(/^([0-9a-f]{7})[0-9a-f]{33,}$/, "$1");
}
