import type { Context } from "../context/context.ts";
import type { Executor } from "../exec/executor.ts";
import type { Aliases } from "../linking/aliases.ts";
import type { Catalog } from "../linking/catalog.ts";
import type { Evaluator } from "../runtime/evaluator.ts";
import type { Variables } from "../variables/resolution.ts";

/** What the start-up files and `update` need of a shell. */
export interface ProfileHost
  extends Pick<Evaluator, "status" | "execute" | "check" | "guard" | "warn"> {
  readonly options: { readonly interactive: boolean; readonly single?: boolean };
  readonly context: Context;
  readonly variables: Variables;
  readonly aliases: Aliases;
  readonly catalog: Catalog;
  readonly executor: Pick<Executor, "run">;
  atExit(action: () => void): void;
}
