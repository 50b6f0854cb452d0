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

const EVALUATE = `const evaluate = () => Deno[Deno.internal].core.evalContext(
  Deno.readTextFileSync(import.meta.dirname + "/core.js"),
  import.meta.resolve("./core.js"),
)[0];`;

/** Rewrites the program in `folder`. */
export function addWarmUp(folder: string): void {
  const [, core] = /from"\.\/(chunk-\w+\.mjs)"/.exec(
    Deno.readTextFileSync(join(folder, MAIN_MODULE)),
  )!;
  const { script, module } = toScript(Deno.readTextFileSync(join(folder, "lib/bundle", core)));
  const others = modulesOf(folder)
    .filter((path) => path !== MAIN_MODULE && !path.endsWith(".worker.mjs"));
  writeFile(join(folder, "lib/bundle", core), module);
  writeFile(join(folder, "lib/bundle/core.js"), script);
  writeFile(join(folder, WARM_UP_MODULE), warmUp(others));
  Deno.copyFileSync(join(ROOT, "packaging/warm_up.gsh"), join(folder, "warm_up.gsh"));
}

/** Splits a module of esbuild's into a script, and a module with the same exports that runs it. */
function toScript(code: string): { script: string; module: string } {
  const importing = /import\{([^}]*)\}from"node:\w+";?/g;
  const exporting = /export\{([^}]*)\};?\s*$/;
  const imports = [...code.matchAll(importing)];
  const parameters = imports.flatMap(([, list]) => renamings(list).map(([, local]) => local));
  const exports = renamings(exporting.exec(code)![1]);
  const body = code.replace(importing, "").replace(exporting, "").replaceAll(
    "import.meta",
    "$meta",
  );
  const script = `(function(${["$meta", ...parameters]}){"use strict";${body};
    return[${exports.map(([local]) => local)}]})`;
  // Throws if esbuild has written some other form of import or export.
  new Function(script);
  const module = `${imports.map(([statement]) => statement).join(";")};${EVALUATE}
    const[${exports.map((_, index) => `$_${index}`)}]=evaluate()(${["import.meta", ...parameters]});
    export{${exports.map(([, name], index) => `$_${index} as ${name}`)}};`;
  return { script, module };
}

/** Reads `a as b,c`. */
function renamings(list: string): [from: string, to: string][] {
  return list.split(",").map((item) => item.split(" as ")).map(([from, to]) => [from, to ?? from]);
}

/** Loading the modules caches them too. Deno writes that only while its event loop is idle. */
function warmUp(modules: string[]): string {
  return `import { DatabaseSync } from "node:sqlite";
${modules.map((path) => `import "./${basename(path)}";`).join("\n")}
${EVALUATE}
const database = Deno.env.get("DENO_DIR") + "/v8_code_cache_v2";
addEventListener("unload", () => {
  new DatabaseSync(database, { timeout: 5000 })
    .prepare("DELETE FROM codecache WHERE specifier = ?").run(import.meta.resolve("./core.js"));
  evaluate();
});
await new Promise((resolve) => setTimeout(resolve, 20));
await import("./${basename(MAIN_MODULE)}");
`;
}
