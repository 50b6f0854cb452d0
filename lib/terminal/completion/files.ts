import type { Bytes } from "../../os/bytes.ts";
import { folderEntries, type FolderEntry } from "../../os/directory.ts";
import { getEnv, homeFolder } from "../../os/environment.ts";
import { isExecutable, stat } from "../../os/files.ts";
import { SystemError } from "../../os/libc.ts";
import { homeOf } from "../../os/users.ts";
import type { Shell } from "../../shell/shell.ts";
import { candidatesOf, type Completion, startingWith } from "./candidates.ts";
import type { Word } from "./words.ts";

export interface FileChoice {
  /** Folders are always offered, as the way to the rest. */
  readonly wanted: "files" | "folders" | "programs";
  readonly ignoreCase: boolean;
}

/** A path with its `~` and `$names` replaced, unless it exists as it is. */
export function expandPath(shell: Shell, path: Bytes): Bytes {
  if (stat(path)) return path;
  const valueOf = (name: Bytes) => getEnv(name) ?? shell.variables.named(name).peek();
  return path
    .replace(/^~([^/]*)/, (all, user) => user === "" ? homeFolder() : homeOf(user) ?? all)
    .replace(/\$(?:(\w+)|\{(\w+)\})/g, (all, bare, braced) => {
      const value = valueOf(bare ?? braced);
      return typeof value === "string" ? value : all;
    });
}

function entriesOf(folder: Bytes): FolderEntry[] {
  try {
    return folderEntries(folder);
  } catch (error) {
    if (error instanceof SystemError) return [];
    throw error;
  }
}

function completeFrom(shell: Shell, word: Word, start: number, choice: FileChoice): Completion {
  const nameStart = Math.max(start, word.value.lastIndexOf("/") + 1);
  const folder = expandPath(shell, word.value.slice(start, nameStart)) || "./";
  const stem = word.value.slice(nameStart);
  const kinds = new Map(entriesOf(folder).map(({ name, kind }) => [name, kind]));
  if (stem === "..") kinds.set("..", "folder");
  const isFolder = (name: Bytes) =>
    (kinds.get(name) === "link" ? stat(folder + name)?.kind : kinds.get(name)) === "folder";
  const isWanted = (name: Bytes) =>
    choice.wanted === "files" || (choice.wanted === "programs" && isExecutable(folder + name));
  const found = startingWith(stem, candidatesOf(kinds.keys()), choice.ignoreCase)
    .map(({ name }) => ({ name, ending: isFolder(name) ? "/" : " " }))
    .filter(({ name, ending }) => ending === "/" || isWanted(name));
  const visible = found.filter(({ name }) => stem !== "" || !name.startsWith("."));
  return word.complete(nameStart, visible.length > 0 ? visible : found);
}

/** Completes a path: the whole word, or else what follows `=` or `:`, as in `--file=PATH`. */
export function completeFile(shell: Shell, word: Word, choice: FileChoice): Completion {
  if (word.typed === "~") return word.complete(1, [{ name: "", ending: "/" }]);
  const whole = completeFrom(shell, word, 0, choice);
  const start = word.value.search(/[^=:]*$/);
  return whole.candidates.length > 0 || start === 0
    ? whole
    : completeFrom(shell, word, start, choice);
}
