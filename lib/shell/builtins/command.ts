import type { Value } from "../../runtime/types.ts";
import type { Shell } from "../shell.ts";

/** A built-in command. The shell, `help`, completion and the manual all read this. */
export interface BuiltinCommand {
  /** Every spelling, the usual one first. */
  readonly names: readonly string[];
  /** How it is typed: `varrename OLD NEW`. */
  readonly usage: string;
  /** Its parameters (see `parseSignature`). `As Integer` makes the result its exit status. */
  readonly signature: string;
  /** A one-line summary, then any details. */
  readonly help: string;
  /** gsh code, and what it prints unless that varies. The tests run those that have an output. */
  readonly example: readonly [code: string, output?: string];
  /** Takes arguments of the signature's types. A `GbError` is reported and gives status 1. */
  run(shell: Shell, ...args: never[]): Value | void;
}
