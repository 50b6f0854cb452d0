import type { Bytes } from "../os/bytes.ts";
import { changeDirectory, currentDirectory } from "../os/directory.ts";
import { getEnv, setEnv } from "../os/environment.ts";
import { stat } from "../os/files.ts";
import { SystemError } from "../os/libc.ts";

/** The current directory by the path that led there, links and all. */
export function logicalDirectory(): Bytes {
  const remembered = getEnv("PWD");
  if (!remembered?.startsWith("/")) return currentDirectory();
  const [there, here] = [stat(remembered), stat(".")];
  if (there && there.inode === here?.inode && there.device === here.device) return remembered;
  return physicalDirectory() ?? remembered;
}

/** At the start: a caller that is no shell leaves `PWD` unset, or as it was somewhere else. */
export function adoptDirectory(): void {
  const here = getEnv("PWD")?.startsWith("/") ? logicalDirectory() : physicalDirectory();
  if (here !== undefined && here !== getEnv("PWD")) setEnv("PWD", here);
}

/** Undefined if the folder has been removed. */
function physicalDirectory(): Bytes | undefined {
  try {
    return currentDirectory();
  } catch (error) {
    if (error instanceof SystemError) return undefined;
    throw error;
  }
}

/** Changes directory, `PWD` and `OLDPWD`. Unless `physical`, `..` undoes a step through a link. */
export function enterDirectory(path: Bytes, physical: boolean): void {
  const old = getEnv("PWD")?.startsWith("/") ? logicalDirectory() : physicalDirectory();
  const full = path.startsWith("/") ? path : old && `${old}/${path}`;
  const logical = !physical && full ? withoutDots(full) : undefined;
  const isFolder = logical !== undefined && stat(logical)?.kind === "folder";
  changeDirectory(isFolder ? logical : path);
  if (old !== undefined) setEnv("OLDPWD", old);
  setEnv("PWD", isFolder ? logical : physicalDirectory() ?? path);
}

/** Undefined if a `..` follows something that is no folder. */
function withoutDots(path: Bytes): Bytes | undefined {
  const names: Bytes[] = [];
  for (const name of path.split("/")) {
    if (name === "..") {
      if (stat(`/${names.join("/")}`)?.kind !== "folder") return undefined;
      names.pop();
    } else if (name !== "" && name !== ".") names.push(name);
  }
  return `/${names.join("/")}`;
}
