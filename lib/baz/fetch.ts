// Brings a plugin from its source into a folder.
import type { Bytes } from "../os/bytes.ts";
import { removeTree } from "../os/directory.ts";
import { realPath, writeFile } from "../os/files.ts";
import { Repository, splitRef } from "./git.ts";
import { absolutePath, dataFolder, exists, INDEX_FILE, isFolder } from "./layout.ts";
import type { Manager } from "./manager.ts";
import { installedName, type PluginIndex, readIndex } from "./plugin_index.ts";
import { checkBlacklists } from "./settings.ts";
import { FileError } from "./text.ts";
import { copyTree } from "../sources/trees.ts";

export interface Source {
  readonly method: "local" | "git";
  /** A folder, or anything that git can clone. */
  readonly location: Bytes;
  /** The branch, tag or commit to pin a git plugin to. */
  readonly ref?: Bytes | undefined;
}

/** Reads `DIR` or `URL#REF`. */
export function sourceOf(method: Source["method"], word: Bytes): Source {
  const [location, ref] = method === "local" || exists(word) ? [word] : splitRef(word);
  // Git does not always start in the user's directory.
  const isPath = method === "git" && exists(location);
  return { method, location: isPath ? absolutePath(location) : location, ref };
}

export function requirePluginFolder(folder: Bytes): void {
  if (!isFolder(folder)) throw new Error(`there is no folder ${folder}`);
  if (!exists(`${folder}/${INDEX_FILE}`)) throw new Error(`there is no ${INDEX_FILE} in ${folder}`);
}

export async function fetchSource(
  { settings, dialog }: Manager,
  source: Source,
  into: Bytes,
): Promise<void> {
  const { method, location, ref } = source;
  if (method === "git") {
    await dialog.progress(
      `Cloning ${location}`,
      (show) =>
        new Repository(into, settings, (line) => show(`${location}: ${line}`)).clone(location, ref),
    );
    return;
  }
  requirePluginFolder(location);
  // The source may be the home folder, which holds the copy that is being made.
  const data = realPath(dataFolder());
  copyTree(realPath(location), into, (path) => path === data);
}

/** Runs `read` on a fetched folder. Its errors name the source, since the folder is soon gone. */
export function readFetched<T>(folder: Bytes, location: Bytes, read: (folder: Bytes) => T): T {
  try {
    return read(folder);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    throw new FileError(location + error.path.slice(folder.length), error.cause);
  }
}

/** The index of a fetched plugin, and the name to install it by. Throws if it may not be installed. */
export async function admit(
  { settings }: Manager,
  folder: Bytes,
  location: Bytes,
): Promise<[PluginIndex, Bytes]> {
  const index = readFetched(folder, location, readIndex);
  const name = readFetched(folder, location, () => installedName(index));
  await checkBlacklists(settings, index);
  return [index, name];
}

/** Writes one of the manager's files, or removes it. The source may ship a link of that name. */
export function setManagerFile(root: Bytes, name: string, text: Bytes | undefined): void {
  removeTree(`${root}/${name}`);
  if (text !== undefined) writeFile(`${root}/${name}`, text);
}

/** Links in the path are kept where they can be, since the user may point them elsewhere later. */
function originOf(folder: Bytes): Bytes {
  return folder.split("/").includes("..") ? realPath(folder) : absolutePath(folder);
}

export function noteSource(root: Bytes, { method, location }: Source): void {
  setManagerFile(root, "method", `${method}\n`);
  setManagerFile(root, "origin", method === "local" ? `${originOf(location)}\n` : undefined);
}
