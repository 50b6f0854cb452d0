import type { Bytes } from "../os/bytes.ts";
import { GbError } from "../runtime/errors.ts";

export const NAMESPACES: readonly string[] = ["sys", "core", "ui", "vfs", "fsrules", "misc"];

const NAME = /^\w[\w.-]*$/;
const METHOD_PATH = /^(:[^:/]+:[^:/]+):([^:/]+)$/;

/** The halves of `:namespace:name`. Throws if that is not what `path` is. */
export function splitPath(path: Bytes): [namespace: string, name: string] {
  const [before, namespace, name, ...more] = path.split(":");
  const refuse = (cause: string) => new GbError(`'${path}' is not a plugin's path: ${cause}`);
  if (before !== "" || name === undefined || more.length > 0) throw refuse("write :NAMESPACE:NAME");
  if (!NAMESPACES.includes(namespace)) throw refuse(`the namespaces are ${NAMESPACES.join(", ")}`);
  if (!isPluginName(name)) throw refuse("a name has letters, digits, _, - and . only");
  return [namespace, name];
}

/** Gives `path` back, or throws if it is not `:namespace:name`. */
export function pluginPath(path: Bytes): string {
  splitPath(path);
  return path;
}

export function isPluginName(name: Bytes): boolean {
  return NAME.test(name);
}

export function isVirtual(path: string): boolean {
  return path.startsWith(":sys:");
}

/** Whether a word has the form `:namespace:name:method`. */
export function isMethodPath(word: Bytes): boolean {
  return METHOD_PATH.test(word);
}

export function splitMethodPath(word: Bytes): [path: string, method: Bytes] {
  const [, path, method] = METHOD_PATH.exec(word) ?? [];
  if (!path) throw new GbError(`'${word}' is not a method's path: write :NAMESPACE:NAME:METHOD`);
  return [pluginPath(path), method];
}
