// Waiting for a variable to change, in any shell.
import { PollEvents, type PollRequest } from "../os/descriptors.ts";
import { drainEvents, FolderEvents, openInotify, watchFolder } from "../os/shared_files/inotify.ts";
import type { Store } from "./store.ts";
import { Throttle } from "./throttle.ts";
import type { Contents, StoredVariable } from "./variable.ts";

/** Without inotify, how often to look, in milliseconds. */
const LOOK_EVERY = 10;

/** Hears the bell, and whatever else happens to the context's files. One serves a whole process. */
export class Listener {
  /** Each look costs a shell that counts one turn at the lock, so they are kept few. */
  readonly looks = new Throttle(5, 20);
  #fd: number | undefined;
  #hears = false;
  #generation = -1;
  #rings = 0;

  constructor(private readonly store: Store) {}

  /** Undefined if there is nothing to wait on. */
  get request(): PollRequest | undefined {
    return this.#hears ? { fd: this.#fd!, events: PollEvents.read } : undefined;
  }

  /** Goes up with each ring. */
  count(): number {
    return this.#hears && drainEvents(this.#fd!) ? ++this.#rings : this.#rings;
  }

  /** Listens to the folder that is open now. False if it has only just begun to. */
  isListening(): boolean {
    const { folder, generation } = this.store;
    if (generation === this.#generation) return true;
    this.#generation = generation;
    this.#rings++;
    const fd = this.#fd ??= openInotify();
    this.#hears = fd !== undefined &&
      watchFolder(fd, folder.path, FolderEvents.files | FolderEvents.itself);
    for (let path = folder.path; this.#hears && (path = path.replace(/\/[^/]*$/, ""));) {
      watchFolder(fd!, path, FolderEvents.itself);
    }
    return false;
  }
}

/** Tells of changes to one variable since it was made. Quick ones may count as one. */
export class Watch {
  /** The value at the last look, if that found a change. */
  contents: Contents = null;
  #mark: string | undefined;
  #heard = 0;
  #lookedAt = 0;

  constructor(private readonly variable: StoredVariable, private readonly listener: Listener) {
    this.#look();
  }

  /** What to wait for with `poll`. */
  requests(): PollRequest[] {
    const { request } = this.listener;
    return request && !this.#isRung() ? [request] : [];
  }

  /** When to ask `hasChanged` at the latest, by `performance.now()`. */
  deadline(): number {
    if (!this.listener.request) return this.#lookedAt + LOOK_EVERY;
    return this.#isRung() ? Math.max(this.listener.looks.due, 0) : Infinity;
  }

  /** Whether it has since this was last true. It does not wait. */
  hasChanged(): boolean {
    return this.deadline() <= performance.now() && this.listener.looks.take() && this.#look();
  }

  #isRung(): boolean {
    return this.listener.count() !== this.#heard;
  }

  #look(): boolean {
    const before = this.#mark;
    do {
      this.#heard = this.listener.count();
      [this.#mark, this.contents] = this.variable.awaitChange(before);
    } while (!this.listener.isListening());
    this.#lookedAt = performance.now();
    return this.#mark !== before;
  }
}
