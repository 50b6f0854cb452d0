// The executable for machines that cannot get the base runtime of `deno compile`.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { addWarmUp, WARM_UP_MODULE } from "./code_cache.ts";
import { launcher, script } from "./launcher.ts";
import { archiveOf, digest, replaceWith, ROOT, scratchFolder, writeFile } from "./tools.ts";

/** Writes a script, followed by the running Deno and the program in `folder`, to `out`. */
export function writeSelfUnpacking(folder: string, out: string): void {
  const { runtime, archive: runtimeArchive } = packRuntime();
  addWarmUp(folder);
  // Through the first, a running gsh starts its own version again.
  const inCache = [`root=\${0%/*/*} deno=\${0%/*/*/*}/${runtime}/gsh deno_cache=$root.deno`];
  writeFile(join(folder, "scripts/gsh"), launcher(inCache), 0o755);
  writeFile(join(folder, "scripts/warm_up"), launcher(inCache, WARM_UP_MODULE), 0o755);
  const programArchive = archiveOf(folder);
  const header = launcher([
    `runtime=${runtime} runtime_size=${runtimeArchive.length}`,
    `program=program-${digest([programArchive])} program_size=${programArchive.length}`,
    script("packaging/unpack.bash"),
    "find_cache",
    "root=$cache/$program deno=$cache/$runtime/gsh deno_cache=$root.deno",
  ]);
  Deno.writeTextFileSync(out, header, { mode: 0o755 });
  Deno.writeFileSync(out, runtimeArchive, { append: true });
  Deno.writeFileSync(out, programArchive, { append: true });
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
