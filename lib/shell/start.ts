import { homeFolder } from "../os/environment.ts";
import { stat } from "../os/files.ts";
import { Quit } from "../runtime/errors.ts";
import { applyProfile } from "../profile/profile.ts";
import { Shell, type ShellOptions } from "./shell.ts";
import { isInsideStartupFile, runStartupFile } from "../profile/startup_file.ts";
import { readSource } from "../linking/source_files.ts";
import { setOptions } from "../builtins/settings.ts";
import { readLoginProfiles } from "../profile/login.ts";

function runRc(shell: Shell): void {
  const path = `${homeFolder()}/.gshrc`;
  if (!stat(path) || isInsideStartupFile()) return;
  runStartupFile(shell, () => readSource(path), shell.options.interactive ? "open" : "aside");
}

/** The status of `work`, or that of a `Quit`. */
export function statusOf(work: () => number): number {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Quit)) throw error;
    return error.status;
  }
}

/** Runs `work` and ends the process with its status. */
export function finish(shell: Shell, work: () => number): never {
  return shell.exit(statusOf(work));
}

export interface StartOptions {
  readonly rc: boolean;
  /** These run after gsh's profile: before a login's files, and between them and `~/.gshrc`. */
  beforeLogin?(shell: Shell): void;
  beforeRc?(shell: Shell): void;
}

/** A shell with the profile's aliases and, if asked, whatever `~/.gshrc` adds. */
export function startShell(
  options: ShellOptions,
  { rc, beforeLogin, beforeRc }: StartOptions,
): Shell {
  const shell = new Shell(options);
  try {
    shell.guard(() => (applyProfile(shell), 0));
    beforeLogin?.(shell);
    if (options.login) readLoginProfiles(shell);
    beforeRc?.(shell);
    if (rc) runRc(shell);
  } catch (error) {
    if (!(error instanceof Quit)) throw error;
    shell.exit(error.status);
  }
  shell.status = 0;
  if (options.set?.length && shell.guard(() => (setOptions(shell, [...options.set!]), 0))) {
    shell.exit(2);
  }
  return shell;
}
