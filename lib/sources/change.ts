// Installs, updates, rolls back or removes one plugin, and loses nothing that was edited by hand.
import type { Bytes } from "../os/bytes.ts";
import { getEnv } from "../os/environment.ts";
import { makeFolders, realPath, rename } from "../os/files.ts";
import { forgetDigests, keepCopy, mayBeEdited, noteUnedited } from "./edits.ts";
import type { Manager, Outcome } from "./manager.ts";
import { exists, isLink } from "./paths.ts";
import type { Store } from "./store.ts";
import { recover, Transaction } from "./transaction.ts";
import { copyTree } from "./trees.ts";

/** Set for hooks, whose own manager holds locks and waits for them. */
export const IN_HOOK = "GSH_BAZ_HOOK";

/** Keeps other managers off a plugin. */
export async function lockPlugin(
  store: Store,
  { dialog }: Manager,
  name: Bytes,
): Promise<Disposable> {
  const lock = await store.lockName(name, () => {
    if (getEnv(IN_HOOK)) throw new Error("a hook cannot change a plugin that is being changed");
    dialog.warn(`waiting for another ${store.program} to finish with ${name}`);
  });
  // Its last holder may have been killed.
  using _store = await store.lock();
  recover(store);
  return lock;
}

/** The caller holds the plugin's lock. `swap` calls `transaction.swap`, with any hooks around it. */
export class Change {
  private readonly store: Store;

  constructor(
    private readonly manager: Manager,
    private readonly transaction: Transaction,
    private readonly name: Bytes,
  ) {
    this.store = transaction.store;
  }

  async install(swap = () => this.transaction.swap(this.name)): Promise<Outcome> {
    await swap();
    noteUnedited(this.store, this.name);
    this.transaction.commit();
    return { name: this.name, changed: true };
  }

  async update(swap = () => this.transaction.swap(this.name)): Promise<Outcome> {
    const outcome = await this.replace(async () => {
      await swap();
      noteUnedited(this.store, this.name);
    });
    makeFolders(this.store.folder("previous"));
    rename(this.transaction.replaced, this.store.previousPath(this.name));
    return outcome;
  }

  rollBack(swap = () => this.transaction.swap(this.name)): Promise<Outcome> {
    const previous = this.store.previousPath(this.name);
    if (!exists(previous)) throw new Error(`${this.name} has no update to roll back`);
    copyTree(realPath(previous), this.transaction.staged);
    return this.replace(swap);
  }

  async remove(swap = () => this.transaction.swap(this.name)): Promise<Outcome> {
    // Of a plugin that is a link to a folder elsewhere, only the link goes.
    const outcome = await this.replace(swap, !isLink(this.store.rootOf(this.name)));
    forgetDigests(this.store, this.name);
    return outcome;
  }

  /** Makes the swap final, and drops the state that a rollback would have brought back. */
  private async replace(swap: () => Promise<void>, keepsEdits = true): Promise<Outcome> {
    const { store, manager, transaction, name } = this;
    const edited = keepsEdits && await mayBeEdited(store, manager, name);
    await swap();
    const kept = edited ? keepCopy(store, manager, name, transaction.replaced) : undefined;
    transaction.commit();
    const previous = store.previousPath(name);
    if (exists(previous)) rename(previous, `${transaction.folder}/older`);
    return { name, changed: true, kept };
  }
}

/** Installs a copy that was taken of a plugin's folder, as it is. No hook runs. */
export async function restoreCopy(
  store: Store,
  manager: Manager,
  name: Bytes,
  copy: Bytes,
): Promise<void> {
  using _lock = await lockPlugin(store, manager, name);
  store.requireAbsent(name);
  await using transaction = await Transaction.begin(store);
  copyTree(copy, transaction.staged);
  await transaction.swap(name);
  transaction.commit();
}
