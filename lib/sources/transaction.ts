// A change to one plugin, which happens whole or not at all. Each has a folder:
//
//     lock      held while its manager lives
//     new/      what is to become the plugin; absent for an uninstall
//     journal   exists from just before the swap until the change is final
//     old/      the plugin as it was, after the swap
//     copy/     what stands in for the plugin while its hooks may change it
import type { Bytes } from "../os/bytes.ts";
import { removeTree } from "../os/directory.ts";
import { makeFolders, readFile, realPath, remove, rename, replaceFile } from "../os/files.ts";
import { SystemError } from "../os/libc.ts";
import { exists, parentOf, visibleNames } from "./paths.ts";
import { lockIfFree, type Store } from "./store.ts";
import { copyTree, unlockTree } from "./trees.ts";

const JOURNAL = /^gsh-journal 1\n(add|replace)\n([^/]+)$/;

/** Puts back what a swap has replaced. It may itself be cut short and done again. */
function undo(store: Store, folder: Bytes): void {
  const journal = `${folder}/journal`;
  if (!exists(journal)) return;
  const [, action, name] = JOURNAL.exec(readFile(journal)) ?? [];
  if (!name) throw new Error(`${journal} is from another version of gsh`);
  const root = store.rootOf(name);
  const swapped = action === "add" ? !exists(`${folder}/new`) : exists(`${folder}/old`);
  if (swapped && exists(root)) rename(root, `${folder}/undone`);
  if (exists(`${folder}/old`)) rename(`${folder}/old`, root);
  remove(journal);
}

function discard(folder: Bytes): void {
  try {
    unlockTree(folder);
    removeTree(folder);
  } catch (error) {
    // A killed manager's git or hook may still be writing there. The next command tries again.
    if (!(error instanceof SystemError)) throw error;
  }
}

function workFolders(store: Store): Bytes[] {
  const work = store.folder("work");
  return visibleNames(work).map((name) => `${work}/${name}`);
}

/** Whether a plugin is in its place that may yet be taken back. */
export function hasUnfinishedSwap(store: Store): boolean {
  return workFolders(store).some((folder) => exists(`${folder}/journal`));
}

/** Undoes the changes of managers that were killed. The caller holds the store's lock. */
export function recover(store: Store): void {
  for (const folder of workFolders(store)) {
    using abandoned = lockIfFree(`${folder}/lock`);
    if (!abandoned) continue;
    undo(store, folder);
    discard(folder);
  }
}

/** As `recover`, with the lock. Tells whether there were changes under way, which is rare. */
export async function recoverIfNeeded(store: Store): Promise<boolean> {
  if (workFolders(store).length === 0) return false;
  using _store = await store.lock();
  recover(store);
  return true;
}

/** Use it with `await using`: whatever is not committed by then is undone. */
export class Transaction implements AsyncDisposable {
  /** Where to build the plugin's next state. */
  readonly staged: Bytes;
  /** Where the plugin's earlier state is, after `swap`. */
  readonly replaced: Bytes;
  private readonly standIn: Bytes;
  private ended = false;

  private constructor(
    readonly store: Store,
    readonly folder: Bytes,
    private readonly lock: Disposable,
  ) {
    this.staged = `${folder}/new`;
    this.replaced = `${folder}/old`;
    this.standIn = `${folder}/copy`;
  }

  static async begin(store: Store): Promise<Transaction> {
    using _store = await store.lock();
    const folder = `${store.folder("work")}/${crypto.randomUUID()}`;
    makeFolders(folder, 0o700);
    return new Transaction(store, folder, lockIfFree(`${folder}/lock`)!);
  }

  /** Puts a copy in a plugin's place, so that what a hook does to its files can be undone. */
  async protect(name: Bytes): Promise<void> {
    copyTree(realPath(this.store.rootOf(name)), this.standIn);
    using _store = await this.store.lock();
    this.vacate(name);
    rename(this.standIn, this.store.rootOf(name));
  }

  /** Puts the staged folder, or nothing, in a plugin's place. `adjust` runs just before. */
  async swap(name: Bytes, adjust?: () => void): Promise<void> {
    using _store = await this.store.lock();
    adjust?.();
    this.vacate(name);
    if (exists(this.staged)) rename(this.staged, this.store.rootOf(name));
  }

  private vacate(name: Bytes): void {
    const root = this.store.rootOf(name);
    if (exists(this.replaced)) {
      if (exists(root)) rename(root, this.standIn);
      return;
    }
    const action = exists(root) ? "replace" : "add";
    makeFolders(parentOf(root));
    replaceFile(`${this.folder}/journal`, `gsh-journal 1\n${action}\n${name}`);
    if (action === "replace") rename(root, this.replaced);
  }

  commit(): void {
    remove(`${this.folder}/journal`);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    if (this.ended) return;
    this.ended = true;
    using _store = await this.store.lock();
    using _own = this.lock;
    undo(this.store, this.folder);
    discard(this.folder);
  }
}
