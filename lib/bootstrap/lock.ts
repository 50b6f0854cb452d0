// gsh.lock, which pins each git plugin's commit.
import { type Bytes, fromText, toText } from "../os/bytes.ts";
import { Access, canAccess, readFile, stat } from "../os/files.ts";
import type { Dotfiles } from "./dotfiles.ts";
import { shown } from "./paths.ts";
import type { Planning, Step } from "./step.ts";
import { changeText } from "./text_files.ts";
import { isTable, stringify, TomlFile } from "./manifest/toml.ts";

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

export type Pins = Readonly<Record<"baz" | "plugin", Pin[]>>;

export function readPins(dotfiles: Dotfiles): Pins {
  if (!stat(dotfiles.lockPreview)) return { baz: [], plugin: [] };
  const file = new TomlFile(readFile(dotfiles.lockPreview), shown(dotfiles.lastingPath(LOCK)));
  const { version } = file.root;
  const damaged = "is damaged; remove the file to pin afresh";
  if (version !== FORMAT) {
    file.complain(["version"], Number(version) > FORMAT ? "is from a newer gsh" : damaged);
  }
  file.check();
  const [baz, plugin] = ["baz", "plugin"].map((kind) =>
    [file.root[kind] ?? []].flat()
      .flatMap((table, index) => toPin(table) ?? file.complain([kind, index], damaged) ?? [])
  );
  file.check();
  return { baz, plugin };
}

function toPin(table: unknown): Pin | undefined {
  if (!isTable(table)) return undefined;
  const { git, ref, commit } = table;
  if (typeof git !== "string" || typeof commit !== "string" || !COMMIT.test(commit)) return;
  return { git: fromText(git), ref: typeof ref === "string" ? fromText(ref) : undefined, commit };
}

function renderPins(pins: Pins): Bytes {
  const tables = Object.entries(pins).filter(([, all]) => all.length > 0).map(([kind, all]) => [
    kind,
    all.map(({ git, ref, commit }) => ({ git: toText(git), ref: ref && toText(ref), commit })),
  ]);
  return HEADING + fromText(stringify({ version: FORMAT, ...Object.fromEntries(tables) }));
}

export function planLock(old: Pins, pins: Pins, { dotfiles, journal, manager }: Planning): Step[] {
  const after = renderPins(pins);
  if (after === renderPins(old)) return [];
  const path = dotfiles.lastingPath(LOCK);
  if (!canAccess(dotfiles.previewPath("."), Access.write)) {
    manager.dialog.warn(`${shown(path)} cannot be written, so new commits are not pinned`);
    return [];
  }
  return [{ verb: "write", object: shown(path), apply: () => changeText(path, after, journal) }];
}
