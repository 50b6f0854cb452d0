// What bootstrap remembers. Each change is written down before it is made, so that a run which is
// killed can still be undone.
import type { Bytes } from "../os/bytes.ts";
import { openFile, OpenFlags } from "../os/descriptors.ts";
import { makeFolders, readFile, replaceFile, stat } from "../os/files.ts";
import { tryLock } from "../os/locks.ts";
import { stateFolder } from "./paths.ts";

const FORMAT = 1;

/** How many runs `--undo` can go back. Backups stay for ever. */
const KEPT_RUNS = 20;

export interface LinkChange {
  readonly kind: "link";
  readonly target: Bytes;
  readonly source: Bytes;
  /** Where whatever was in the way went. */
  readonly backup?: Bytes;
  readonly madeFolders: Bytes[];
}

export type Change =
  | LinkChange
  | { kind: "pull"; folder: Bytes; from: string; to: string }
  | { kind: "install"; name: Bytes }
  | { kind: "update"; name: Bytes; from: Bytes; to: Bytes }
  | { kind: "lock"; path: Bytes; before?: Bytes; after?: Bytes }
  | { kind: "enable"; path: string }
  | { kind: "expose"; name: Bytes }
  | { kind: "script"; path: Bytes; before?: string }
  | { kind: "bashrc"; before?: Bytes };

export type ChangeOf<Kind> = Extract<Change, { kind: Kind }>;

interface Run {
  readonly folder: Bytes;
  readonly changes: Change[];
  finished: boolean;
}

interface Stored {
  readonly format: number;
  /** The folder or URL that the last run was given. */
  origin?: Bytes;
  /** By path, the hash of each script when it last ran to its end. */
  readonly scripts: Record<Bytes, string | undefined>;
  readonly runs: Run[];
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
    if (!this.isUnfinished(folder)) runs.push({ folder, changes: [], finished: false });
    runs.splice(0, runs.length - KEPT_RUNS);
    this.#stored.origin = origin;
    this.#write();
  }

  isUnfinished(folder: Bytes): boolean {
    return this.lastRun?.folder === folder && !this.lastRun.finished;
  }

  record(change: Change): void {
    this.lastRun!.changes.push(change);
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

  /** After the last change has been undone. */
  forgetLastChange(): void {
    this.lastRun!.changes.pop();
    this.#dropIfEmpty();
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

function parseJson(text: Bytes): Stored | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
