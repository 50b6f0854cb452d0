// `gsh plugin call`, which every exposed function runs. `cli.ts` comes here without parsing options.
import type { Bytes } from "../../os/bytes.ts";
import { isMethodPath, splitMethodPath } from "../../plugins/path.ts";
import { hasPluginProcess } from "../../plugins/shell/tasks.ts";
import type { Shell } from "../../shell/shell.ts";
import { startShell } from "../../shell/start.ts";

/** Like `gsh -c`, this reads `~/.gshrc`, which may define the sub or configure the plugin. */
export function usersShell(): Shell {
  return startShell({ interactive: false, args: ["gsh"] }, { rc: true });
}

/** The target and its arguments, if these arguments are `plugin call` with no option. */
export function wordsToCall([command, action, ...words]: readonly Bytes[]): Bytes[] | undefined {
  return command === "plugin" && action === "call" && /^[^-]/.test(words[0] ?? "")
    ? words
    : undefined;
}

function runCommand(shell: Shell, target: Bytes, args: Bytes[]): number {
  if (target.startsWith(":")) splitMethodPath(target);
  const command = shell.findCommand(target);
  if (command && command.kind !== "script") return command.run(args);
  shell.warn(`there is no sub '${target}'`);
  return 127;
}

export async function callTarget([target, ...args]: readonly Bytes[]): Promise<never> {
  const shell = usersShell();
  // A plugin that ~/.gshrc has called is prepared in the plugins' process.
  if (isMethodPath(target) && !hasPluginProcess(shell)) {
    const status = await (await import("../typescript.ts")).callMethodHere(shell, target, args);
    if (status !== undefined) return shell.exit(status);
  }
  return shell.exit(shell.guard(() => runCommand(shell, target, args)));
}
