// What a login shell reads before ~/.gshrc.
import { type Bash, INSIDE_START_UP } from "../bash/state/bash.ts";
import type { Bytes } from "../os/bytes.ts";
import { getEnv, homeFolder } from "../os/environment.ts";
import { Access, canAccess, readFile, stat } from "../os/files.ts";
import type { ProfileHost } from "./host.ts";
import { sourceCommand } from "../bash/state/call.ts";

type LoginHost = Pick<ProfileHost, "aliases" | "guard" | "warn"> & { readonly bash: Bash };

const OWN_PROFILES = [".bash_profile", ".bash_login", ".profile"];

function sessionOf(pid: Bytes): Bytes | undefined {
  const path = `/proc/${pid}/stat`;
  return canAccess(path, Access.read)
    ? readFile(path).replace(/^.*\) /s, "").split(" ")[3]
    : undefined;
}

/** A tmux that a profile has started keeps the mark for good, but has sessions of its own. */
function isInsideProfile(): boolean {
  const starter = getEnv(INSIDE_START_UP);
  return starter !== undefined && sessionOf(starter) === sessionOf("self");
}

/** Whether a start-up file has said `exec gsh`, so that the gsh that it wants is already there. */
export function hasReplacedStartUp(): boolean {
  return getEnv(INSIDE_START_UP) === String(Deno.ppid);
}

/** Each file is a call of its own, so that a broken one costs only what it would have set. */
export function readLoginProfiles(shell: LoginHost): void {
  if (isInsideProfile()) return;
  const isFile = (path: Bytes) => stat(path)?.kind === "file";
  const own = () => OWN_PROFILES.map((name) => `${homeFolder()}/${name}`).find(isFile);
  shell.aliases.startingUp = true;
  try {
    for (const find of [() => ["/etc/profile"].find(isFile), own]) {
      const path = find();
      if (path !== undefined) shell.guard(() => readProfile(shell, path));
    }
  } finally {
    shell.aliases.startingUp = false;
  }
}

function readProfile(shell: LoginHost, path: Bytes): number {
  const call = { code: sourceCommand(path, []), interactive: false, status: 0 };
  const { status, report } = shell.bash.run(call, { startingUp: true });
  if (report) shell.bash.adopt(report);
  else shell.warn(`${path} ended its bash with status ${status}, so what it has set is lost`);
  return status;
}
