import { join } from "node:path";
import { MAIN_MODULE } from "./bundle.ts";
import { ROOT } from "./tools.ts";

/** packaging/launch.bash explains it. */
const FIRST_LINE = "#!/usr/bin/env -S GSH_LC_ALL=${LC_ALL} LC_ALL=C /bin/bash -p";

/** A script whose `lines` end by calling `launch_bundle` for `$module`. */
export function launcher(lines: string[], module = MAIN_MODULE): string {
  const start = `arguments=("$@") module=${module}`;
  return [FIRST_LINE, script("packaging/launch.bash"), start, ...lines, "exit 126\n"].join("\n");
}

/** A script of ours, without the comments and indents that bash would read at every start. */
export function script(path: string): string {
  return Deno.readTextFileSync(join(ROOT, path)).replace(/^ *(#.*\n|\n)?/gm, "");
}
