// The executable for machines that cannot get the base runtime of `deno compile`.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { addWarmUp, WARM_UP_MODULE } from "./code_cache.ts";
import { launcher, script } from "./launcher.ts";
import { archiveOf, digest, replaceWith, ROOT, writeFile } from "./tools.ts";

/** Writes a script, followed by the running Deno and the program in `folder`, to `out`. */
export function writeSelfUnpacking(folder: string, out: string): void {
  const { runtime, archive: runtimeArchive } = packRuntime();
  addWarmUp(folder);
  const common = [`runtime=${runtime}`, script("packaging/caches.bash")];
  // Through this, a running gsh starts its own version again.
  const again = ['find_code_cache "${0%/*/*}"', 'run_program "${0%/*/*}"'];
  const warmUp = ['code=$1 arguments=("$2")', 'run_program "${0%/*/*}"'];
  writeFile(join(folder, "scripts/gsh"), launcher([...common, ...again]), 0o755);
  writeFile(
    join(folder, "scripts/warm_up"),
    launcher([...common, ...warmUp], WARM_UP_MODULE),
    0o755,
  );
  const programArchive = archiveOf(folder);
  const header = launcher([
    ...common,
    `runtime_size=${runtimeArchive.length}`,
    `program=program-${digest([programArchive])} program_size=${programArchive.length}`,
    script("packaging/start.bash"),
    script("packaging/unpack.bash"),
  ]);
  Deno.writeTextFileSync(out, header, { mode: 0o755 });
  Deno.writeFileSync(out, runtimeArchive, { append: true });
  Deno.writeFileSync(out, programArchive, { append: true });
}

/** Compressing Deno takes most of a build's time, so the result is kept for the next. */
function packRuntime(): { runtime: string; archive: Uint8Array } {
  const executable = Deno.readFileSync(Deno.execPath());
  const runtime = `runtime-${digest([executable])}`;
  const kept = join(ROOT, "node_modules/.cache/gsh", `${runtime}.gz`);
  if (!existsSync(kept)) {
    replaceWith(kept, (draft) => Deno.writeFileSync(draft, gzipSync(executable)));
  }
  return { runtime, archive: Deno.readFileSync(kept) };
}
