import type { Bytes } from "../../os/bytes.ts";
import { folderEntries, type FolderEntry } from "../../os/directory.ts";
import { Access, canAccess, stat, statOrThrow } from "../../os/files.ts";
import { checkInterrupt } from "../../os/interrupt.ts";
import { SystemError } from "../../os/libc.ts";
import { freeSpace } from "../../os/machine.ts";
import type { Builtin } from "../../runtime/builtin.ts";
import { longFrom } from "../../runtime/long.ts";
import { type GbArray, stringArray } from "../arrays/array.ts";
import { like } from "../text/like.ts";
import { atPath, expandHome } from "./paths.ts";
import { FILE_TYPES, Stat } from "./stat.ts";
import { tempPath } from "./temp.ts";

function leadsToFolder(folder: Bytes, { name, kind }: FolderEntry): boolean {
  return (kind === "link" ? stat(`${folder}/${name}`)?.kind : kind) === "folder";
}

/** What the Filter of `Dir` lets through. */
function wanted(filter: number): { files: boolean; folders: boolean } {
  const both = filter === 0 || filter === FILE_TYPES.file + FILE_TYPES.folder;
  return { files: filter !== FILE_TYPES.folder, folders: both || filter === FILE_TYPES.folder };
}

function matching(names: Bytes[], pattern: Bytes): GbArray {
  return stringArray(pattern === "" ? names : names.filter((name) => like(name, pattern)));
}

function dir(path: Bytes, pattern: Bytes = "", filter = 0): GbArray {
  const { files, folders } = wanted(filter);
  return atPath(path || ".", (folder) => {
    const entries = folderEntries(folder).filter((entry) =>
      files === folders || leadsToFolder(folder, entry) === folders
    );
    return matching(entries.map((entry) => entry.name), pattern);
  });
}

/** `RDir` passes over what it cannot read. */
function readableEntries(folder: Bytes): FolderEntry[] {
  try {
    return folderEntries(folder);
  } catch (error) {
    if (error instanceof SystemError) return [];
    throw error;
  }
}

function recursiveDir(path: Bytes, pattern: Bytes = "", filter = 0, follow = false): GbArray {
  const { files, folders } = wanted(filter);
  const found: Bytes[] = [];
  // Gambas's order: a folder's folders, each with all that it holds, and then its files.
  const walk = (folder: Bytes, prefix: Bytes, ancestors: readonly string[]) => {
    checkInterrupt();
    const info = follow ? stat(folder) : undefined;
    const lineage = info ? [...ancestors, `${info.device}:${info.inode}`] : ancestors;
    if (info && ancestors.includes(lineage.at(-1)!)) return;
    const others: FolderEntry[] = [];
    for (const entry of readableEntries(folder).reverse()) {
      if (follow ? leadsToFolder(folder, entry) : entry.kind === "folder") {
        if (folders) found.push(prefix + entry.name);
        walk(`${folder}/${entry.name}`, `${prefix}${entry.name}/`, lineage);
      } else if (files || leadsToFolder(folder, entry)) others.push(entry);
    }
    for (const { name } of others) found.push(prefix + name);
  };
  walk(expandHome(path || "."), "", []);
  return matching(found, pattern);
}

/** `mode` is made of `gb.Read`, `gb.Write` and `gb.Exec`. */
function access(path: Bytes, mode = 1): boolean {
  const needs = (mode & 1 && Access.read) | (mode & 2 && Access.write) |
    (mode & 4 && Access.execute);
  return canAccess(expandHome(path), needs);
}

export const FILE_FUNCTIONS: readonly Builtin[] = [
  {
    names: ["Dir"],
    forms: {
      "(Path As String, Optional Pattern As String, Filter As Integer) As String[]": dir,
    },
    help: "The names in a folder that are Like a pattern, unsorted. " +
      "Filter is gb.File or gb.Directory.",
    example: ['Print Dir("/", "et?", gb.Directory).Join()', "etc"],
  },
  {
    names: ["RDir"],
    forms: {
      "(Path As String, Optional Pattern As String, Filter As Integer, FollowLink As Boolean) As String[]":
        recursiveDir,
    },
    help: "As Dir, with everything under the folder. The pattern sees each whole relative path.",
    example: ['Print RDir("/etc", "*.conf").Count'],
  },
  {
    names: ["Exist"],
    forms: {
      "(Path As String, Optional FollowLink As Boolean) As Boolean": (
        path: Bytes,
        follow = false,
      ) => stat(expandHome(path), { follow }) !== undefined,
    },
    strict: [0],
    help: "Whether a file or folder exists. A broken link does, unless FollowLink is True.",
    example: ['Print Exist("/etc");; Exist("/no/such/file")', "True False"],
  },
  {
    names: ["IsDir"],
    forms: {
      "(Path As String) As Boolean": (path: Bytes) => stat(expandHome(path))?.kind === "folder",
    },
    strict: [0],
    help: "Whether a path leads to a folder.",
    example: ['Print IsDir("~")', "True"],
  },
  {
    names: ["Stat"],
    forms: {
      "(Path As String, Optional FollowLink As Boolean) As Stat": (path: Bytes, follow = false) =>
        atPath(path, (full) => new Stat(full, statOrThrow(full, { follow }))),
    },
    help: "The type, size, times, owner and permissions of a file.",
    example: ['Print Stat("/dev/null").Auth', "rw-rw-rw-"],
  },
  {
    names: ["Access"],
    forms: { "(Path As String, Optional Mode As Integer) As Boolean": access },
    strict: [0],
    help: "Whether you may use a file in every way in Mode: gb.Read (default), gb.Write, gb.Exec.",
    example: ['Print Access("/bin/sh", gb.Read Or gb.Exec)', "True"],
  },
  {
    names: ["Temp", "Temp$"],
    forms: { "(Optional Name As String) As String": tempPath },
    help: "A path for a file that is removed when gsh ends. The same Name gives the same path.",
    example: ['Print File.Name(Temp("report"))', "report.tmp"],
  },
  {
    names: ["DFree"],
    forms: { "(Path As String) As Long": (path: Bytes) => longFrom(atPath(path, freeSpace)) },
    help: "How many bytes are free on the file system that holds a path.",
    example: ['Print DFree("~") \\ 1048576; " MiB"'],
  },
];
