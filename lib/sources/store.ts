// A place where plugins are installed, with the state that changing them needs.
import type { Bytes } from "../os/bytes.ts";
import { closeDescriptor, openFile, OpenFlags } from "../os/descriptors.ts";
import { makeFolders } from "../os/files.ts";
import { tryLock } from "../os/locks.ts";
import { exists } from "./paths.ts";
import { readOrigin } from "./origin.ts";

const RETRY_MILLISECONDS = 15;

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Locks a file, which it makes, unless someone holds it. The lock ends with its holder. */
export function lockIfFree(path: Bytes): Disposable | undefined {
  const fd = openFile(path, OpenFlags.readWrite | OpenFlags.create);
  if (tryLock(fd, "exclusive")) return { [Symbol.dispose]: () => closeDescriptor(fd) };
  closeDescriptor(fd);
  return undefined;
}

/** Functions, because the environment says where the folders are. */
export interface Layout {
  /** What users call the manager. */
  readonly program: string;
  /** Holds the plugins and the state, which must share a file system. */
  home(): Bytes;
  /** The state's folder, from `home`. */
  readonly state: Bytes;
  /** What is installed. No name has a slash, or starts with a dot. */
  names(): Bytes[];
  rootOf(name: Bytes): Bytes;
}

export class Store {
  readonly program: string;
  readonly home: Layout["home"];
  readonly names: Layout["names"];
  readonly rootOf: Layout["rootOf"];
  private readonly state: Bytes;

  constructor({ program, home, state, names, rootOf }: Layout) {
    [this.program, this.home, this.state] = [program, home, state];
    [this.names, this.rootOf] = [names, rootOf];
  }

  folder(kind: "clean" | "digests" | "kept" | "locks" | "previous" | "work"): Bytes {
    return `${this.home()}/${this.state}/${kind}`;
  }

  /** The plugins that were installed from somewhere. */
  updatableNames(): Bytes[] {
    return this.names().filter((name) => readOrigin(this.rootOf(name)).method !== undefined);
  }

  requireAbsent(name: Bytes): void {
    if (exists(this.rootOf(name))) throw new Error(`plugin '${name}' is already installed`);
  }

  /** Where a plugin's state before its last update is. */
  previousPath(name: Bytes): Bytes {
    return `${this.folder("previous")}/${name}`;
  }

  /** Waits for the lock of a name. `onWait` is called once, if it has to wait. */
  async lockName(name: Bytes, onWait?: () => void): Promise<Disposable> {
    makeFolders(this.folder("locks"));
    for (let tries = 0;; tries++) {
      const lock = lockIfFree(`${this.folder("locks")}/${name}`);
      if (lock) return lock;
      if (tries === 0) onWait?.();
      await sleep(RETRY_MILLISECONDS);
    }
  }

  /**
   * Guards moving plugins and writing the loader. It is never held over a hook, a question or the
   * network, because a starting bash may be waiting for it.
   */
  lock(): Promise<Disposable> {
    return this.lockName(".store");
  }
}
