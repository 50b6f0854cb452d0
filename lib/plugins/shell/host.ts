import type { Context } from "../../context/context.ts";
import type { Executor } from "../../exec/executor.ts";
import type { Evaluator } from "../../runtime/evaluator.ts";
import type { Variables } from "../../variables/resolution.ts";

/** What plugins need of the shell that calls them. */
export interface PluginCaller
  extends Pick<Evaluator, "status" | "args" | "execute" | "evaluate" | "guard" | "findSub"> {
  readonly options: { readonly interactive: boolean };
  readonly context: Context;
  readonly variables: Variables;
  readonly executor: Pick<Executor, "capture">;
}
