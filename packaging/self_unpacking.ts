// The executable for machines that cannot get the base runtime of `deno compile`.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { MAIN_MODULE } from "./bundle.ts";
import { archiveOf, digest, replaceWith, ROOT, scratchFolder, writeFile } from "./tools.ts";

const FIRST_LINE = "#!/usr/bin/env -S GSH_LC_ALL=${LC_ALL} LC_ALL=C /bin/bash -p";

/** Writes a script, followed by the running Deno and the program in `folder`, to `out`. */
export function writeSelfUnpacking(folder: string, out: string): void {
  const { runtime, archive: runtimeArchive } = packRuntime();
  writeFile(join(folder, "scripts/gsh"), restarter(runtime), 0o755);
  const programArchive = archiveOf(folder);
  const header = launcher([
    `runtime=${runtime} runtime_size=${runtimeArchive.length}`,
    `program=program-${digest([programArchive])} program_size=${programArchive.length}`,
    script("unpack.bash"),
    "find_cache",
  ]);
  Deno.writeTextFileSync(out, header, { mode: 0o755 });
  Deno.writeFileSync(out, runtimeArchive, { append: true });
  Deno.writeFileSync(out, programArchive, { append: true });
}

/** The launcher inside the cache, through which a running gsh starts its own version again. */
function restarter(runtime: string): string {
  return launcher([
    `runtime=${runtime} program=\${0%/*/*} cache=\${0%/*/*/*}`,
    "program=${program##*/}",
  ]);
}

/** A script that starts gsh once `lines` have set $cache, $runtime and $program. */
function launcher(lines: string[]): string {
  return [
    FIRST_LINE,
    script("launch.bash"),
    ...lines,
    'arguments=("$@")',
    'launch "$cache/$runtime/gsh" "$cache/deno" --no-config --no-npm --no-remote \\',
    `  "$cache/$program/${MAIN_MODULE}"`,
    "exit 126\n",
  ].join("\n");
}

function script(name: string): string {
  return Deno.readTextFileSync(join(ROOT, "packaging", name));
}

/** Compressing Deno takes most of a build's time, so the result is kept for the next. */
function packRuntime(): { runtime: string; archive: Uint8Array } {
  const runtime = `runtime-${digest([Deno.readFileSync(Deno.execPath())])}`;
  const kept = join(ROOT, "node_modules/.cache/gsh", `${runtime}.tar.gz`);
  if (!existsSync(kept)) {
    using folder = scratchFolder();
    // Under this name, ps and top show a running gsh as gsh.
    Deno.copyFileSync(Deno.execPath(), join(folder.path, "gsh"));
    writeFile(join(folder.path, "key"), runtime);
    replaceWith(kept, (draft) => Deno.writeFileSync(draft, archiveOf(folder.path)));
  }
  return { runtime, archive: Deno.readFileSync(kept) };
}
