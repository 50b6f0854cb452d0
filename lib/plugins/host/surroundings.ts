import type * as Zx from "zx";
import { isTerminal } from "../../os/descriptors.ts";
import { changeDirectory } from "../../os/directory.ts";
import { allEnv, getEnv, setEnv, unsetEnv } from "../../os/environment.ts";
import type { Surroundings } from "../protocol.ts";
import { whenZxLoads } from "../../bash/zx.ts";

/** zx keeps its own note of the directory, and decides on colours when it is loaded. */
function refreshZx({ $, cd, chalk }: typeof Zx): void {
  const { verbose } = $;
  $.verbose = false;
  try {
    cd(".");
  } catch {
    // The directory has been removed.
  }
  $.verbose = verbose;
  if (getEnv("FORCE_COLOR") !== undefined) return;
  chalk.level = isTerminal(1) && !getEnv("NO_COLOR") && getEnv("TERM") !== "dumb" ? 2 : 0;
}

/** Takes on the shell's directory, environment and umask. */
export function adopt({ environment, umask }: Surroundings): void {
  const [wanted, present] = [new Map(environment), allEnv()];
  for (const name of present.keys()) if (!wanted.has(name)) unsetEnv(name);
  for (const [name, value] of wanted) if (present.get(name) !== value) setEnv(name, value);
  Deno.umask(umask);
  // Unlike a path, this link also leads to a directory that was renamed or removed.
  changeDirectory(`/proc/${Deno.ppid}/cwd`);
  whenZxLoads(refreshZx);
}
