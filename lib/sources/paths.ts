// Small questions about paths.
import type { Bytes } from "../os/bytes.ts";
import { currentDirectory, listFolder } from "../os/directory.ts";
import { stat } from "../os/files.ts";

export function absolutePath(path: Bytes): Bytes {
  const whole = path.startsWith("/") ? path : `${currentDirectory()}/${path}`;
  return `/${whole.split("/").filter((part) => part !== "" && part !== ".").join("/")}`;
}

/** The folder that holds a path, which has a slash. */
export function parentOf(path: Bytes): Bytes {
  return path.slice(0, path.lastIndexOf("/")) || "/";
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

export function requireFolder(path: Bytes): void {
  if (!isFolder(path)) throw new Error(`there is no folder ${path}`);
}
