// The small files that bootstrap rewrites whole: the lock and the manifest.
import { readIfPresent } from "../context/user_files.ts";
import type { Bytes } from "../os/bytes.ts";
import { remove, replaceFile } from "../os/files.ts";
import type { ChangeOf, Journal } from "./journal.ts";
import { shown } from "./paths.ts";
import type { Step } from "./step.ts";

/** Writes a file, or removes it. */
export function setFile(path: Bytes, text: Bytes | undefined): void {
  if (text === readIfPresent(path)) return;
  if (text === undefined) remove(path);
  else replaceFile(path, text);
}

export function changeText(path: Bytes, after: Bytes | undefined, journal: Journal): void {
  const before = readIfPresent(path);
  if (before !== after) journal.record({ kind: "lock", path, before, after });
  setFile(path, after);
}

export function restoreTextStep({ path, before, after }: ChangeOf<"lock">): Step {
  return {
    verb: before === undefined ? "remove" : "restore",
    object: shown(path),
    apply() {
      const now = readIfPresent(path);
      if (now === before) return;
      if (now !== after) return `${shown(path)} has changed since, and stays`;
      setFile(path, before);
    },
  };
}
