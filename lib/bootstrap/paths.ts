// Where bootstrap keeps things, and paths that may not exist yet.
import { basename, dirname, join } from "node:path";
import { exists, isWithin } from "../sources/paths.ts";
import type { Bytes } from "../os/bytes.ts";
import { getEnv, homeFolder } from "../os/environment.ts";
import { realPath, stat } from "../os/files.ts";

/** gsh's folder under an XDG base folder. */
function ownFolder(variable: string, usual: Bytes): Bytes {
  const named = getEnv(variable);
  return join(named?.startsWith("/") ? named : join(homeFolder(), usual), "gsh");
}

/** Holds the journal and the backups. */
export function stateFolder(): Bytes {
  return join(ownFolder("XDG_STATE_HOME", ".local/state"), "bootstrap");
}

/** Holds the dotfile folders that were cloned or copied. */
export function clonesFolder(): Bytes {
  return join(ownFolder("XDG_DATA_HOME", ".local/share"), "dotfiles");
}

/** A path as people write it. */
export function shown(path: Bytes): Bytes {
  const home = [homeFolder(), physical(homeFolder())].find((home) => isWithin(path, home));
  return home && home !== "/" ? `~${path.slice(home.length)}` : path;
}

/** An absolute path and each folder above it, innermost first, without the root. */
export function lineage(path: Bytes): Bytes[] {
  const paths: Bytes[] = [];
  for (let end = path.length; end > 0; end = path.lastIndexOf("/", end - 1)) {
    paths.push(path.slice(0, end));
  }
  return paths;
}

/** ssh and gpg refuse folders and files of theirs that others can read or write. */
export function isPrivate(path: Bytes): boolean {
  return /\/\.(ssh|gnupg)(\/|$)/.test(path);
}

export function isKeyList(path: Bytes): boolean {
  return /\/\.ssh\/authorized_keys2?$/.test(path);
}

/** The folders above a path that do not exist yet, the outermost first. */
export function missingParents(path: Bytes): Bytes[] {
  const parent = dirname(path);
  return exists(parent) || parent === path ? [] : [...missingParents(parent), parent];
}

/** The closest thing above a path that exists. */
export function nearestParent(path: Bytes): Bytes {
  return dirname(missingParents(path)[0] ?? path);
}

/** An absolute path with its links resolved, as far as it exists. */
export function physical(path: Bytes): Bytes {
  return stat(path) ? realPath(path) : physicalName(path);
}

/** As `physical`, but the last part stays as it is, so a link names itself. */
export function physicalName(path: Bytes): Bytes {
  return dirname(path) === path ? path : join(physical(dirname(path)), basename(path));
}
