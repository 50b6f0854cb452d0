import { createRequire, isBuiltin, registerHooks, type ResolveHookSync } from "node:module";
import { placeOf } from "./failure.ts";
import { loadZx, whenZxLoads, zxFile } from "./zx.ts";

/** The URL scheme of the modules that stand for gsh's own copies of `gsh` and `zx`. */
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

/** The source of a module with the exports of `namespace`. */
function facade(url: string, namespace: object): string {
  const registry = globalThis as unknown as Record<symbol, Record<string, object>>;
  (registry[Symbol.for(REGISTRY)] ??= {})[url] = namespace;
  const names = Object.keys(namespace).filter((name) => name !== "default");
  return `const all = globalThis[Symbol.for("${REGISTRY}")]["${url}"];
    export const { ${names.join(", ")} } = all;
    export default all;`;
}

/** The name of the provided module that a specifier means, if any. */
function providedName(specifier: string): string | undefined {
  if (specifier === "gsh") return specifier;
  const match = ZX.exec(specifier);
  return match ? match[1] === "/globals" ? "globals" : "zx" : undefined;
}

const resolve: ResolveHookSync = (specifier, context, next) => {
  const name = providedName(specifier);
  if (context.conditions.includes("require")) {
    return next(name === "zx" ? zxPath! : specifier, context);
  }
  if (name) return { url: SCHEME + name, shortCircuit: true };
  if (isBuiltin(specifier)) return next(specifier.replace(/^(node:)?/, "node:"), context);
  const resolved = next(specifier, context);
  const mark = LOAD_MARK.exec(context.parentURL ?? "")?.[0];
  const isOwnFile = /^file:[^?]*$/.test(resolved.url) && !resolved.url.includes("/node_modules/");
  return mark && isOwnFile ? { ...resolved, url: resolved.url + mark } : resolved;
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
  // Without a `load` hook Deno resolves a module's imports before it asks the `resolve` hook.
  registerHooks({
    resolve,
    load(url, context, next) {
      if (!url.startsWith(SCHEME)) return next(url, context);
      const source = facade(url, provided[url.slice(SCHEME.length)]());
      return { format: "module", source, shortCircuit: true };
    },
  });
}

export function fileUrl(file: string): string {
  return `file://${file.split("/").map(encodeURIComponent).join("/")}`;
}

/** Imports a file as it is on disk now, and likewise all the files that it imports. */
export function importAfresh(file: string): Promise<Record<string, unknown>> {
  const { cache } = createRequire(file);
  for (const path of Object.keys(cache)) if (!path.includes("/node_modules/")) delete cache[path];
  return import(`${fileUrl(file)}?load=${++loads}`);
}
