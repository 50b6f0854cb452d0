// Notices that a plugin was edited by hand, so that replacing it loses nothing.
import { createHash, type Hash } from "node:crypto";
import type { Bytes } from "../os/bytes.ts";
import { listFolder } from "../os/directory.ts";
import {
  makeFolders,
  readFile,
  readLink,
  realPath,
  replaceFile,
  statOrThrow,
} from "../os/files.ts";
import { Repository } from "./git.ts";
import type { Installed } from "./installed.ts";
import { exists, isFolder, MANAGER_FILES, pluginRoot, stateFolder } from "./layout.ts";
import type { Manager } from "./manager.ts";
import { copyTree, readPieces } from "../sources/trees.ts";

const DIGESTS_HEADER = "gsh-digests 1";

function addFolder(hash: Hash, root: Bytes, prefix: Bytes): void {
  for (const name of listFolder(`${root}/${prefix}`).sort()) {
    const place = prefix + name;
    if (name === ".git" || MANAGER_FILES.includes(place)) continue;
    const { kind, size } = statOrThrow(`${root}/${place}`, { follow: false });
    if (kind === "folder") addFolder(hash, root, `${place}/`);
    if (kind === "link") hash.update(`${place}\0->${readLink(`${root}/${place}`)}\0`, "latin1");
    if (kind === "file") {
      hash.update(`${place}\0${size}\0`, "latin1");
      readPieces(`${root}/${place}`, (piece) => hash.update(piece));
    }
  }
}

/** Stands for the names and contents of a plugin's files. */
function digestOf(root: Bytes): string {
  const hash = createHash("sha256");
  addFolder(hash, root, "");
  return hash.digest("hex");
}

export function digestsPath(name: Bytes): Bytes {
  return `${stateFolder("digests")}/${name}`;
}

function knownDigests(name: Bytes): string[] {
  const [header, ...digests] = exists(digestsPath(name))
    ? readFile(digestsPath(name)).split("\n")
    : [];
  return header === DIGESTS_HEADER ? digests.filter(Boolean) : [];
}

/** Notes a plugin's present state as unedited. Earlier ones stay known, since they may come back. */
export function noteUnedited(name: Bytes): void {
  const digests = new Set(knownDigests(name)).add(digestOf(pluginRoot(name)));
  makeFolders(stateFolder("digests"));
  replaceFile(digestsPath(name), [DIGESTS_HEADER, ...digests, ""].join("\n"));
}

/** For a plugin that baz installed, only its source can tell. In doubt, the answer is yes. */
export async function mayBeEdited({ settings }: Manager, plugin: Installed): Promise<boolean> {
  const { name, root, method, origin } = plugin;
  const digests = knownDigests(name);
  if (digests.length > 0) return !digests.includes(digestOf(root));
  if (method === "git") return await new Repository(root, settings).hasOwnWork();
  return !origin || !isFolder(origin) || digestOf(origin) !== digestOf(root);
}

/** Copies a plugin's earlier state to where it stays, says so, and gives that path. */
export function keepCopy({ dialog }: Manager, name: Bytes, folder: Bytes): Bytes {
  const stem = `${stateFolder("kept")}/${name}-${new Date().toISOString().slice(0, 10)}`;
  let path = stem;
  for (let count = 2; exists(path); count++) path = `${stem}-${count}`;
  makeFolders(stateFolder("kept"));
  copyTree(realPath(folder), path);
  dialog.warn(`${name} may have been edited by hand, so a copy is kept in ${path}`);
  return path;
}
