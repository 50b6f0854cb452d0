// Finds the files that Node's and TypeScript's rules find for an import, and Deno's do not.
import { createRequire } from "node:module";
import { fromText } from "../os/bytes.ts";
import { stat } from "../os/files.ts";

export function fileUrl(file: string): string {
  return new URL(`file://${file.split("/").map(encodeURIComponent).join("/")}`).href;
}

function isFile(path: string): boolean {
  return stat(fromText(path))?.kind === "file";
}

function pathOf(url: string): string {
  return decodeURIComponent(new URL(url).pathname);
}

/** The main file of a package in a `node_modules` above the importer. */
export function packageFile(specifier: string, importer = ""): string | undefined {
  if (/^[./]|:/.test(specifier) || !importer.startsWith("file:")) return undefined;
  try {
    return createRequire(pathOf(importer)).resolve(specifier);
  } catch {
    return undefined;
  }
}

/** TypeScript lets an import leave out `.ts`, or call it `.js`. */
export function completed(url: string): string {
  const endings = ["", ".ts", ".js", "/index.ts", "/index.js"];
  return [...endings.map((ending) => url + ending), url.replace(/\.(m?)js$/, ".$1ts")]
    .find((candidate) => isFile(pathOf(candidate))) ?? url;
}

/** Whether a file of a package is an ES module, and not CommonJS. */
export function isEsModule(file: string): boolean {
  if (!file.endsWith(".js")) return file.endsWith(".mjs");
  for (let folder = file; (folder = folder.slice(0, folder.lastIndexOf("/")));) {
    const manifest = `${folder}/package.json`;
    if (isFile(manifest)) return JSON.parse(Deno.readTextFileSync(manifest)).type === "module";
  }
  return false;
}
