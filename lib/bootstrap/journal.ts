// What bootstrap remembers. Each change is written down before it is made, so that a run which is
// killed can still be undone.
import type { LoadOptions } from "../baz/index.ts";
import type { Bytes } from "../os/bytes.ts";
import { openFile, OpenFlags } from "../os/descriptors.ts";
import { makeFolders, readFile, replaceFile, stat } from "../os/files.ts";
import { tryLock } from "../os/locks.ts";
import { stateFolder } from "./paths.ts";

const FORMAT = 1;

/** How many runs `--undo` can go back. Backups stay for ever. */
const KEPT_RUNS = 20;

interface Placed {
  readonly target: Bytes;
  /** Where whatever was in the way went. */
  readonly backup?: Bytes;
  readonly madeFolders: Bytes[];
}

export type Change =
  | Placed & { kind: "link"; source: Bytes }
  | Placed & { kind: "copy"; fingerprint: string }
  // A link is noted by its source, and a copy is kept as a backup.
  | { kind: "prune"; target: Bytes; source?: Bytes; backup?: Bytes }
  | { kind: "pull"; folder: Bytes; from: string; to: string }
  | { kind: "install"; name: Bytes; location?: Bytes }
  | { kind: "uninstall"; name: Bytes; backup: Bytes }
  | { kind: "update"; name: Bytes; from: Bytes; to: Bytes }
  | { kind: "configure"; name: Bytes; before: LoadOptions }
  // The manifest's text too.
  | { kind: "lock"; path: Bytes; before?: Bytes; after?: Bytes }
  | { kind: "enable"; path: string }
  | { kind: "disable"; path: string }
  | { kind: "expose"; name: Bytes }
  | { kind: "unexpose"; name: Bytes; target: Bytes }
  | { kind: "script"; path: Bytes; before?: string }
  // With `link`, that link was replaced by a file with the text `after`.
  | { kind: "bashrc"; before?: Bytes; link?: Bytes; after?: Bytes }
  | { kind: "unbashrc" };

/** What bootstrap has put in place and not taken away, each with the changes that did so. */
export type Owned = ReadonlyMap<Bytes, readonly Change[]>;

export type ChangeOf<Kind> = Extract<Change, { kind: Kind }>;

interface Run {
  readonly folder: Bytes;
  readonly changes: Change[];
  finished: boolean;
  /** It was interrupted, so some of its changes may never have been made. */
  resumed?: boolean;
}

interface Stored {
  readonly format: number;
  /** The folder or URL that the last run was given. */
  origin?: Bytes;
  /** By path, the hash of each script when it last ran to its end. */
  readonly scripts: Record<Bytes, string | undefined>;
  readonly runs: Run[];
  /** By folder, what is still owned from runs that are no longer kept. */
  earlier?: Record<Bytes, Change[] | undefined>;
}

export class Journal {
  readonly #path = `${stateFolder()}/journal.json`;
  #stored = this.#read();

  get origin(): Bytes | undefined {
    return this.#stored.origin;
  }

  get lastRun(): Readonly<Run> | undefined {
    return this.#stored.runs.at(-1);
  }

  scriptHash(path: Bytes): string | undefined {
    return this.#stored.scripts[path];
  }

  /** A file is listed under its path. */
  owned(folder: Bytes, runs = this.#stored.runs): Owned {
    const owned = new Map<Bytes, Change[]>();
    const earlier = { folder, changes: this.#stored.earlier?.[folder] ?? [], finished: true };
    for (const run of [earlier as Run, ...runs].filter((run) => run.folder === folder)) {
      for (const change of run.changes) {
        const removal = REMOVALS[change.kind];
        const subject = subjectOf(change, removal ?? change.kind);
        if (removal) owned.set(subject, [...owned.get(subject) ?? [], change]);
        else if (run.finished && !run.resumed) owned.delete(subject);
      }
    }
    return owned;
  }

  /** Keeps other runs out until this process ends. It comes before any change. */
  claim(): void {
    makeFolders(stateFolder(), 0o700);
    if (!tryLock(openFile(stateFolder(), OpenFlags.directory), "exclusive")) {
      throw new Error("another gsh bootstrap is running; wait for it to end");
    }
    if (JSON.stringify(this.#read()) !== JSON.stringify(this.#stored)) {
      throw new Error("another gsh bootstrap has run since this plan was made; run it again");
    }
  }

  /** A run that did not finish goes on, so that one undo covers both halves. */
  begin(folder: Bytes, origin: Bytes): void {
    const { runs } = this.#stored;
    if (this.lastRun?.changes.length === 0) runs.pop();
    if (this.isUnfinished(folder)) runs.at(-1)!.resumed = true;
    else runs.push({ folder, changes: [], finished: false });
    for (const run of runs.splice(0, runs.length - KEPT_RUNS)) {
      const latest = [...this.owned(run.folder, [run]).values()].map((changes) => changes.at(-1)!);
      (this.#stored.earlier ??= {})[run.folder] = latest;
    }
    this.#stored.origin = origin;
    this.#write();
  }

  isUnfinished(folder: Bytes): boolean {
    return this.lastRun?.folder === folder && !this.lastRun.finished;
  }

  record(changes: Change | Change[]): void {
    for (const change of [changes].flat()) this.lastRun!.changes.push(change);
    this.#write();
  }

  setScriptHash(path: Bytes, hash: string | undefined): void {
    this.#stored.scripts[path] = hash;
    this.#write();
  }

  finish(): void {
    this.#stored.runs.at(-1)!.finished = true;
    this.#dropIfEmpty();
  }

  /** After the last change has been undone. A row of files is written once: it can be undone twice. */
  forgetLastChange(): void {
    const { changes } = this.lastRun!;
    const isFile = (change?: Change) => ["link", "copy", "prune"].includes(change?.kind ?? "");
    if (!(isFile(changes.pop()) && isFile(changes.at(-1)))) this.#dropIfEmpty();
  }

  #dropIfEmpty(): void {
    if (this.lastRun!.changes.length === 0) this.#stored.runs.pop();
    this.#write();
  }

  #read(): Stored {
    if (!stat(this.#path)) return { format: FORMAT, scripts: {}, runs: [] };
    const stored = parseJson(readFile(this.#path));
    if (stored?.format === FORMAT && stored.scripts && Array.isArray(stored.runs)) return stored;
    const cause = Number(stored?.format) > FORMAT ? "is from a newer gsh" : "is damaged";
    throw new Error(`${this.#path} ${cause}; without it, bootstrap works but cannot undo old runs`);
  }

  #write(): void {
    replaceFile(this.#path, `${JSON.stringify(this.#stored, null, 2)}\n`, 0o600);
  }
}

/** The kinds of change that put a thing in place, each with the kind that takes it away. */
const REMOVALS: Partial<Record<Change["kind"], Change["kind"]>> = {
  link: "prune",
  copy: "prune",
  install: "uninstall",
  enable: "disable",
  expose: "unexpose",
  bashrc: "unbashrc",
};

/** What a change's thing is listed under, given the kind of change that removes it. */
function subjectOf(change: Change, removal: Change["kind"]): Bytes {
  if ("name" in change) return `${removal} ${change.name}`;
  return "target" in change ? change.target : `${removal} ${"path" in change ? change.path : ""}`;
}

/** The latest change of a kind for each thing that is owned. */
export function ownedOfKind<Kind extends Change["kind"]>(
  owned: Owned,
  kind: Kind,
): ChangeOf<Kind>[] {
  return [...owned.values()].map((changes) => changes.at(-1)!)
    .filter((change): change is ChangeOf<Kind> => change.kind === kind);
}

function parseJson(text: Bytes): Stored | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
