import { createRequire, isBuiltin, registerHooks, type ResolveHookSync } from "node:module";
import { placeOf } from "./failure.ts";
import { completed, fileUrl, isEsModule, packageFile } from "./module_files.ts";
import { loadZx, whenZxLoads, zxFile } from "../bash/zx.ts";

/** The URL scheme of the modules that stand for gsh's own `gsh` and `zx`, or for a package. */
const SCHEME = "gsh-provided:";

/** Where those modules find the objects that they re-export. */
const REGISTRY = "gsh.provided";

/** Deno imports a URL only once, so each load of a plugin puts a new number in its URLs. */
const LOAD_MARK = /\?load=\d+$/;

const ZX = /^(?:npm:)?zx(?:@[^/]+)?(\/core|\/globals)?$/;

let loads = 0;
let zxPath: string | undefined;

/** Gives zx's exports as globals, as the `zx` command does. */
export function defineZxGlobals(): object {
  Object.assign(globalThis, loadZx());
  return {};
}

/** The source of a module with the same exports as a CommonJS module's, or a namespace's. */
function facade(url: string, exports: unknown): string {
  const registry = globalThis as unknown as Record<symbol, Record<string, unknown>>;
  (registry[Symbol.for(REGISTRY)] ??= {})[url] = exports;
  const names = Object.keys(Object(exports)).filter((name) => name !== "default")
    .map((name) => JSON.stringify(name));
  const isNamespace = Object(exports)[Symbol.toStringTag] === "Module";
  return `const all = globalThis[Symbol.for("${REGISTRY}")][${JSON.stringify(url)}];
    ${names.map((name, i) => `const $${i} = all[${name}]; export { $${i} as ${name} };`).join("")}
    export default ${isNamespace ? "all.default ?? all" : "all"};`;
}

/** The name of the provided module that a specifier means, if any. */
function providedName(specifier: string): string | undefined {
  if (specifier === "gsh") return specifier;
  const match = ZX.exec(specifier);
  return match ? match[1] === "/globals" ? "globals" : "zx" : undefined;
}

/** The key of a provided module in `require.cache`. */
function requiredAs(name: string): string {
  return `/gsh/node_modules/${name}`;
}

const resolve: ResolveHookSync = (specifier, context, next) => {
  const name = providedName(specifier);
  if (context.conditions.includes("require")) {
    if (name === "zx") return next(zxPath!, context);
    return name ? { url: fileUrl(requiredAs(name)), shortCircuit: true } : next(specifier, context);
  }
  if (name) return { url: SCHEME + name, shortCircuit: true };
  if (isBuiltin(specifier)) return next(specifier.replace(/^(node:)?/, "node:"), context);
  const installed = packageFile(specifier, context.parentURL);
  if (installed) {
    const url = isEsModule(installed) ? fileUrl(installed) : SCHEME + encodeURIComponent(installed);
    return { url, shortCircuit: true };
  }
  const resolved = next(specifier, context);
  if (!/^file:[^?]*$/.test(resolved.url) || resolved.url.includes("/node_modules/")) {
    return resolved;
  }
  const mark = LOAD_MARK.exec(context.parentURL ?? "")?.[0] ?? "";
  return { ...resolved, url: completed(resolved.url) + mark };
};

/** Lets files anywhere on disk import `gsh`, which gives `api`, and `zx`. */
export function provideModules(api: object): void {
  if (zxPath) return;
  zxPath = zxFile();
  // Under Deno, zx would name one of its own lines as the place of a failed command.
  whenZxLoads(({ Fail }) => {
    Fail.getCallerLocation = () => encodeURI(`file://${placeOf(new Error()) ?? ""}`);
  });
  const provided: Record<string, () => object> = {
    gsh: () => api,
    zx: loadZx,
    globals: defineZxGlobals,
  };
  for (const [name, get] of Object.entries(provided)) {
    const module = Object.defineProperty({ loaded: true }, "exports", { get });
    createRequire(import.meta.url).cache[requiredAs(name)] = module as NodeJS.Module;
  }
  // Without a `load` hook Deno resolves a module's imports before it asks the `resolve` hook.
  registerHooks({
    resolve,
    load(url, context, next) {
      if (!url.startsWith(SCHEME)) return next(url, context);
      const name = decodeURIComponent(url.slice(SCHEME.length));
      const exports = provided[name]?.() ?? createRequire(name)(name);
      return { format: "module", source: facade(url, exports), shortCircuit: true };
    },
  });
}

/** Imports a file as it is on disk now, and likewise all the files that it imports. */
export function importAfresh(file: string): Promise<Record<string, unknown>> {
  const { cache } = createRequire(file);
  for (const path of Object.keys(cache)) if (!path.includes("/node_modules/")) delete cache[path];
  return import(`${fileUrl(file)}?load=${++loads}`);
}
