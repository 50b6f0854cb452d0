// Lets ES modules import CommonJS ones, which Deno does only for packages that it manages itself.
import { createRequire } from "node:module";

/** Where a facade finds the function that gives its exports. */
const REGISTRY = "gsh.provided";

const getters: (() => unknown)[] = [];

/** The source of a module that calls `get` when it is evaluated, and exports what that gives. */
function facade(get: () => unknown, names: readonly string[]): string {
  Reflect.set(globalThis, Symbol.for(REGISTRY), getters);
  const exports = names.filter((name) => name !== "default").map((name) => JSON.stringify(name))
    .map((name, i) => `const $${i} = all[${name}]; export { $${i} as ${name} };`);
  return `const all = globalThis[Symbol.for("${REGISTRY}")][${getters.push(get) - 1}]();
    ${exports.join("")}
    export default all?.[Symbol.toStringTag] === "Module" ? all.default ?? all : all;`;
}

/** The source of a module with the same exports as an object has. */
export function facadeOf(exports: unknown): string {
  return facade(() => exports, Object.keys(Object(exports)));
}

/** The names that a source imports from a specifier, unless it may want any. */
export function importedNames(source: string, specifier: string): string[] | undefined {
  const quoted = String.raw`\s*["']${RegExp.escape(specifier)}["']`;
  const clause = String.raw`(?:(?:[\w$]+\s*,?\s*)?(?:\{([\w\s$,]*)\})?\s*from)?`;
  const statements = [
    ...source.matchAll(RegExp(String.raw`\b(?:im|ex)port\s*${clause}${quoted}`, "g")),
  ];
  const uses = source.match(RegExp(String.raw`\b(from|import\s*\(?)${quoted}`, "g"));
  if (statements.length !== uses?.length) return undefined;
  const items = statements.flatMap(([, list = ""]) => list.split(","));
  return [...new Set(items.flatMap((item) => /[\w$]+/.exec(item) ?? []))];
}

/** Runs a file in its turn among the imports. `hasTypes` excuses names that it does not export. */
export function deferredFacade(file: string, names: string[], hasTypes: boolean): string {
  return facade(() => {
    const exports = createRequire(file)(file);
    const missing = names.find((name) => name !== "default" && !(name in Object(exports)));
    if (missing && !hasTypes) throw new SyntaxError(`${file} does not export '${missing}'`);
    return exports;
  }, names);
}
