import { isTerminal } from "../os/descriptors.ts";
import { getEnv } from "../os/environment.ts";
import { loadReadline } from "../os/readline.ts";
import { watchInterrupts } from "../exec/signal_watcher.ts";
import { toText } from "../os/bytes.ts";
import type { ShellOptions } from "../shell/shell.ts";
import { startShell } from "../shell/start.ts";
import { loadBazPlugins } from "./baz.ts";
import { Repl } from "./repl.ts";
import type { EditorHost, LineEditor } from "./editors/editor.ts";
import { PipedEditor } from "./editors/piped_editor.ts";
import { ReadlineEditor } from "./editors/readline_editor.ts";
import { isDumb, type Screen } from "./screen.ts";
import { BashHooks, type Theme } from "./bash_hooks.ts";
import { hasReplacedStartUp } from "../profile/login.ts";

const READLINE_LIBRARIES = ["libreadline.so.8", "libreadline.so.7"];

/** Finds the best line editor that this machine has, and gives the way to open it. */
async function chooseEditor(): Promise<(screen: Screen, host: EditorHost) => LineEditor> {
  if (!isTerminal(0)) return (screen) => new PipedEditor(screen);
  const chosen = getEnv("GSH_READLINE");
  const readline = loadReadline(chosen ? [toText(chosen)] : READLINE_LIBRARIES);
  if (readline) return (screen, host) => new ReadlineEditor(readline, screen, host);
  // There the terminal's own erase and kill keys do better than `node:readline`.
  if (isDumb()) return (screen) => new PipedEditor(screen);
  const { PlainEditor } = await import("./editors/plain_editor.ts");
  return (screen, host) => new PlainEditor(screen, host);
}

/** Runs an interactive shell, from its start-up files to the end of the process. */
export async function interact(options: ShellOptions, { rc }: { rc: boolean }): Promise<never> {
  if (hasReplacedStartUp()) Deno.exit(0);
  watchInterrupts();
  const openEditor = await chooseEditor();
  let theme: Theme | undefined;
  const shell = startShell(options, {
    rc,
    beforeLogin(shell) {
      shell.executor.enableJobControl();
      shell.atExit(() => shell.executor.releaseTerminal());
    },
    beforeRc: (shell) => shell.guard(() => (theme = loadBazPlugins(shell), 0)),
  });
  return shell.exit(new Repl(shell, new BashHooks(shell, theme), openEditor).run());
}
