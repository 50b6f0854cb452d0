// The small files that a manager adds to a plugin's folder. The first three are baz's own.
import type { Bytes } from "../os/bytes.ts";
import { removeTree } from "../os/directory.ts";
import { realPath, writeFile } from "../os/files.ts";
import { absolutePath } from "./paths.ts";
import type { Source } from "./source.ts";
import { firstLine, readText, trimEnds, unlessFaulty } from "./text.ts";

export const MANAGER_FILES = [
  "method",
  "origin",
  "disabled",
  ".gsh-revision",
  ".gsh-options",
] as const;

type ManagerFile = typeof MANAGER_FILES[number];

const REVISION_HEADER = "gsh-revision 1\n";

export function readManagerFile(root: Bytes, name: ManagerFile): Bytes | undefined {
  return unlessFaulty(() => readText(`${root}/${name}`).text);
}

/** Writes one of the files, or removes it. The source may ship a link of that name. */
export function setManagerFile(root: Bytes, name: ManagerFile, text: Bytes | undefined): void {
  removeTree(`${root}/${name}`);
  if (text !== undefined) writeFile(`${root}/${name}`, text);
}

export interface Origin {
  /** Undefined for a folder that was put there by hand. */
  readonly method: Bytes | undefined;
  /** A local plugin's source folder. */
  readonly origin: Bytes | undefined;
}

export function readOrigin(root: Bytes): Origin {
  const [method, origin] = [readManagerFile(root, "method"), readManagerFile(root, "origin")];
  return { method: method && trimEnds(firstLine(method)), origin: origin && firstLine(origin) };
}

/** Links in the path are kept where they can be, since the user may point them elsewhere later. */
function originOf(folder: Bytes): Bytes {
  return folder.split("/").includes("..") ? realPath(folder) : absolutePath(folder);
}

export function noteSource(root: Bytes, { method, location }: Source): void {
  setManagerFile(root, "method", `${method}\n`);
  setManagerFile(root, "origin", method === "local" ? `${originOf(location)}\n` : undefined);
}

/** The commit, or the digest of the source folder, that a plugin was made from. */
export function readRevision(root: Bytes): Bytes | undefined {
  const text = readManagerFile(root, ".gsh-revision");
  return text?.startsWith(REVISION_HEADER)
    ? trimEnds(text.slice(REVISION_HEADER.length))
    : undefined;
}

export function writeRevision(root: Bytes, revision: Bytes): void {
  setManagerFile(root, ".gsh-revision", `${REVISION_HEADER}${revision}\n`);
}
