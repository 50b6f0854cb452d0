// Writes dist/npm, the program as the npm package holds it. Deno runs no TypeScript that lies
// under node_modules, so the package cannot ship the sources.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { writeProgram } from "./bundle.ts";
import { launcher, script } from "./launcher.ts";
import { ROOT, runTool, writeFile } from "./tools.ts";

await runTool("npm package", async () => {
  const folder = join(ROOT, "dist/npm");
  rmSync(folder, { recursive: true, force: true });
  await writeProgram(folder, ["mod.ts"]);
  const lines = [
    'root=$(PATH=/usr/bin:/bin:$PATH readlink -f -- "$0") root=${root%/*/*}',
    script("scripts/setup.bash"),
    "find_modules",
    "pinned_deno || deno_on_path || no_deno",
    'launch_bundle "$deno" "${XDG_CACHE_HOME:-$HOME/.cache}/gsh/deno" "$root/$module"',
  ];
  writeFile(join(folder, "scripts/gsh"), launcher(lines), 0o755);
});
