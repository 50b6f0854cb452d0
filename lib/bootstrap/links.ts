import { dirname, isAbsolute, join, relative, resolve } from "node:path";
import { exists, isLink, isWithin } from "../baz/layout.ts";
import type { Bytes } from "../os/bytes.ts";
import { listFolder } from "../os/directory.ts";
import { homeFolder } from "../os/environment.ts";
import * as files from "../os/files.ts";
import { expandHome } from "../context/user_files.ts";
import type { LinkChange } from "./journal.ts";
import type { LinkEntry } from "./manifest.ts";
import {
  missingParents,
  nearestParent,
  physical,
  physicalName,
  shown,
  stateFolder,
} from "./paths.ts";
import type { Planning, Step } from "./step.ts";

/** A link of the manifest, in absolute paths. */
export interface Link {
  readonly target: Bytes;
  /** The target, with the links above it resolved. */
  readonly place: Bytes;
  readonly source: Bytes;
  /** Where the source can be read before the plan is carried out. */
  readonly preview: Bytes;
}

/** Gives the links that can be made, and complains of the others. */
export function checkLinks(entries: LinkEntry[], planning: Planning): Link[] {
  const links: Link[] = [];
  for (const { target, source, key } of entries) {
    const path = resolve(expandHome(target));
    const link = {
      target: path,
      place: physicalName(path),
      source: planning.dotfiles.lastingPath(source),
      preview: planning.dotfiles.previewPath(source),
    };
    const fault = !isAbsolute(expandHome(target))
      ? 'the target, on the left, must start with ~/ or /, as in "~/.vimrc" = "vimrc"'
      : clash(link, links) ?? obstacle(link, planning.dotfiles.folder);
    if (fault) planning.file.complain(key, fault);
    else links.push(link);
  }
  return links;
}

function overlap(one: Bytes, other: Bytes): boolean {
  return isWithin(one, other) || isWithin(other, one);
}

function clash({ target, place, source }: Link, others: Link[]): Bytes | undefined {
  for (const other of others) {
    if (place === other.place) return `${shown(other.target)} is linked twice`;
    if (overlap(target, other.target) || overlap(place, other.place)) {
      return `${shown(other.target)} is linked too, and one link cannot lie inside another`;
    }
    if (isWithin(source, other.target) || isWithin(other.source, target)) {
      return `one link's source lies in another's target; see ${shown(other.target)}`;
    }
  }
}

function obstacle(link: Link, dotfilesFolder: Bytes): Bytes | undefined {
  if (!files.stat(link.preview)) return `the source ${shown(link.source)} does not exist`;
  const target = link.place;
  if (isInPlace(link) && link.target !== link.source) return undefined;

  const precious: [Bytes, string][] = [
    [homeFolder(), "your home folder"],
    [dotfilesFolder, "the dotfile folder"],
    [link.source, "its own source"],
    [stateFolder(), "bootstrap's backups"],
  ];
  const lost = precious.find(([path]) =>
    target === "/" || isWithin(path, link.target) || isWithin(physical(path), target)
  );
  if (lost) return `a link there would replace ${lost[1]}`;
  if (isWithin(target, dotfilesFolder)) return `${shown(target)} is inside the dotfile folder`;

  const parent = nearestParent(link.target);
  if (files.stat(parent)?.kind !== "folder") return `${shown(parent)} is not a folder`;
  if (!files.canAccess(parent, files.Access.write)) return `you may not write to ${shown(parent)}`;
}

/** Any way of leading to the source counts, such as a relative link made by hand. */
function isInPlace({ target, source }: Link): boolean {
  return files.stat(target) !== undefined && physical(target) === physical(source);
}

export function planLinks(links: Link[], { journal }: Planning): Step[] {
  const backups = `${stateFolder()}/backups/${new Date().toISOString().replaceAll(":", "")}`;
  return links.filter((link) => !isInPlace(link)).map(({ target, source }) => {
    const backup = exists(target) ? backupPath(target, backups) : undefined;
    const note = backup ? ` (what is there now moves to ${shown(backup)})` : "";
    return {
      verb: "link",
      object: `${shown(target)} -> ${shown(source)}${note}`,
      apply() {
        const madeFolders = missingParents(target);
        journal.record({ kind: "link", target, source, backup, madeFolders });
        if (backup && exists(target)) move(target, backup, 0o700);
        files.makeFolders(dirname(target), folderMode(target));
        files.makeLink(source, target);
      },
    };
  });
}

/** A backup is made by renaming, which cannot fail half way but cannot leave a file system. */
function backupPath(target: Bytes, backups: Bytes): Bytes {
  const device = (path: Bytes) => files.stat(nearestParent(path))?.device;
  let path = device(target) === device(backups)
    ? join(backups, shown(target).replace(/^~/, "home"))
    : `${target}.before-gsh`;
  while (exists(path)) path += "~";
  return path;
}

/** ssh and gpg refuse folders that others can read or write. */
function folderMode(target: Bytes): number {
  return /\/\.(ssh|gnupg)\//.test(target) ? 0o700 : 0o777;
}

function move(from: Bytes, to: Bytes, mode?: number): void {
  files.makeFolders(dirname(to), mode);
  files.rename(from, to);
}

export function unlinkStep({ target, source, backup, madeFolders }: LinkChange): Step {
  return {
    verb: backup ? "restore" : "unlink",
    object: backup ? `${shown(target)} from ${shown(backup)}` : shown(target),
    apply() {
      if (isLink(target) && files.readLink(target) === source) files.removeFile(target);
      if (backup && exists(backup)) {
        if (exists(target)) {
          return `${shown(target)} has changed since, and stays; its backup is ${shown(backup)}`;
        }
        move(backup, target);
      }
      for (const folder of madeFolders.toReversed()) {
        if (isEmptyFolder(folder)) files.removeFolder(folder);
      }
    },
  };
}

function isEmptyFolder(path: Bytes): boolean {
  return files.stat(path, { follow: false })?.kind === "folder" && listFolder(path).length === 0;
}

/** Where to read now what will be at `path` once the links are made. */
export function throughLinks(path: Bytes, links: Link[]): Bytes {
  const link = links.find(({ target }) => isWithin(path, target));
  return link ? join(link.preview, relative(link.target, path)) : path;
}
