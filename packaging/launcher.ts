import { join } from "node:path";
import { MAIN_MODULE } from "./bundle.ts";
import { ROOT } from "./tools.ts";

/** packaging/launch.bash explains it. */
const FIRST_LINE = "#!/usr/bin/env -S GSH_LC_ALL=${LC_ALL} LC_ALL=C /bin/bash -p";

/** A script that starts the program in $root on $deno, after `lines` have set those and $deno_cache. */
export function launcher(lines: string[], module = MAIN_MODULE): string {
  return [
    FIRST_LINE,
    script("packaging/launch.bash"),
    ...lines,
    'arguments=("$@")',
    `launch "$deno" "$deno_cache" --no-config --no-npm --no-remote "$root/${module}"`,
    "exit 126\n",
  ].join("\n");
}

export function script(path: string): string {
  return Deno.readTextFileSync(join(ROOT, path));
}
