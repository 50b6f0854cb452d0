import type { Context } from "../context/context.ts";
import type { Executor } from "../exec/executor.ts";
import type { ExecHost, InternalCommand } from "../exec/host.ts";
import type { Bytes } from "../os/bytes.ts";
import type { Callable } from "../runtime/callable.ts";
import type { GbClass } from "../runtime/classes.ts";
import type { Variant } from "../runtime/types.ts";
import type { Outline } from "../syntax/outline.ts";
import type { Source } from "../syntax/source.ts";
import type { Aliases } from "./aliases.ts";
import type { BuiltinCommand } from "./builtins/command.ts";
import type { Library } from "./library.ts";
import type { Variables } from "./variables.ts";

export interface ShellOptions {
  readonly interactive: boolean;
  /** `-s`: make a private, temporary context. */
  readonly single?: boolean;
  readonly login?: boolean;
  /** `-t` */
  readonly trace?: boolean;
  /** `$0`, `$1`… */
  readonly args: readonly Bytes[];
}

/** How a source's variables and definitions outlive it. */
export type RunMode =
  /** A script file: its subs, classes and structs belong to this run. */
  | "script"
  /** `-c`, `get`, `~/.gshrc`, the profile, or a typed or piped block: they join the context. */
  | "shared";

/** One running shell, as its built-in commands and the terminal see it. */
export interface Shell extends ExecHost {
  readonly options: ShellOptions;
  /** Opened at first use. */
  readonly context: Context;
  readonly variables: Variables;
  readonly library: Library;
  readonly aliases: Aliases;
  readonly executor: Executor;
  readonly builtinCommands: readonly BuiltinCommand[];
  /** `$?` */
  status: number;
  /** `$0`, `$1`… as the running code sees them. */
  args: readonly Bytes[];
  /** Asked for a command after subs and scripts and before `PATH`, as baz's functions are. */
  readonly commandFinders: ((name: Bytes) => InternalCommand | undefined)[];

  /** Runs a source and gives its status. Throws its errors, `Quit` and `Interrupt`. */
  execute(source: Source, mode: RunMode): number;
  /** Runs the profile or `~/.gshrc`, whose aliases hide programs only from an interactive shell. */
  runStartupFile(source: Source): number;
  /** Runs `action` with other values for `$0`, `$1`… */
  withArguments<T>(args: readonly Bytes[], action: () => T): T;
  setTracing(on: boolean): void;
  /**
   * Gives the status of `action`. An error is reported on stderr and sets `$?`. `Quit` passes
   * through, and so does `Interrupt` until it reaches the outermost guard.
   */
  guard(action: () => number): number;
  /** The value of a Gambas expression. Throws its errors. */
  evaluate(expression: Bytes): Variant;
  /** Parses a source, and says what it defines and refers to. Throws a `SourceError`. */
  outline(source: Source): Outline;
  /** Compiles a source without running it. Throws a `SourceError`. */
  check(source: Source): void;

  /** A sub or built-in command, linked if need be. */
  findSub(name: Bytes): Callable | undefined;
  /** A class or struct, built in or linked if need be. */
  findClass(name: Bytes): GbClass | undefined;
  /** Registers work for the end of the process. */
  atExit(action: () => void): void;
  /** Flushes output, does that work and ends the process. */
  exit(status: number): never;
}
