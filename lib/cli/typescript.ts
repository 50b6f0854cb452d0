// The modes that run a user's TypeScript, which may import the public API as "gsh".
import * as api from "../../mod.ts";
import type { Bytes } from "../os/bytes.ts";
import { hostPlugins } from "../plugins/host/main.ts";
import { provideModules } from "../plugins/modules.ts";

export function runPluginHost(): Promise<never> {
  provideModules(api);
  return hostPlugins();
}

export async function runZxCommand(words: readonly Bytes[], how: { asZx: boolean }): Promise<void> {
  provideModules(api);
  await (await import("./zx/action.ts")).runZx(words, how);
}

export function runZxScript(file: Bytes, args: readonly Bytes[]): Promise<void> {
  return runZxCommand(["--", file, ...args], { asZx: false });
}
