// Keeps what baz's compiled loader has made of a user's plugins, when gsh replaces that loader.
import { readIfPresent } from "../context/user_files.ts";
import { wasInstalledHere } from "../sources/edits.ts";
import { exists } from "../sources/paths.ts";
import { unlessFaulty } from "../sources/text.ts";
import { dataFolder, installedNames, loaderPath, pluginRoot, STORE } from "./layout.ts";
import { readOptions, writeOptions } from "./options.ts";
import { hasEscapes, readPlugin } from "./read.ts";

/** The program whose output baz's loader evaluates. */
export function compiledLoaderPath(): string {
  return `${dataFolder()}/load`;
}

function hadCompiledLoader(): boolean {
  const loader = readIfPresent(loaderPath()) ?? "";
  return exists(compiledLoaderPath()) || /^#!.*\n[^]*\beval "\$\(/.test(loader);
}

/** Call it before the loader of another program or format is replaced. */
export function takeOver(): void {
  if (!hadCompiledLoader()) return;
  for (const name of installedNames()) {
    const root = pluginRoot(name);
    if (wasInstalledHere(STORE, name) || !readPlugin(root).aliases.some(hasEscapes)) continue;
    unlessFaulty(() => writeOptions(root, { ...readOptions(root), quotedAliases: true }));
  }
}
