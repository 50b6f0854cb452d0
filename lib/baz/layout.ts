// Where baz keeps things.
import type { Bytes } from "../os/bytes.ts";
import { configHome, dataHome } from "../sources/base_folders.ts";
import { isFolder, visibleNames } from "../sources/paths.ts";
import { Store } from "../sources/store.ts";

export const INDEX_FILE = "baz.env";

export function dataFolder(): Bytes {
  return `${dataHome()}/baz`;
}

export function configFolder(): Bytes {
  return `${configHome()}/baz`;
}

export function loaderPath(): Bytes {
  return `${dataFolder()}/loader.sh`;
}

export function pluginsFolder(): Bytes {
  return `${dataFolder()}/plugins`;
}

export function pluginRoot(name: Bytes): Bytes {
  return `${pluginsFolder()}/${name}`;
}

/** In name order. */
export function installedNames(): Bytes[] {
  return visibleNames(pluginsFolder()).filter((name) => isFolder(pluginRoot(name)));
}

export const STORE = new Store({
  program: "baz",
  home: dataFolder,
  state: "gsh",
  names: installedNames,
  rootOf: pluginRoot,
});
