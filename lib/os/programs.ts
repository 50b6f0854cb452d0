import type { Bytes } from "./bytes.ts";
import { listFolder } from "./directory.ts";
import { getEnv } from "./environment.ts";
import { isExecutable, stat } from "./files.ts";
import { SystemError } from "./libc.ts";

const DEFAULT_PATH = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin";

/** An empty entry of `PATH` is the current directory. */
function folders(searchPath = getEnv("PATH") ?? DEFAULT_PATH): Bytes[] {
  return searchPath.split(":").map((folder) => folder || ".");
}

function search(name: Bytes, searchPath: Bytes | undefined, suits: (path: Bytes) => boolean) {
  if (name.includes("/")) return suits(name) ? name : undefined;
  return folders(searchPath).map((folder) => `${folder}/${name}`).find(suits);
}

/** The program that a name or a path means. Nothing is remembered, so nothing goes stale. */
export function findProgram(name: Bytes, searchPath?: Bytes): Bytes | undefined {
  return search(name, searchPath, isExecutable);
}

/** A file that would be that program if the user were allowed to run it. */
export function findForbiddenProgram(name: Bytes, searchPath?: Bytes): Bytes | undefined {
  return search(name, searchPath, (path) => stat(path)?.kind === "file");
}

/** The names in the folders of `PATH`, once each and unsorted. */
export function programNames(): Bytes[] {
  return [...new Set(folders().flatMap(namesIn))];
}

function namesIn(folder: Bytes): Bytes[] {
  try {
    return listFolder(folder);
  } catch (error) {
    if (error instanceof SystemError) return [];
    throw error;
  }
}
