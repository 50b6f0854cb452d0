import type { Bytes } from "../os/bytes.ts";
import { listFolder } from "../os/directory.ts";
import { embeddedPath } from "../os/embedded.ts";
import { homeFolder } from "../os/environment.ts";
import { stat } from "../os/files.ts";
import { GbError } from "../runtime/errors.ts";
import { didYouMean, withHint } from "../syntax/suggest.ts";
import { isPluginName, isVirtual, NAMESPACES, splitPath } from "./path.ts";

const SYSTEM_FOLDER = "/usr/share/gsh/plugins";

export function userFolder(): Bytes {
  return `${homeFolder()}/vars/plugins`;
}

export function userPluginFolder(path: string): Bytes {
  return `${userFolder()}/${splitPath(path).join("/")}`;
}

export function mainFileIn(folder: Bytes): Bytes | undefined {
  return [`${folder}/main.ts`, `${folder}/main.js`].find((file) => stat(file)?.kind === "file");
}

/** Where a namespace's plugins are looked for, in order. */
function* namespaceFolders(namespace: string): Iterable<Bytes> {
  yield `${userFolder()}/${namespace}`;
  yield `${SYSTEM_FOLDER}/${namespace}`;
  yield embeddedPath(namespace);
}

/** The main file of the plugin at `:namespace:name`. Virtual plugins have none. */
export function findPlugin(path: string): Bytes | undefined {
  const [namespace, name] = splitPath(path);
  if (isVirtual(path)) return undefined;
  for (const folder of namespaceFolders(namespace)) {
    const file = mainFileIn(`${folder}/${name}`);
    if (file) return file;
  }
  return undefined;
}

/** As `findPlugin`, but a missing plugin is an error. */
export function mainFile(path: string): Bytes {
  const file = findPlugin(path);
  if (file) return file;
  const expected = `${userPluginFolder(path)}/main.ts`;
  const suggestion = didYouMean(path, installedPlugins());
  throw new GbError(
    withHint(`plugin ${path} is not installed: there is no ${expected}`, suggestion),
  );
}

/** The paths of all the plugins that have files, sorted. */
export function installedPlugins(): string[] {
  const paths = NAMESPACES.flatMap((namespace) =>
    [...namespaceFolders(namespace)]
      .filter((folder) => stat(folder)?.kind === "folder")
      .flatMap(listFolder)
      .filter(isPluginName)
      .map((name) => `:${namespace}:${name}`)
  );
  return [...new Set(paths)].filter(findPlugin).sort();
}
