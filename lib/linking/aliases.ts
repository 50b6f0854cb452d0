import type { Bytes } from "../os/bytes.ts";
import { findProgram } from "../os/programs.ts";
import type { AliasText } from "../syntax/parser.ts";

export interface Alias extends AliasText {
  readonly name: Bytes;
  /** It comes from a start-up file and hides a program, which scripts must get as it is. */
  readonly interactiveOnly: boolean;
}

/** The aliases of one process. */
export class Aliases {
  readonly #all = new Map<Bytes, Alias>();
  readonly #serials = new Map<Bytes, number>();
  /** How many definitions there have been. */
  count = 0;
  /** Set while the profile or `~/.gshrc` runs. */
  startingUp = false;

  constructor(private readonly interactive: boolean) {}

  get(name: Bytes): Alias | undefined {
    return this.#all.get(name);
  }

  /** The alias, if it applies in this shell. */
  active(name: Bytes): Alias | undefined {
    const alias = this.#all.get(name);
    return alias?.interactiveOnly && !this.interactive ? undefined : alias;
  }

  define(name: Bytes, text: Bytes, options: Partial<Alias> = {}): void {
    const { parameters = false } = options;
    const interactiveOnly = options.interactiveOnly ??
      (this.startingUp && findProgram(name) !== undefined);
    this.#all.set(name, { name, text, parameters, interactiveOnly });
    this.#serials.set(name, ++this.count);
  }

  /** Whether an alias was defined after `count` had some value. */
  isNewerThan(name: Bytes, count: number): boolean {
    return (this.#serials.get(name) ?? 0) > count;
  }

  delete(name: Bytes): void {
    this.#all.delete(name);
  }

  /** Sorted by name. */
  all(): Alias[] {
    return [...this.#all.keys()].sort().map((name) => this.#all.get(name)!);
  }
}
