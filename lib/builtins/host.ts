import type { Executor } from "../exec/executor.ts";
import type { ExecHost } from "../exec/host.ts";
import type { HelpHost } from "../help/help.ts";
import type { CompileHost } from "../linking/compile.ts";
import type { ProfileHost } from "../profile/host.ts";
import type { Evaluator } from "../runtime/evaluator.ts";

/** The shell as its built-in commands see it. */
export interface BuiltinHost extends Evaluator, ExecHost, ProfileHost, CompileHost, HelpHost {
  readonly executor: Executor;
  /** Told when `cd`, `pushd` or `popd` has changed the folder of the shell itself. */
  onDirectoryChange?: () => void;
  setTracing(on: boolean): void;
}
