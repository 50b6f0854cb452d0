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
import { locateContext, type Location } from "./location.ts";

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
  #hasTold = false;

  /** `remark` is what a person at a terminal should know about it. */
  constructor(readonly folder: ContextFolder, private readonly remark?: Bytes) {
    const store = this.#store = new Store(folder, warn);
    this.variables = new VariableTable(store);
    this.definitions = new Definitions(store);
    this.history = new History(store);
    this.settings = new Settings(store);
    this.backups = new Backups(store, this.variables);
  }

  /** The context of this process, or with `single` a private one for it and its children. */
  static open({ single = false }: { single?: boolean } = {}): Context {
    const { folder, remark, isAlarming }: Location = single
      ? { folder: ContextFolder.temporary() }
      : locateContext();
    if (single) setEnv("GSH_CONTEXT", folder.path);
    try {
      if (folder.isPrivate) folder.enter();
    } catch (error) {
      // The first write will say so, and commands run meanwhile.
      if (!(error instanceof SystemError)) throw error;
    }
    const context = new Context(folder, remark);
    if (isAlarming) context.#store.beforeWrite = () => context.#tell();
    return context;
  }

  /** Says the remark: in each shell if nothing is kept, and otherwise once for all. */
  tellRemark(): void {
    if (!this.remark || this.settings.get("notices", "location") === this.remark) return;
    this.#tell();
    try {
      this.settings.set("notices", "location", this.remark);
    } catch (error) {
      if (!(error instanceof ContextError)) throw error;
    }
  }

  #tell(): void {
    if (!this.#hasTold) warn(this.remark!);
    this.#hasTold = true;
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
      this.#store.close(() => this.folder.isPrivate || this.variables.settle());
    } finally {
      this.folder.leave();
    }
  }
}
