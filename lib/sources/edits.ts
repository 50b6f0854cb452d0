// Notices that a plugin was edited by hand, so that replacing it loses nothing.
import { createHash, type Hash } from "node:crypto";
import type { Bytes } from "../os/bytes.ts";
import { listFolder } from "../os/directory.ts";
import {
  makeFolders,
  readFile,
  readLink,
  realPath,
  remove,
  replaceFile,
  statOrThrow,
} from "../os/files.ts";
import { Repository } from "./git.ts";
import type { Manager } from "./manager.ts";
import { MANAGER_FILES, readOrigin } from "./origin.ts";
import { exists, isFolder } from "./paths.ts";
import type { Store } from "./store.ts";
import { copyTree, readPieces } from "./trees.ts";

const DIGESTS_HEADER = "gsh-digests 1";

function addFolder(hash: Hash, root: Bytes, prefix: Bytes): void {
  for (const name of listFolder(`${root}/${prefix}`).sort()) {
    const place = prefix + name;
    if (name === ".git" || MANAGER_FILES.some((file) => file === place)) continue;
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
export function digestOf(root: Bytes): string {
  const hash = createHash("sha256");
  addFolder(hash, root, "");
  return hash.digest("hex");
}

function digestsPath(store: Store, name: Bytes): Bytes {
  return `${store.folder("digests")}/${name}`;
}

function knownDigests(store: Store, name: Bytes): string[] {
  const [header, ...digests] = exists(digestsPath(store, name))
    ? readFile(digestsPath(store, name)).split("\n")
    : [];
  return header === DIGESTS_HEADER ? digests.filter(Boolean) : [];
}

/** Notes a plugin's present state as unedited. Earlier ones stay known, since they may come back. */
export function noteUnedited(store: Store, name: Bytes): void {
  const digests = new Set(knownDigests(store, name)).add(digestOf(store.rootOf(name)));
  makeFolders(store.folder("digests"));
  replaceFile(digestsPath(store, name), [DIGESTS_HEADER, ...digests, ""].join("\n"));
}

/** Whether gsh has installed or updated the plugin, rather than baz or the user. */
export function wasInstalledHere(store: Store, name: Bytes): boolean {
  return knownDigests(store, name).length > 0;
}

export function forgetDigests(store: Store, name: Bytes): void {
  remove(digestsPath(store, name));
}

/** For a plugin that baz installed, only its source can tell. In doubt, the answer is yes. */
export async function mayBeEdited(
  store: Store,
  { settings }: Manager,
  name: Bytes,
): Promise<boolean> {
  const root = store.rootOf(name);
  const { method, origin } = readOrigin(root);
  const digests = knownDigests(store, name);
  if (digests.length > 0) return !digests.includes(digestOf(root));
  if (method === "git") return await new Repository(root, settings).hasOwnWork();
  return !origin || !isFolder(origin) || digestOf(origin) !== digestOf(root);
}

/** Copies a plugin's earlier state to where it stays, says so, and gives that path. */
export function keepCopy(store: Store, { dialog }: Manager, name: Bytes, folder: Bytes): Bytes {
  const stem = `${store.folder("kept")}/${name}-${new Date().toISOString().slice(0, 10)}`;
  let path = stem;
  for (let count = 2; exists(path); count++) path = `${stem}-${count}`;
  makeFolders(store.folder("kept"));
  copyTree(realPath(folder), path);
  dialog.warn(`${name} may have been edited by hand, so a copy is kept in ${path}`);
  return path;
}
