import type { Bytes } from "../os/bytes.ts";
import type { Variant } from "./types.ts";
import type { ShellVariable } from "./callable.ts";
import { GbError } from "./errors.ts";

/**
 * One pipeline with its expressions evaluated: what compiled code hands to the executor.
 * `&&`, `||` and `;` are compiled as control flow and never get this far.
 */
export type Plan = CommandPlan | BlockPlan | PipePlan | FitPlan;

export interface CommandPlan {
  readonly kind: "command";
  /** `NAME=value` words before the command. With no command they set the environment. */
  readonly environment: readonly { readonly name: Bytes; readonly value: Word }[];
  readonly words: readonly Word[];
  /** Written `!word`: a program, even if a sub has that name. */
  readonly external: boolean;
  readonly redirections: readonly Redirection[];
}

/** gsh code as a stage: a statement, `( … )`, or a block with a redirection or a final `&`. */
export interface BlockPlan {
  readonly kind: "block";
  /** `( … )`: its changes to the directory, the environment and the umask end with it, as does `exit`. */
  readonly subshell: boolean;
  /** Runs it in this process and gives its status. */
  run(): number;
  /** What a child process needs in order to run it; see `Detached`. */
  detach(): Detached;
  readonly redirections: readonly Redirection[];
}

/** Work for a child process, with the definitions and variables that it needs, by value. */
export interface Detached {
  /** The command line that starts the child, less one last argument: the descriptor of `payload`. */
  readonly argv: readonly Bytes[];
  readonly payload: Uint8Array;
}

/** `a | b | c` */
export interface PipePlan {
  readonly kind: "pipe";
  readonly stages: readonly Plan[];
}

/** `a |> b |> c` sends the hub's output to each branch; `a |< b |< c` feeds it theirs in turn. */
export interface FitPlan {
  readonly kind: "tee" | "join";
  readonly hub: Plan;
  /** `errors` is set by `&|>` and `&|<`, which carry error output. */
  readonly branches: readonly { readonly plan: Plan; readonly errors: boolean }[];
}

export type Word = readonly Part[];

export type Part =
  /** Unquoted text, in which `~`, bash's braces and glob characters are live. */
  | { readonly kind: "bare"; readonly text: Bytes }
  /** Text that was quoted or escaped. It makes a word even when it is empty. */
  | { readonly kind: "quoted"; readonly text: Bytes }
  /**
   * `$name`, `{…}`, `$(…)` or `$"…"`. Unquoted, an array gives a word for each element; within
   * quotes its elements are joined by blanks. `unset` names a `$name` that has no value.
   */
  | {
    readonly kind: "value";
    readonly value: Variant;
    readonly quoted: boolean;
    readonly unset?: Bytes;
    /** Under `set -e`, what the `$(…)` of an assignment has raised. It waits for the assignment. */
    readonly failure?: CommandFailure;
  };

/** A variable as `${…}` and `$((…))` see it. */
export type WordVariable = Pick<ShellVariable, "get" | "exists" | "set">;

export interface WordVariables {
  named(name: Bytes): WordVariable;
  /** Told of an unset variable whose value is needed, which under `set -u` is an error. */
  unsetUsed(name: Bytes): void;
}

/** What a command that fails raises under `set -e`. Its code is the command's status. */
export class CommandFailure extends GbError {}

/** Redirections apply from left to right; several to one descriptor add up. */
export type Redirection =
  /** `>`, `>>`, `N>`, `&>`. A word that is one bare name may name a sub, and else is a file. */
  | { readonly kind: "write"; readonly fd: number; readonly append: boolean; readonly word: Word }
  /** The same, to a variable: `store` is called once, at the end, with all the bytes. */
  | { readonly kind: "capture"; readonly fd: number; store(bytes: Bytes): void }
  /** `2>&1`, `>&2`, `<&3`; a `to` of -1 closes the descriptor. */
  | { readonly kind: "duplicate"; readonly fd: number; readonly to: number }
  /** `< file` */
  | { readonly kind: "read"; readonly fd: number; readonly word: Word }
  /** `< Sub args`: the file whose name the sub returns. */
  | { readonly kind: "readNamed"; readonly fd: number; readonly words: readonly Word[] }
  /** `<<< word` (`newline` is set), a here-document, or `< {Sub(…)}`. Never globbed. */
  | { readonly kind: "text"; readonly fd: number; readonly word: Word; readonly newline: boolean }
  /** `<(…)` or `>(…)`: a pipe from another plan, or to it. A word names the descriptor. */
  | { readonly kind: "process"; readonly fd: number; readonly writes: boolean; readonly plan: Plan }
  /** `!> variable` */
  | { readonly kind: "status"; store(status: number): void };

/** Runs plans. Each method leaves `Print`'s output and the commands' in program order. */
export interface PlanRunner {
  /** Runs a pipeline to its end and gives its status. `text` is its source, for `jobs`. */
  run(plan: Plan, text: Bytes): number;
  /** Starts a pipeline as a background job. */
  start(plan: Plan, text: Bytes): void;
  /** `$(…)` and `@name()`: all that `body` and the commands it runs write to standard output. */
  capture(body: () => void): Bytes;
}
