// Where baz keeps things. It ignores the XDG variables, and so do the lines in users' ~/.bashrc.
import { DATA_FOLDER } from "../bash/loader.ts";
import type { Bytes } from "../os/bytes.ts";
import { currentDirectory, listFolder } from "../os/directory.ts";
import { homeFolder } from "../os/environment.ts";
import { stat } from "../os/files.ts";

export const INDEX_FILE = "baz.env";

/** What the manager adds to an installed plugin's folder. */
export const MANAGER_FILES: readonly string[] = ["method", "origin", "disabled"];

export function absolutePath(path: Bytes): Bytes {
  const whole = path.startsWith("/") ? path : `${currentDirectory()}/${path}`;
  return `/${whole.split("/").filter((part) => part !== "" && part !== ".").join("/")}`;
}

export function dataFolder(): Bytes {
  return absolutePath(`${homeFolder()}/${DATA_FOLDER}`);
}

export function configFolder(): Bytes {
  return absolutePath(`${homeFolder()}/.config/baz`);
}

export function loaderPath(): Bytes {
  return `${dataFolder()}/loader.sh`;
}

export function pluginsFolder(): Bytes {
  return `${dataFolder()}/plugins`;
}

export function pluginRoot(name: Bytes): Bytes {
  return `${pluginsFolder()}/${name}`;
}

/** What gsh keeps beside baz's own files. */
export function stateFolder(
  kind: "clean" | "digests" | "kept" | "locks" | "previous" | "work",
): Bytes {
  return `${dataFolder()}/gsh/${kind}`;
}

export function isFolder(path: Bytes): boolean {
  return stat(path)?.kind === "folder";
}

export function isLink(path: Bytes): boolean {
  return stat(path, { follow: false })?.kind === "link";
}

/** Whether anything has this name, be it a link that leads nowhere. */
export function exists(path: Bytes): boolean {
  return stat(path, { follow: false }) !== undefined;
}

export function isWithin(path: Bytes, folder: Bytes): boolean {
  return path.startsWith(folder) && (path[folder.length] ?? "/") === "/";
}

/** The names that `*` would match, in byte order. None, if there is no such folder. */
export function visibleNames(folder: Bytes): Bytes[] {
  return isFolder(folder) ? listFolder(folder).filter((name) => name[0] !== ".").sort() : [];
}
