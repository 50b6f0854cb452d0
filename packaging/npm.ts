// Writes dist/npm, the program as the npm package holds it. Deno runs no TypeScript that lies
// under node_modules, so the package cannot ship the sources.
import { rmSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { writeProgram } from "./bundle.ts";
import { launcher, script } from "./launcher.ts";
import { filesUnder, ROOT, runTool, writeFile } from "./tools.ts";

/** Makes `"./a.ts"` into `"./a.js"`, and tells `found` of each. */
function renameImports(code: string, found: (path: string) => void = () => {}): string {
  return code.replace(/(?<=(?:from |import ?\(?)")(\.\.?\/[^"]+)\.ts(?=")/g, (path, stem) => {
    found(path);
    return `${stem}.js`;
  });
}

/** Writes the declarations of mod.ts, and of the modules that they name. */
function writeTypes(folder: string): void {
  const files = new Set(["mod.ts"]);
  for (const fileName of files) {
    const source = Deno.readTextFileSync(join(ROOT, fileName));
    const { outputText, diagnostics: [fault] = [] } = ts.transpileDeclaration(source, { fileName });
    if (fault) {
      throw new Error(`${fileName}: ${ts.flattenDiagnosticMessageText(fault.messageText, " ")}`);
    }
    const types = renameImports(outputText, (path) => files.add(join(dirname(fileName), path)));
    writeFile(join(folder, fileName.replace(/ts$/, "d.ts")), types);
  }
}

function compilePlugins(folder: string): void {
  const compilerOptions = { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.ESNext };
  for (const name of filesUnder(folder).filter((name) => name.endsWith(".ts"))) {
    const path = join(folder, name);
    const { outputText } = ts.transpileModule(Deno.readTextFileSync(path), { compilerOptions });
    writeFile(path.replace(/ts$/, "js"), renameImports(outputText));
    Deno.removeSync(path);
  }
}

await runTool("npm package", async () => {
  const folder = join(ROOT, "dist/npm");
  rmSync(folder, { recursive: true, force: true });
  await writeProgram(folder, ["mod.ts"]);
  writeTypes(join(folder, "types"));
  compilePlugins(join(folder, "plugins"));
  const lines = [
    'root=$(PATH=/usr/bin:/bin:$PATH readlink -f -- "$0") root=${root%/*/*}',
    script("scripts/setup.bash"),
    "find_modules",
    "pinned_deno || deno_on_path || no_deno",
    'launch_bundle "$deno" "${XDG_CACHE_HOME:-$HOME/.cache}/gsh/deno" "$root/$module"',
  ];
  writeFile(join(folder, "scripts/gsh"), launcher(lines), 0o755);
});
