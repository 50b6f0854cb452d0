// Makes the self-unpacking gsh start with its code already compiled.
//
// Deno caches a module's code before the module runs, when V8 has compiled none of its functions,
// so every start would compile them again. A classic script can be cached after it has run:
// evaluating it a second time reuses what V8 has compiled meanwhile. So the core of the bundle
// becomes such a script, and a warm-up at unpacking runs it once. This leans on Deno's internals,
// which is safe only because that very Deno ships with it.
import { basename, join } from "node:path";
import { MAIN_MODULE, modulesOf } from "./bundle.ts";
import { ROOT, writeFile } from "./tools.ts";

export const WARM_UP_MODULE = "lib/bundle/warm_up.mjs";

const EVALUATE = `const $evaluate = () => Deno[Deno.internal].core.evalContext(
  Deno.readTextFileSync(import.meta.dirname + "/core.js"),
  import.meta.resolve("./core.js"),
)[0];`;

/** Rewrites the program in `folder`. */
export function addWarmUp(folder: string): void {
  const main = Deno.readTextFileSync(join(folder, MAIN_MODULE));
  const [importOfCore, imported, chunk] = /import\{([^}]*)\}from"\.\/(chunk-\w+\.mjs)";/.exec(
    main,
  )!;
  const chunkPath = join(folder, "lib/bundle", chunk);
  const { script, loader, names } = toScript(Deno.readTextFileSync(chunkPath));
  const others = modulesOf(folder)
    .filter((path) => path !== MAIN_MODULE && !path.endsWith(".worker.mjs"));
  // The main module runs the script itself, which saves a file; the chunk serves the other modules.
  const taken = `${loader}const{${imported.replaceAll(" as ", ":")}}=$core;`;
  writeFile(join(folder, MAIN_MODULE), main.replace(importOfCore, () => taken));
  writeFile(
    chunkPath,
    `${loader}const{${names.map((name) => `${name}:$_${name}`)}}=$core;
    export{${names.map((name) => `$_${name} as ${name}`)}};`,
  );
  writeFile(join(folder, "lib/bundle/core.js"), script);
  writeFile(join(folder, WARM_UP_MODULE), warmUp(others));
  Deno.copyFileSync(join(ROOT, "packaging/warm_up.gsh"), join(folder, "warm_up.gsh"));
}

/**
 * Turns a module of esbuild's into a script. `loader` is module code that puts its exports, which
 * have those `names`, into `$core`. They are copies, so lib/ must not export a `let`.
 */
function toScript(code: string): { script: string; loader: string; names: string[] } {
  const importing = /import\{([^}]*)\}from("node:\w+");?/g;
  const exporting = /export\{([^}]*)\};?\s*$/;
  const imports = [...code.matchAll(importing)];
  const parameters = imports.map(([, list]) => `{${list.replaceAll(" as ", ":")}}`);
  const exports = renamings(exporting.exec(code)![1]);
  const body = code.replace(importing, "").replace(exporting, "")
    .replaceAll("import.meta", "$meta");
  const script = `"use strict";(function($meta,${parameters}){${body};
    return{${exports.map(([local, name]) => `${name}:${local}`)}}})`;
  // Throws if esbuild has written some other form of import or export.
  new Function(script);
  const modules = imports.map((_, index) => `$module${index}`);
  const loader = `${
    imports.map(([, , from], at) => `import*as ${modules[at]} from${from};`).join("")
  }
    ${EVALUATE}
    const $core=Deno[Deno.internal].gshCore??=$evaluate()(import.meta,${modules});`;
  return { script, loader, names: exports.map(([, name]) => name) };
}

/** Reads `a as b,c`. */
function renamings(list: string): [from: string, to: string][] {
  return list.split(",").map((item) => item.split(" as ")).map(([from, to]) => [from, to ?? from]);
}

/**
 * Loading the modules caches them too. Deno writes that only while its event loop is idle. zx is
 * among them, or its first use would leave a megabyte in the log, and 3 ms in every later start.
 */
function warmUp(modules: string[]): string {
  return `import { DatabaseSync } from "node:sqlite";
${modules.map((path) => `import "./${basename(path)}";`).join("\n")}
import "../../node_modules/zx/build/index.js";
${EVALUATE}
const open = (name) => new DatabaseSync(Deno.env.get("DENO_DIR") + name, { timeout: 5000 });
const [code, imports] = [open("/v8_code_cache_v2"), open("/dep_analysis_cache_v2")];
addEventListener("unload", () => {
  code.prepare("DELETE FROM codecache WHERE specifier = ?").run(import.meta.resolve("./core.js"));
  $evaluate();
  // Every start would read these logs from end to end.
  for (const database of [code, imports]) database.exec("PRAGMA wal_checkpoint(TRUNCATE)");
});
await new Promise((resolve) => setTimeout(resolve, 20));
await import("./${basename(MAIN_MODULE)}");
`;
}
