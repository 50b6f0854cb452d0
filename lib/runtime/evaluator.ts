import type { Bytes } from "../os/bytes.ts";
import type { Outline } from "../syntax/outline.ts";
import type { Source } from "../syntax/source.ts";
import type { Callable } from "./callable.ts";
import type { GbClass } from "./classes.ts";
import type { Variant } from "./types.ts";

/** How a source's variables and definitions outlive it. */
export type RunMode =
  /** A script file: its subs, classes and structs belong to this run. */
  | "script"
  /** `-c`, `get`, `~/.gshrc`, the profile, or a typed or piped block: they join the context. */
  | "shared";

/** Runs gsh code. A part of the shell picks from this the members that it needs. */
export interface Evaluator {
  /** `$?` */
  status: number;
  /** `$0`, `$1`… as the running code sees them. */
  args: readonly Bytes[];
  /** Runs a source and gives its status. Throws its errors, `Quit` and `Interrupt`. */
  execute(source: Source, mode: RunMode): number;
  /** The value of a Gambas expression. Throws its errors. */
  evaluate(expression: Bytes): Variant;
  /** Parses a source, and says what it defines and refers to. Throws a `SourceError`. */
  outline(source: Source): Outline;
  /** Compiles a source without running it. Throws a `SourceError`. */
  check(source: Source): void;
  /**
   * Gives the status of `action`. An error is reported on stderr and sets `$?`. `Quit` passes
   * through, and so does `Interrupt` until it reaches the outermost guard.
   */
  guard(action: () => number): number;
  /** Writes a diagnostic that names the file and line of the running command. */
  warn(message: Bytes): void;
  /** A sub or built-in command, linked if need be. */
  findSub(name: Bytes): Callable | undefined;
  /** A class or struct, built in or linked if need be. */
  findClass(name: Bytes): GbClass | undefined;
}
