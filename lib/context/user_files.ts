import { type Bytes, lowerCase } from "../os/bytes.ts";
import { otherOwner, OWNER_ONLY } from "./folder.ts";
import { homeFolder } from "../os/environment.ts";
import { makeFolders, readFile, replaceFile, stat } from "../os/files.ts";
import { asUser } from "../os/users.ts";

/** A path under `~/vars`, where the user's profile and saved work are. */
export function varsPath(relative: Bytes): Bytes {
  return `${homeFolder()}/vars/${relative}`;
}

/** Where `savevars` puts a variable, and where it comes back from. */
export function savedPath(name: Bytes): Bytes {
  const escape = (byte: Bytes) => "%" + byte.charCodeAt(0).toString(16).padStart(2, "0");
  return varsPath(`${lowerCase(name).replace(/[^\w\x80-\xff-]/g, escape)}.var`);
}

export function expandHome(path: Bytes): Bytes {
  return path === "~" || path.startsWith("~/") ? homeFolder() + path.slice(1) : path;
}

export function readIfPresent(path: Bytes): Bytes | undefined {
  return stat(path)?.kind === "file" ? readFile(path) : undefined;
}

/** Writes a file in one step, with its folders. A new one is readable by its owner only. */
export function saveFile(path: Bytes, text: Bytes): void {
  if (readIfPresent(path) === text) return;
  const folder = path.slice(0, path.lastIndexOf("/") + 1);
  asUser(path.startsWith(`${homeFolder()}/`) ? otherOwner(folder) : undefined, () => {
    if (folder !== "") makeFolders(folder, OWNER_ONLY.folder);
    replaceFile(path, text, stat(path) ? undefined : OWNER_ONLY.file);
  });
}
