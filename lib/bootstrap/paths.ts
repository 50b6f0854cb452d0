import { basename, dirname, join } from "node:path";
import { exists, isWithin } from "../baz/layout.ts";
import type { Bytes } from "../os/bytes.ts";
import { getEnv, homeFolder } from "../os/environment.ts";
import { realPath, remove, replaceFile, stat } from "../os/files.ts";
import { readIfPresent } from "../context/user_files.ts";

/** gsh's folder under an XDG base folder. */
function ownFolder(variable: string, usual: Bytes): Bytes {
  const named = getEnv(variable);
  return join(named?.startsWith("/") ? named : join(homeFolder(), usual), "gsh");
}

/** Holds the journal and the backups. */
export function stateFolder(): Bytes {
  return join(ownFolder("XDG_STATE_HOME", ".local/state"), "bootstrap");
}

/** Holds the dotfile folders that came from git URLs. */
export function clonesFolder(): Bytes {
  return join(ownFolder("XDG_DATA_HOME", ".local/share"), "dotfiles");
}

/** A path as people write it. */
export function shown(path: Bytes): Bytes {
  const home = [homeFolder(), physical(homeFolder())].find((home) => isWithin(path, home));
  return home && home !== "/" ? `~${path.slice(home.length)}` : path;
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

/** Writes a file, or removes it. */
export function setFile(path: Bytes, text: Bytes | undefined): void {
  if (text === readIfPresent(path)) return;
  if (text === undefined) remove(path);
  else replaceFile(path, text);
}
