import type { PluginManager } from "../plugins/api.ts";
import { managerInProcess } from "../plugins/shell/in_process.ts";
import { startShell } from "../shell/start.ts";

let manager: PluginManager | undefined;

/** A plugin manager for a TypeScript program, with a shell of its own in the same process. */
export function embeddedManager(): PluginManager {
  return manager ??= managerInProcess(
    startShell({ interactive: false, args: ["gsh"] }, { rc: false }),
  ).face();
}
