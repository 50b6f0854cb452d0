import type { Bytes } from "../os/bytes.ts";
import type { Detached } from "../runtime/plan.ts";
import type { Signature } from "../runtime/signature.ts";
import type { Variant } from "../runtime/types.ts";

/** A command that gsh runs itself. */
export interface InternalCommand {
  readonly kind: "sub" | "builtin" | "plugin" | "bash";
  /** For one of bash's: what `type` says of it. */
  readonly meaning?: Bytes;
  /** A lone array value stays one argument where the parameter takes an array or a Variant. */
  readonly signature: Signature;
  /** Runs it in this process and gives its status. It reports its own errors. */
  run(args: Variant[]): number;
  /** For a sub: runs it in this process and gives its result, for a redirection. Throws its errors. */
  call?(args: Variant[]): Variant;
  /** For a sub: whether it is one of the built-in commands that are written in gsh. */
  isShipped?(): boolean;
  /** What a child process needs in order to run it. */
  detach(args: Variant[]): Detached;
}

/** A script on `$scriptpath`: another process, whose command line starts with `argv`. */
export interface ScriptCommand {
  readonly kind: "script";
  readonly argv: readonly Bytes[];
}

/** What the executor needs from the shell above it. */
export interface ExecHost {
  /** What a name means, if it is not left to `PATH`. */
  findCommand(name: Bytes): InternalCommand | ScriptCommand | undefined;
  /** What to run in place of a program that may not be there. Only a prompt has this. */
  findFallback?: (argv: readonly Bytes[]) => InternalCommand | undefined;
  /** Those names, with aliases and keywords, to suggest one for an unknown command. */
  commandNames(): Iterable<Bytes>;
  /** Whether the user's code is running, and not the prompt or a hook. */
  readonly isInBlock: boolean;
  /** Whether the status of the running command is looked at, as before `&&`. */
  readonly isTesting: boolean;
  /** For a subshell: gives a function that undoes its changes to the shell's own variables. */
  snapshot(): () => void;
  /** `NAME=value` alone. */
  assign(name: Bytes, value: Bytes): void;
  /** Whether `**` recurses. */
  globstar(): boolean;
  /** Writes a diagnostic that names the file and line of the running command. */
  warn(message: Bytes): void;
}
