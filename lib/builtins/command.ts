import type { CommandHelp } from "../help/topics.ts";
import type { Value } from "../runtime/types.ts";
import type { BuiltinHost } from "./host.ts";

/** A built-in command. The shell, `help`, completion and the manual all read this. */
export interface BuiltinCommand extends CommandHelp {
  /** Its parameters (see `parseSignature`). `As Integer` makes the result its exit status. */
  readonly signature: string;
  /** Takes arguments of the signature's types. A `GbError` is reported and gives status 1. */
  run(shell: BuiltinHost, ...args: never[]): Value | void;
}
