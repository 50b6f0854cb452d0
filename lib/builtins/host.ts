import type { Executor } from "../exec/executor.ts";
import type { ExecHost } from "../exec/host.ts";
import type { HelpHost } from "../help/help.ts";
import type { CompileHost } from "../linking/compile.ts";
import type { ProfileHost } from "../profile/host.ts";
import type { Evaluator } from "../runtime/evaluator.ts";
import type { Trap } from "../exec/traps.ts";
import type { Bytes } from "../os/bytes.ts";
import type { Bash } from "../bash/state/bash.ts";
import type { BashCommands } from "./bash.ts";

/** The shell as its built-in commands see it. */
export interface BuiltinHost extends Evaluator, ExecHost, ProfileHost, CompileHost, HelpHost {
  readonly executor: Executor;
  readonly bash: Bash;
  readonly bashCommands: BashCommands;
  /** Told when `cd`, `pushd` or `popd` has changed the folder of the shell itself. */
  onDirectoryChange?: () => void;
  trapFor(text: Bytes): Trap;
  setTracing(on: boolean): void;
}
