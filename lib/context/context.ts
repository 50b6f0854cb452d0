import type { Bytes } from "../os/bytes.ts";
import { writeAll } from "../os/descriptors.ts";
import { setEnv } from "../os/environment.ts";
import { SystemError } from "../os/libc.ts";
import { Backups } from "./backups.ts";
import { Definitions } from "./definitions.ts";
import { ContextFolder } from "./folder.ts";
import { History } from "./history.ts";
import { Settings } from "./settings.ts";
import { ContextError, Store } from "./store.ts";
import { VariableTable } from "./variables.ts";

function warn(message: Bytes): void {
  writeAll(2, `gsh: ${message}\n`);
}

/** All that a user's shells share and keep. No file is touched before it is needed. */
export class Context {
  readonly variables: VariableTable;
  readonly definitions: Definitions;
  readonly history: History;
  readonly settings: Settings;
  readonly backups: Backups;
  readonly #store: Store;

  constructor(readonly folder: ContextFolder) {
    const store = this.#store = new Store(folder, warn);
    this.variables = new VariableTable(store);
    this.definitions = new Definitions(store);
    this.history = new History(store);
    this.settings = new Settings(store);
    this.backups = new Backups(store, this.variables);
  }

  /** The context of this process, or with `single` a private one for it and its children. */
  static open({ single = false }: { single?: boolean } = {}): Context {
    const folder = single ? ContextFolder.temporary() : ContextFolder.inherited();
    if (single) setEnv("GSH_CONTEXT", folder.path);
    try {
      if (folder.isPrivate) folder.enter();
    } catch (error) {
      // The first write will say so, and commands run meanwhile.
      if (!(error instanceof SystemError)) throw error;
    }
    return new Context(folder);
  }

  /** Throws a `ContextError` that says why, if the context cannot be written. */
  checkWritable(): void {
    this.#store.locked(() => {});
  }

  /** Makes changes to definitions and settings, all or none. */
  transaction<T>(changes: () => T): T {
    return this.#store.write(changes);
  }

  /** Nothing is lost if a process ends without this. A private context goes with its last shell. */
  close(): void {
    try {
      if (!this.folder.isPrivate) this.variables.settle();
    } catch (error) {
      // The cells still hold it all.
      if (!(error instanceof ContextError)) throw error;
    } finally {
      this.#store.close();
      this.folder.leave();
    }
  }
}
