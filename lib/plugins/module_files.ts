// Finds the files that Node's and TypeScript's rules find for an import, and Deno's do not.
import { createRequire } from "node:module";
// By its path, since a program that imports mod.ts from a clone does not read our package.json.
// @ts-types="../../node_modules/resolve.exports/index.d.ts"
import { exports, imports, type Package } from "../../node_modules/resolve.exports/dist/index.mjs";
import { fromText } from "../os/bytes.ts";
import { stat } from "../os/files.ts";

export function fileUrl(file: string): string {
  return new URL(`file://${file.split("/").map(encodeURIComponent).join("/")}`).href;
}

function isFile(path: string): boolean {
  return stat(fromText(path))?.kind === "file";
}

export function pathOf(url: string): string {
  return decodeURIComponent(new URL(url).pathname);
}

export function readSource(file: string): string {
  return Deno.readTextFileSync(file).replace(/^\ufeff/, "");
}

interface Manifest {
  readonly folder: string;
  readonly fields: Package & { readonly type?: string };
}

/** The nearest package.json at `place` within a folder above the file. */
function findManifest(file: string, place = ""): Manifest | undefined {
  for (let end = file.length; end > 0 && (end = file.lastIndexOf("/", end - 1)) >= 0;) {
    const folder = file.slice(0, end) + place;
    if (!isFile(`${folder}/package.json`)) continue;
    try {
      return { folder, fields: JSON.parse(readSource(`${folder}/package.json`)) };
    } catch (error) {
      throw new Error(`${folder}/package.json: ${(error as Error).message}`);
    }
  }
  return undefined;
}

/**
 * The file that `import` finds for a package's name or a `#name`, or the name of a built-in module.
 * A package without `exports` is searched as by `require`, so an ending may be left out.
 */
export function packageFile(specifier: string, importer: string): string | undefined {
  if (/^[./]|:/.test(specifier)) return undefined;
  const isPrivate = specifier.startsWith("#");
  const name = /^(@[^/]*\/)?[^/]*/.exec(specifier)![0];
  const own = isPrivate ? undefined : findManifest(importer, `/node_modules/${name}`);
  const { folder, fields } = own ?? findManifest(importer) ?? {};
  const [target] =
    (isPrivate
      ? fields && imports(fields, specifier)
      : (own || fields?.name === name) && exports(fields!, `.${specifier.slice(name.length)}`)) ||
    [];
  if (target) {
    if (target.startsWith("./")) return Deno.realPathSync(`${folder}/${target}`);
    return packageFile(target, `${folder}/`);
  }
  return requiredFile(specifier, importer);
}

/** `require.resolve` asks the hooks again, which may ask this. */
let isSearching = false;

export function requiredFile(specifier: string, importer: string): string | undefined {
  if (isSearching) return undefined;
  isSearching = true;
  try {
    return createRequire(importer).resolve(specifier);
  } catch {
    return undefined;
  } finally {
    isSearching = false;
  }
}

/** TypeScript lets an import leave out `.ts`, or call it `.js`. */
export function completed(url: string): string {
  const endings = ["", ".ts", ".js", "/index.ts", "/index.js"];
  return [...endings.map((ending) => url + ending), url.replace(/\.(m?)js$/, ".$1ts")]
    .find((candidate) => isFile(pathOf(candidate))) ?? url;
}

/** As in Node, a .js file is CommonJS if it parses as that, unless its package says otherwise. */
export function isCommonJs(file: string): boolean {
  if (!/\.c?js$/.test(file) || !isFile(file)) return false;
  if (file.endsWith(".cjs")) return true;
  const source = readSource(file).replace(/^#!/, "//");
  // `await (x)` at top level would parse as a call.
  if (/^await\s*[([`]/m.test(source)) return false;
  try {
    new Function("exports", "require", "module", "__filename", "__dirname", source);
  } catch {
    return false;
  }
  return findManifest(file)?.fields.type !== "module";
}
