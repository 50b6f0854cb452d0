import { startShell } from "../shell/start.ts";
import type { Shell } from "../shell/shell.ts";

/** Runs a subcommand in a shell without `~/.gshrc`, which reports its errors and ends the process. */
export async function withShell(action: (shell: Shell) => void | Promise<void>): Promise<never> {
  const shell = startShell({ interactive: false, args: ["gsh"] }, { rc: false });
  try {
    await action(shell);
  } catch (error) {
    shell.exit(shell.guard(() => {
      throw error;
    }));
  }
  return shell.exit(0);
}
