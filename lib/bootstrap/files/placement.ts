// One link or copy that should exist, and how to tell whether it does.
import { createHash } from "node:crypto";
import { dirname, join, relative, resolve } from "node:path";
import { type Bytes, toBuffer } from "../../os/bytes.ts";
import { folderEntries } from "../../os/directory.ts";
import { Access, canAccess, readFile, readLink, stat } from "../../os/files.ts";
import { isLink, isWithin } from "../../sources/paths.ts";
import { physical } from "../paths.ts";

export interface Copy {
  readonly content: Bytes;
  readonly mode: number;
}

/** Its paths are absolute. */
export interface Placement {
  readonly target: Bytes;
  readonly source: Bytes;
  /** Where the source can be read before the plan is carried out. */
  readonly preview: Bytes;
  /** Without it, the target is a link. */
  readonly copy?: Copy;
}

/** Undefined unless a readable file, and not a link to one, is there. */
export function readCopy(path: Bytes): Copy | undefined {
  const info = stat(path, { follow: false });
  if (info?.kind !== "file" || !canAccess(path, Access.read)) return undefined;
  return { content: readFile(path), mode: info.mode & 0o777 };
}

export function sha256(content: Bytes): string {
  return createHash("sha256").update(toBuffer(content)).digest("hex");
}

export function fingerprint({ content, mode }: Copy): string {
  return `${mode.toString(8)} ${sha256(content)}`;
}

/** For a link, any way of leading to the source counts, such as Stow's link to a folder above. */
export function isInPlace({ target, source, copy }: Placement): boolean {
  if (copy) {
    const present = readCopy(target);
    return present?.mode === copy.mode && present.content === copy.content;
  }
  if (isLink(target) && readLink(target) === source) return true;
  return stat(target) !== undefined &&
    physical(target) === physical(resolve(dirname(target), source));
}

/** Where to read now what will be at `path` once the links are made. */
export function throughLinks(path: Bytes, placements: readonly Placement[]): Bytes {
  const link = placements.find(({ target }) => isWithin(path, target));
  return link ? join(link.preview, relative(link.target, path)) : path;
}

/** The files and links under a folder, as sorted relative paths. `skip` can leave out folders too. */
export function filesUnder(folder: Bytes, skip: (path: Bytes) => boolean, prefix = ""): Bytes[] {
  return folderEntries(`${folder}/${prefix}`)
    .sort((a, b) => a.name < b.name ? -1 : 1)
    .flatMap(({ name, kind }) => {
      const path = prefix + name;
      if (skip(path)) return [];
      if (kind === "folder") return filesUnder(folder, skip, `${path}/`);
      return kind === "file" || kind === "link" ? path : [];
    });
}

/** Makes `target` the same as the file or link at `original`. */
export function duplicate(original: Bytes, target: Bytes): Placement {
  if (isLink(original)) return { target, source: readLink(original), preview: original };
  const copy = { content: readFile(original), mode: stat(original)!.mode & 0o777 };
  return { target, source: original, preview: original, copy };
}
