// Writes the single executable. GSH_BUILD=compile or GSH_BUILD=unpack insists on one kind.
import { join, resolve } from "node:path";
import { MAIN_MODULE, modulesOf, writeProgram } from "./bundle.ts";
import { writeSelfUnpacking } from "./self_unpacking.ts";
import { replaceWith, run, runTool, scratchFolder } from "./tools.ts";

/** How long `deno compile` may try to download its base runtime before the build does without. */
const DOWNLOAD_SECONDS = 60;

function compile(folder: string, out: string): void {
  const included = ["key", "plugins", "node_modules", ...modulesOf(folder)];
  run([
    ...["timeout", String(DOWNLOAD_SECONDS), Deno.execPath(), "compile", "--allow-all"],
    ...[
      "--no-check",
      "--no-config",
      "--no-lock",
      "--v8-flags=--stack-size=3900,--min-semi-space-size=4,--max-semi-space-size=8",
    ],
    ...included.flatMap((path) => ["--include", path]),
    ...["--output", out, MAIN_MODULE],
  ], { cwd: folder, env: { NO_COLOR: "1" } });
  tryOut(out);
}

/** On a wrong base runtime the result runs, but is not gsh or cannot load plugins. */
function tryOut(executable: string): void {
  using home = scratchFolder();
  const options = {
    cwd: home.path,
    clearEnv: true,
    env: { HOME: home.path, PATH: "/usr/bin:/bin" },
  };
  const gsh = (...args: string[]) =>
    new TextDecoder().decode(run(["timeout", "60", executable, ...args], options));
  Deno.writeTextFileSync(join(home.path, "trial.ts"), "echo(await $`echo zx` as unknown);");
  gsh("plugin", "new", "trial");
  const printed = gsh("-c", 'Print "you" | :misc:trial:hello | cat') + gsh("run", "trial.ts");
  if (printed !== "hello world\nzx\n") {
    throw new Error(`its result is not a working gsh: ${printed}`);
  }
}

function writeExecutable(folder: string, out: string, kind?: string): void {
  if (kind === "unpack") return writeSelfUnpacking(folder, out);
  try {
    compile(folder, out);
  } catch (error) {
    if (kind === "compile" || Deno.env.has("DENORT_BIN")) throw error;
    console.error(
      "build: deno compile cannot make gsh here, for want of a suitable base runtime (denort).\n" +
        "build: writing the self-unpacking gsh instead; GSH_BUILD=compile shows the whole error.",
    );
    writeSelfUnpacking(folder, out);
  }
}

async function build(out: string, kind?: string): Promise<void> {
  if (kind && kind !== "compile" && kind !== "unpack") {
    throw new Error(`GSH_BUILD is ${kind}, but must be compile or unpack`);
  }
  using program = scratchFolder();
  await writeProgram(program.path);
  replaceWith(resolve(out), (draft) => writeExecutable(program.path, draft, kind));
  console.error(`build: wrote ${out} (${(Deno.statSync(out).size / 1e6).toFixed(1)} MB)`);
}

await runTool("build", () => build(Deno.args[0], Deno.env.get("GSH_BUILD")));
