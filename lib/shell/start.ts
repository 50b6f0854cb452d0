import { getEnv, homeFolder, setEnv, unsetEnv } from "../os/environment.ts";
import { stat } from "../os/files.ts";
import { Quit } from "../runtime/errors.ts";
import type { Redirection } from "../runtime/plan.ts";
import { applyProfile } from "./profile.ts";
import { Session } from "./session.ts";
import type { Shell, ShellOptions } from "./shell.ts";
import { readSource } from "./vocabulary.ts";

/** Set only while `~/.gshrc` runs, so that a gsh which it starts does not run it in turn. */
const INSIDE_RC = "GSH_INSIDE_RC";

/** The input and output of a shell that is not interactive may be those of scp or git. */
const ASIDE: Redirection[] = [
  { kind: "read", fd: 0, word: [{ kind: "quoted", text: "/dev/null" }] },
  { kind: "duplicate", fd: 1, to: 2 },
];

function runRc(shell: Shell): void {
  const path = `${homeFolder()}/.gshrc`;
  if (getEnv(INSIDE_RC) !== undefined || !stat(path)) return;
  const run = () => shell.runStartupFile(readSource(path));
  const detach = () => {
    throw new Error("~/.gshrc runs in the shell itself");
  };
  const aside = () =>
    shell.executor.run({ kind: "block", subshell: false, run, detach, redirections: ASIDE }, path);
  setEnv(INSIDE_RC, "1");
  shell.guard(shell.options.interactive ? run : aside);
  unsetEnv(INSIDE_RC);
}

/** Runs `work` and ends the process with its status, or with that of a `Quit`. */
export function finish(shell: Shell, work: () => number): never {
  let status: number;
  try {
    status = work();
  } catch (error) {
    if (!(error instanceof Quit)) throw error;
    status = error.status;
  }
  return shell.exit(status);
}

export interface StartOptions {
  readonly rc: boolean;
  /** Runs after the profile and before `~/.gshrc`. */
  beforeRc?(shell: Shell): void;
}

/** A shell with the profile's aliases and, if asked, whatever `~/.gshrc` adds. */
export function startShell(options: ShellOptions, { rc, beforeRc }: StartOptions): Session {
  const shell = new Session(options);
  try {
    shell.guard(() => (applyProfile(shell), 0));
    beforeRc?.(shell);
    if (rc) runRc(shell);
  } catch (error) {
    if (!(error instanceof Quit)) throw error;
    shell.exit(error.status);
  }
  shell.status = 0;
  return shell;
}
