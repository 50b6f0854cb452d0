import { startShell } from "../shell/start.ts";
import type { Shell } from "../shell/shell.ts";

/** Runs a subcommand in a shell, which reports its errors and ends the process. */
export async function withShell(
  action: (shell: Shell) => void | Promise<void>,
  { rc = false } = {},
): Promise<never> {
  const shell = startShell({ interactive: false, args: ["gsh"] }, { rc });
  try {
    await action(shell);
  } catch (error) {
    shell.exit(shell.guard(() => {
      throw error;
    }));
  }
  return shell.exit(0);
}
