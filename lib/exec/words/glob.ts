import type { Bytes } from "../../os/bytes.ts";
import { collate } from "../../os/collation.ts";
import { folderEntries, type FolderEntry } from "../../os/directory.ts";
import { stat } from "../../os/files.ts";
import { checkInterrupt } from "../../os/interrupt.ts";
import { SystemError } from "../../os/libc.ts";
import { type Pattern, unprotect, withoutEmpties } from "./pattern.ts";
import { wildcardMatcher } from "./wildcard.ts";

/** The paths that a pattern matches, sorted, or the pattern's own text if there are none. */
export function glob(pattern: Pattern, globstar: () => boolean): Bytes[] {
  const paths = /[*?[]/.test(pattern) ? findPaths(withoutEmpties(pattern), globstar) : [];
  return paths.length > 0 ? collate(paths) : [unprotect(pattern)];
}

function findPaths(pattern: Pattern, globstar: () => boolean): Bytes[] {
  const parts = pattern.split("/");
  const matchers = parts.map(wildcardMatcher);
  if (matchers.every((matcher) => !matcher)) return [];
  // Until the last part, each of these is "" or ends with a slash.
  let paths: Bytes[] = [""];
  for (const [i, part] of parts.entries()) {
    const [matcher, isLast] = [matchers[i], i === parts.length - 1];
    if (part === "**" && globstar()) {
      paths = [...new Set(paths.flatMap((folder) => descend(folder, isLast)))];
    } else if (matcher) {
      paths = paths.flatMap((folder) => matchIn(folder, matcher, isLast));
    } else {
      const name = unprotect(part) + (isLast ? "" : "/");
      paths = paths.map((folder) => folder + name);
    }
  }
  if (matchers.at(-1)) return paths.filter((path) => path !== "");
  return paths.filter((path) => stat(path, { follow: false }));
}

/** A folder that cannot be read matches nothing. */
function entriesOf(folder: Bytes): FolderEntry[] {
  checkInterrupt();
  try {
    return folderEntries(folder || ".");
  } catch (error) {
    if (error instanceof SystemError) return [];
    throw error;
  }
}

function matchIn(folder: Bytes, matcher: (name: Bytes) => boolean, isLast: boolean): Bytes[] {
  return entriesOf(folder)
    .filter(({ name, kind }) => (isLast || kind === "folder" || kind === "link") && matcher(name))
    .map(({ name }) => folder + name + (isLast ? "" : "/"));
}

/** `**`: a folder and those under it, and as the last part all else too. Links are not followed. */
function descend(top: Bytes, isLast: boolean): Bytes[] {
  if (stat(top || ".")?.kind !== "folder") return [];
  const folders = [top];
  const everything = [top];
  for (const folder of folders) {
    for (const { name, kind } of entriesOf(folder)) {
      if (name[0] === ".") continue;
      if (kind === "folder") folders.push(`${folder}${name}/`);
      if (isLast) everything.push(folder + name);
    }
  }
  return isLast ? everything : folders;
}
