// gsh.lock, which pins each git plugin's commit.
import { type Bytes, fromText, toText } from "../os/bytes.ts";
import { Access, canAccess, stat } from "../os/files.ts";
import { readIfPresent } from "../context/user_files.ts";
import type { Dotfiles } from "./dotfiles.ts";
import type { ChangeOf, Journal } from "./journal.ts";
import { setFile, shown } from "./paths.ts";
import type { Planning, Step } from "./step.ts";
import { isTable, stringify, TomlFile } from "./toml.ts";

export const LOCK = "gsh.lock";
const FORMAT = 1;
const HEADING = "# Written by gsh bootstrap. Commit it; gsh bootstrap --update moves the pins.\n";
const COMMIT = /^(?:[0-9a-f]{40}|[0-9a-f]{64})$/;

/** A pin holds while the manifest's `git` and `ref` are as they were when it was made. */
export interface Pin {
  readonly git: Bytes;
  readonly ref?: Bytes;
  readonly commit: string;
}

export function readPins(dotfiles: Dotfiles): Pin[] {
  const path = dotfiles.previewPath(LOCK);
  if (!stat(path)) return [];
  const file = new TomlFile(path, shown(dotfiles.lastingPath(LOCK)));
  const { version, baz = [] } = file.root;
  const damaged = "is damaged; remove the file to pin afresh";
  if (version !== FORMAT) {
    file.complain(["version"], Number(version) > FORMAT ? "is from a newer gsh" : damaged);
  }
  file.check();
  const pins = (Array.isArray(baz) ? baz : [baz])
    .flatMap((table, index) => toPin(table) ?? file.complain(["baz", index], damaged) ?? []);
  file.check();
  return pins;
}

function toPin(table: unknown): Pin | undefined {
  if (!isTable(table)) return undefined;
  const { git, ref, commit } = table;
  if (typeof git !== "string" || typeof commit !== "string" || !COMMIT.test(commit)) return;
  return { git: fromText(git), ref: typeof ref === "string" ? fromText(ref) : undefined, commit };
}

function renderPins(pins: Pin[]): Bytes {
  const baz = pins.map(({ git, ref, commit }) => ({
    git: toText(git),
    ref: ref && toText(ref),
    commit,
  }));
  return HEADING + fromText(stringify(baz.length ? { version: FORMAT, baz } : { version: FORMAT }));
}

export function planLock(
  old: Pin[],
  pins: Pin[],
  { dotfiles, journal, manager }: Planning,
): Step[] {
  const after = renderPins(pins);
  if (after === renderPins(old)) return [];
  const path = dotfiles.lastingPath(LOCK);
  if (!canAccess(dotfiles.previewPath("."), Access.write)) {
    manager.dialog.warn(`${shown(path)} cannot be written, so new commits are not pinned`);
    return [];
  }
  return [{ verb: "write", object: shown(path), apply: () => changeLock(path, after, journal) }];
}

export function changeLock(path: Bytes, after: Bytes | undefined, journal: Journal): void {
  const before = readIfPresent(path);
  if (before !== after) journal.record({ kind: "lock", path, before, after });
  setFile(path, after);
}

export function restoreLockStep({ path, before, after }: ChangeOf<"lock">): Step {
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
