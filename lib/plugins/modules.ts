// Makes Deno load modules as Node would, and gives them `gsh` and `zx`.
import {
  createRequire,
  isBuiltin,
  type LoadHookSync,
  registerHooks,
  type ResolveHookSync,
} from "node:module";
import { placeOf } from "./failure.ts";
import {
  completed,
  fileUrl,
  isCommonJs,
  packageFile,
  pathOf,
  readSource,
  requiredFile,
} from "./module_files.ts";
import { loadZx, whenZxLoads } from "../bash/zx.ts";
import { runNodeTests } from "./node_test.ts";
import { deferredFacade, facadeOf, importedNames } from "./commonjs.ts";

/** The URL scheme of the modules that stand for gsh's own `gsh` and `zx`, or for a CommonJS file. */
const SCHEME = "gsh-provided:";

/** Deno imports a URL only once, so each load of a plugin puts a new number in its URLs. */
const LOAD_MARK = /\?load=\d+$/;

const ZX = /^(?:npm:)?zx(?:@[^/]+)?(\/core|\/globals)?$/;

let loads = 0;
let isProvided = false;

/** Modules whose text is not their file's, by URL. */
const sources = new Map<string, { source: string; format: "module" | "commonjs" }>();

/** What makes the source of each facade, by URL. */
const facades = new Map<string, () => string>();

/** Files whose packages serve an importer that has none of that name. */
const otherImporters: string[] = [];

export function provideSource(url: string, source: string, format: "module" | "commonjs"): void {
  sources.set(url, { source, format });
}

export function searchPackagesFrom(file: string): void {
  otherImporters.push(file);
}

/** Gives zx's exports as globals, as the `zx` command does. */
export function defineZxGlobals(): object {
  Object.assign(globalThis, loadZx());
  return {};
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

const resolveRequire: ResolveHookSync = (specifier, context, next) => {
  const name = providedName(specifier);
  if (name) return { url: fileUrl(requiredAs(name)), shortCircuit: true };
  if (specifier.startsWith("/") && sources.has(fileUrl(specifier))) {
    return { url: fileUrl(specifier), shortCircuit: true };
  }
  try {
    return next(specifier, context);
  } catch (error) {
    for (const importer of otherImporters) {
      const file = requiredFile(specifier, importer);
      if (file) return { url: fileUrl(file), shortCircuit: true };
    }
    throw error;
  }
};

/** The URL of a package's file or of a built-in module, if the specifier names one. */
function packageUrl(specifier: string, parentURL: string): string | undefined {
  const importers = parentURL.startsWith("file:") ? [pathOf(parentURL), ...otherImporters] : [];
  const found = isBuiltin(specifier)
    ? specifier
    : importers.values().map((importer) => packageFile(specifier, importer)).find(Boolean);
  return found && (isBuiltin(found) ? found.replace(/^(node:)?/, "node:") : fileUrl(found));
}

/** Each import has its own facade. They share the one module that `require` keeps. */
function facadeUrl(url: string, specifier: string, parentURL: string): string {
  const [file, importer] = [pathOf(url), parentURL.startsWith("file:") ? pathOf(parentURL) : ""];
  const text = sources.get(parentURL)?.source ?? (importer && readSource(importer));
  const names = importedNames(text, specifier);
  const deferred = names && deferredFacade(file, names, /\.[cm]?ts$/.test(importer));
  // An ES module that is required loads its imports without the `load` hook, so the URL holds all.
  const key = deferred
    ? `data:text/javascript,${encodeURIComponent(deferred)}`
    : SCHEME + encodeURIComponent(url);
  facades.set(key, () => deferred ?? facadeOf(createRequire(file)(file)));
  return key;
}

const resolve: ResolveHookSync = (specifier, context, next) => {
  if (specifier === "node:test") runNodeTests();
  if (context.conditions.includes("require")) return resolveRequire(specifier, context, next);
  const name = providedName(specifier);
  if (name) return { url: SCHEME + name, shortCircuit: true };
  const { parentURL = "" } = context;
  let url = packageUrl(specifier, parentURL) ?? next(specifier, context).url;
  if (!url?.startsWith("file:") || sources.has(url)) return { url, shortCircuit: true };
  if (!url.includes("?") && !url.includes("/node_modules/")) {
    url = completed(url) + (LOAD_MARK.exec(parentURL)?.[0] ?? "");
  }
  if (isCommonJs(pathOf(url))) url = facadeUrl(url, specifier, parentURL);
  return { url, shortCircuit: true };
};

/** Without a source from the hook, `require` reads a file by its ending, as it does with no hook. */
const AS_WITHOUT_HOOKS = { format: "builtin", source: null, shortCircuit: true } as never;

const load: LoadHookSync = (url, context, next) => {
  const facade = facades.get(url);
  if (facade) return { format: "module", source: facade(), shortCircuit: true };
  if (sources.has(url)) return { ...sources.get(url)!, shortCircuit: true };
  return context.conditions.includes("require") ? AS_WITHOUT_HOOKS : next(url, context);
};

/** Lets files anywhere on disk import `gsh`, which gives `api`, and `zx`. */
export function provideModules(api: object): void {
  if (isProvided) return;
  isProvided = true;
  // Under Deno, zx would name one of its own lines as the place of a failed command.
  whenZxLoads(({ Fail }) => {
    Fail.getCallerLocation = () => encodeURI(`file://${placeOf(new Error()) ?? ""}`);
  });
  const provided = { gsh: () => api, zx: loadZx, globals: defineZxGlobals };
  for (const [name, get] of Object.entries(provided)) {
    const module = Object.defineProperty({ loaded: true }, "exports", { get });
    createRequire(import.meta.url).cache[requiredAs(name)] = module as NodeJS.Module;
    facades.set(SCHEME + name, () => facadeOf(get()));
  }
  // Without a `load` hook Deno resolves a module's imports before it asks the `resolve` hook.
  registerHooks({ resolve, load });
}

/** Imports a file as it is on disk now, and likewise all the files that it imports. */
export function importAfresh(file: string): Promise<Record<string, unknown>> {
  const { cache } = createRequire(file);
  for (const path of Object.keys(cache)) if (!path.includes("/node_modules/")) delete cache[path];
  return import(`${fileUrl(file)}?load=${++loads}`);
}
