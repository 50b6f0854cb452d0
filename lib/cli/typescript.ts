// The modes that run a user's TypeScript, which may import the public API as "gsh".
import * as api from "../../mod.ts";
import type { Bytes } from "../os/bytes.ts";
import { hostPlugins } from "../plugins/host/main.ts";
import { provideModules } from "../plugins/modules.ts";
import { canRunInProcess, runInProcess } from "../plugins/shell/in_process.ts";
import type { Shell } from "../shell/shell.ts";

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

/** Saves the start of a second process. Gives the method's status, or undefined if it needs one. */
export function callMethodHere(
  shell: Shell,
  word: Bytes,
  args: Bytes[],
): Promise<number> | undefined {
  if (!canRunInProcess(shell, word)) return undefined;
  provideModules(api);
  // The method may end the process itself.
  const leave = () => shell.exit(Deno.exitCode);
  addEventListener("unload", leave, { once: true });
  return runInProcess(shell, word, args).finally(() => removeEventListener("unload", leave));
}
