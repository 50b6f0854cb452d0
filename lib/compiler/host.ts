import type { Bytes } from "../os/bytes.ts";
import type { Callable, ShellVariable } from "../runtime/callable.ts";
import type { GbClass, GbObject } from "../runtime/classes.ts";
import {
  type Detached,
  type Plan,
  type Redirection,
  type Word,
  type WordVariable,
} from "../runtime/plan.ts";
import type { Variant } from "../runtime/types.ts";
import type { DefinitionText } from "../syntax/outline.ts";
import type { Place } from "../syntax/source.ts";
import type { Unit } from "./unit.ts";

/** A place in a unit where a command runs or a sub is called. */
export interface Site {
  readonly unit: Unit;
  readonly place: Place;
  /** The sub that a call here has found, which holds to the end of that block. */
  link?: { readonly sub: Callable; readonly block: number };
}

/** A declared variable that a bash command names. A constant cannot be set. */
export interface BashLocal {
  readonly name: Bytes;
  readonly value: Variant;
  set?(value: Variant): void;
}

/** What the compiler, and then the code that it makes, need from the shell. */
export interface Host {
  /** `$?` */
  status: number;
  /** How many `&&`, `||`, `!` and backticks wait for the status of what is running. */
  testing: number;

  findClass(name: Bytes): GbClass | undefined;
  /** Whether a sub outside the unit has this name. It is not compiled. */
  hasSub(name: Bytes): boolean;
  /** The subs and classes outside the unit, to suggest one for a misspelt name. */
  knownNames(): Iterable<Bytes>;
  /** What to add to the error about an unknown name, if the shell knows better than to guess. */
  explain(name: Bytes): Bytes | undefined;

  /** The name has no `$`. */
  variable(name: Bytes): ShellVariable;
  /** The same, but assigning to one that is unset makes it the process's own. */
  wordVariable(name: Bytes): WordVariable;
  unsetUsed(name: Bytes): void;
  copy(value: Variant): Variant;
  /** `> $name`, which stores into a shell variable but names a file if it is the environment's. */
  outputTo(name: Bytes, fd: number, append: boolean): Redirection;

  /** A sub that the compiler could not bind. Throws if there is none. */
  link(site: Site, name: Bytes): Callable;
  run(site: Site, plan: Plan, text: Bytes): number;
  /** Runs a command that is bash's. */
  runBash(site: Site, text: Bytes, locals: readonly BashLocal[]): number;
  start(site: Site, plan: Plan, text: Bytes): number;
  capture(body: () => void): Bytes;
  /** Gives back an argument that is one unquoted `$(…)`, which bash would have split. */
  unsplit(word: Word): Word;
  /** Numbers for the pipes of a stage's `<(…)` and `>(…)`. */
  freeDescriptors(count: number): number[];
  /** Keeps the compiled form of a text that is about to be given to `trap`, and gives the text. */
  trapText(text: Bytes, run: () => number): Bytes;
  /** A stage for a child process: the unit's numbered fragment, and the variables that it uses. */
  detach(unit: Unit, fragment: number, values: Variant[]): Detached;

  enumerate(text: Bytes): Bytes[];
  /** `@name(args)` */
  runVariable(name: Bytes, args: Variant[]): Bytes[];
  /** `Eval` */
  evaluateWith(expression: Bytes, variables: GbObject | null): Variant;
  /** `??` */
  display(value: Variant): void;

  /** Runs before each statement of the top level, where changed definitions take effect. */
  nextBlock(): void;
  /** The statement was a plain `echo`, after which no definition need be looked for again. */
  echoed(): void;
  /** Runs where a sub, class or struct stands among the statements. */
  defined(unit: Unit, definition: DefinitionText): void;
  trace(place: Place): void;
}
