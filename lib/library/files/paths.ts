import type { Bytes } from "../../os/bytes.ts";
import { homeFolder } from "../../os/environment.ts";
import { homeOf } from "../../os/users.ts";
import { flushAll } from "../streams/descriptor_channel.ts";
import { attempt } from "../streams/failures.ts";

/** Replaces a leading `~` or `~user` by that home folder. */
export function expandHome(path: Bytes): Bytes {
  if (path[0] !== "~") return path;
  const [head] = path.split("/", 1);
  const home = head === "~" ? homeFolder() : homeOf(head.slice(1));
  return home === undefined ? path : home + path.slice(head.length);
}

/** Acts on a path as Gambas would: `~` is expanded, and all that was printed is in its file. */
export function atPath<T>(path: Bytes, action: (path: Bytes) => T): T {
  flushAll();
  const expanded = expandHome(path);
  return attempt(() => action(expanded), expanded);
}

interface Parts {
  readonly folder: Bytes;
  readonly base: Bytes;
  readonly extension: Bytes;
}

export function nameOf(path: Bytes): Bytes {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function splitPath(path: Bytes): Parts {
  const slash = path.lastIndexOf("/");
  const folder = slash < 0 ? "" : path.slice(0, slash) || "/";
  const name = nameOf(path);
  const dot = name.lastIndexOf(".");
  if (dot < 0) return { folder, base: name, extension: "" };
  return { folder, base: name.slice(0, dot), extension: name.slice(dot + 1) };
}

/** The path with some of its parts replaced. */
export function changePath(path: Bytes, changes: Partial<Parts>): Bytes {
  const { folder, base, extension } = { ...splitPath(path), ...changes };
  const slash = folder === "" || folder.endsWith("/") || base.startsWith("/") ? "" : "/";
  const dot = extension === "" || extension.startsWith(".") ? "" : ".";
  return folder + slash + base + dot + extension;
}
