import {
  closeDescriptor,
  duplicate,
  duplicateTo,
  openFile,
  OpenFlags,
  withDescriptor,
} from "../../os/descriptors.ts";
import { isInherited } from "../../os/process.ts";
import { CLOSED } from "../../os/spawn.ts";
import {
  flushAll,
  renewStandardStreams,
  withStandardStreams,
  yieldInput,
} from "../../library/files/standard.ts";
import { Collector } from "./collector.ts";

/** Where one of the user's descriptors leads: to a real one, to `CLOSED` or into the shell. */
export type Binding = number | Collector;

/** The user's descriptors, as far as they differ from the real ones of this process. */
export type Bindings = ReadonlyMap<number, Binding>;

const LAST_STANDARD = 2;

/** The numbers for `<(…)` count down, as in bash. */
const FIRST_RESERVED = 63;
const LAST_RESERVED = 50;

/** Where a descriptor leads. Those that Deno and gsh hold for themselves count as closed. */
export function bindingOf(bindings: Bindings, fd: number): Binding {
  return bindings.get(fd) ?? (fd <= LAST_STANDARD || isInherited(fd) ? fd : CLOSED);
}

/** The real descriptor for a writer that the shell cannot serve while it writes. */
export function descriptorOf(binding: Binding): number {
  return binding instanceof Collector ? binding.spool : binding;
}

/** Before the standard descriptors are re-pointed, or another process gets them. */
export function settleStreams(): void {
  flushAll();
  yieldInput();
}

interface Replaced {
  readonly fd: number;
  readonly binding: Binding | undefined;
  /** A copy of the real descriptor, for 0, 1 and 2. */
  readonly copy: number | undefined;
}

/**
 * The descriptors of the code that runs in this process. 0, 1 and 2 are really re-pointed. Higher
 * numbers are Deno's, so the user's exist only here, and become real in the programs that start.
 */
export class DescriptorTable {
  readonly #bindings = new Map<number, Binding>();
  /** What the running `with` and `isolate` calls have put aside, outermost first. */
  readonly #replaced: Replaced[] = [];
  readonly #reserved: number[] = [];
  #subshells = 0;

  get bindings(): Bindings {
    return this.#bindings;
  }

  /** Where the standard descriptors led before any redirection that is in force, if elsewhere. */
  get outermost(): ReadonlyMap<number, number> {
    return new Map(
      this.#replaced.toReversed().flatMap(({ fd, copy }) => copy === undefined ? [] : [[fd, copy]]),
    );
  }

  /** Numbers for `<(…)`. They are real in this process too, so that a sub can open /dev/fd/N. */
  freeNumbers(count: number): number[] {
    const isFree = (fd: number) => !this.#bindings.has(fd);
    while (this.#reserved.filter(isFree).length < count) {
      const wanted = Math.max(FIRST_RESERVED - this.#reserved.length, LAST_RESERVED);
      this.#reserved.push(withDescriptor(openUseless(0), (fd) => duplicate(fd, wanted)));
    }
    return this.#reserved.filter(isFree).slice(0, count);
  }

  /** Runs `body` with these bindings. The table takes copies, so `body` may close the originals. */
  with<T>(bindings: Bindings, body: () => T): T {
    const changes = this.#changes(bindings);
    return changes.length === 0 ? body() : this.#during(changes, body);
  }

  /** Runs `body`, and undoes whatever `keep` does meanwhile. */
  isolate<T>(body: () => T): T {
    const known = new Set([0, 1, 2, ...this.#bindings.keys()]);
    this.#subshells++;
    try {
      return this.#during([...known].map((fd) => [fd, bindingOf(this.#bindings, fd)]), body);
    } finally {
      this.#subshells--;
      for (const fd of this.#bindings.keys()) {
        if (!known.has(fd)) this.#restore({ fd, binding: undefined, copy: undefined });
      }
    }
  }

  /** `exec > file`: takes these bindings for good. */
  keep(bindings: Bindings): void {
    for (const { fd, binding, copy } of this.#replace(this.#changes(bindings))) {
      release(copy ?? binding);
      const hidesInherited = fd > LAST_STANDARD && binding === undefined && isInherited(fd);
      if (hidesInherited && this.#subshells === 0) closeDescriptor(fd);
    }
    renewStandardStreams();
  }

  #changes(bindings: Bindings): [number, Binding][] {
    return [...bindings].filter(([fd, binding]) => binding !== this.#bindings.get(fd));
  }

  #during<T>(changes: readonly [number, Binding][], body: () => T): T {
    const replaced = this.#replace(changes);
    const depth = this.#replaced.push(...replaced) - replaced.length;
    try {
      return withStandardStreams(body);
    } finally {
      this.#replaced.length = depth;
      replaced.forEach((one) => this.#restore(one));
    }
  }

  #replace(changes: readonly [number, Binding][]): Replaced[] {
    settleStreams();
    // Everything is copied before anything is re-pointed, as swapping 1 and 2 needs.
    const replaced = changes.map(([fd]) => ({
      fd,
      binding: this.#bindings.get(fd),
      copy: fd <= LAST_STANDARD ? duplicate(fd) : undefined,
    }));
    const copies = changes.map(([, to]) => isOpen(to) ? duplicate(to) : to);
    changes.forEach(([fd], i) => this.#bind(fd, copies[i]));
    return replaced;
  }

  #bind(fd: number, binding: Binding): void {
    this.#bindings.set(fd, binding);
    if (fd > LAST_STANDARD) return this.#mirror(fd);
    if (binding instanceof Collector) return duplicateTo(binding.spool, fd);
    if (binding !== CLOSED) this.#bindings.delete(fd);
    withDescriptor(binding === CLOSED ? openUseless(fd) : binding, (real) => duplicateTo(real, fd));
  }

  #restore({ fd, binding, copy }: Replaced): void {
    if (copy === undefined) release(this.#bindings.get(fd));
    else withDescriptor(copy, () => duplicateTo(copy, fd));
    if (binding === undefined) this.#bindings.delete(fd);
    else this.#bindings.set(fd, binding);
    this.#mirror(fd);
  }

  /** Makes a reserved number lead where the user's does. */
  #mirror(fd: number): void {
    if (!this.#reserved.includes(fd)) return;
    const binding = this.#bindings.get(fd);
    withDescriptor(isOpen(binding) ? duplicate(binding) : openUseless(0), (source) => {
      closeDescriptor(fd);
      duplicate(source, fd);
    });
  }
}

function isOpen(binding: Binding | undefined): binding is number {
  return typeof binding === "number" && binding !== CLOSED;
}

function release(binding: Binding | undefined): void {
  if (isOpen(binding)) closeDescriptor(binding);
}

/** Fails as a closed descriptor does, and keeps the next file that is opened off its number. */
function openUseless(fd: number): number {
  return openFile("/dev/null", fd === 0 ? OpenFlags.write : OpenFlags.read);
}
