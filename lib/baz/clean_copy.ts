// Bash and readline choke on a BOM or CRLF, and the plugin's own files are not ours to change. So
// they get a mirror of the plugin: clean copies of those files, among links to everything else.
import type { Bytes } from "../os/bytes.ts";
import { listFolder, removeTree } from "../os/directory.ts";
import { makeFolders, makeLink, readFile, replaceFile, stat } from "../os/files.ts";
import { STORE } from "./layout.ts";
import { exists } from "../sources/paths.ts";

/** The clean texts, by their paths from the plugin's root. */
export type CleanTexts = ReadonlyMap<Bytes, Bytes>;

/** The same place for the same plugin, since running shells have it on their `PATH`. */
export function mirrorOf(root: Bytes): Bytes {
  let hash = 0x811c9dc5;
  for (let i = 0; i < root.length; i++) hash = Math.imul(hash ^ root.charCodeAt(i), 0x1000193);
  return `${STORE.folder("clean")}/${(hash >>> 0).toString(16)}`;
}

function kindOf(path: Bytes): string | undefined {
  return stat(path, { follow: false })?.kind;
}

/** Brings a mirror up to date, and touches only what differs. */
export function updateMirror(root: Bytes, mirror: Bytes, texts: CleanTexts, prefix = ""): void {
  makeFolders(mirror);
  const names = listFolder(root);
  for (const name of new Set(listFolder(mirror)).difference(new Set(names))) {
    removeTree(`${mirror}/${name}`);
  }
  for (const name of names) {
    const [original, copy, below] = [`${root}/${name}`, `${mirror}/${name}`, `${prefix}${name}/`];
    const text = texts.get(prefix + name);
    const holdsTexts = texts.keys().some((path) => path.startsWith(below));
    const kind = text !== undefined ? "file" : holdsTexts ? "folder" : "link";
    if (kindOf(copy) !== kind) removeTree(copy);
    if (text !== undefined) {
      if (!exists(copy) || readFile(copy) !== text) replaceFile(copy, text, 0o755);
    } else if (holdsTexts) updateMirror(original, copy, texts, below);
    else if (!exists(copy)) makeLink(original, copy);
  }
}
