import { valueOf } from "../plugins/failure.ts";
import { wireToJs } from "../plugins/js_values.ts";
import { Manager } from "../plugins/manager.ts";
import type { Configuration, PluginManager } from "../plugins/api.ts";
import type { Request } from "../plugins/protocol.ts";
import { configuration } from "../plugins/settings.ts";
import { startShell } from "../shell/start.ts";
import { serveRequest } from "../plugins/shell/sys_plugins.ts";

let manager: PluginManager | undefined;

/** A plugin manager for a TypeScript program, with a shell of its own in the same process. */
export function embeddedManager(): PluginManager {
  if (manager) return manager;
  const shell = startShell({ interactive: false, args: ["gsh"] }, { rc: false });
  const ask = (request: Request) => valueOf(serveRequest(shell, request));
  return manager = new Manager({
    ask,
    askAsync: (request) => Promise.try(ask, request),
    configuration: () => wireToJs(configuration(shell.context)) as Configuration,
  }).face();
}
