// The modes that run a user's TypeScript, which may import the public API as "gsh".
import * as api from "../../mod.ts";
import type { Bytes } from "../os/bytes.ts";
import { hostPlugins } from "../plugins/host/main.ts";
import { provideModules } from "../plugins/modules.ts";
import { runScript } from "../plugins/script.ts";

export function runPluginHost(): Promise<never> {
  provideModules(api);
  return hostPlugins();
}

export function runZxScript(script: Bytes, args: readonly Bytes[]): Promise<void> {
  provideModules(api);
  return runScript(script, args);
}
