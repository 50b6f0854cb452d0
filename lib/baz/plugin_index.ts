// A plugin's baz.env, which is read and never run.
import { type Assignments, readAssignments } from "../bash/assignments.ts";
import { isVariableName } from "../bash/names.ts";
import { INDEX_KEYS, printable } from "../bash/plugin.ts";
import type { Bytes } from "../os/bytes.ts";
import { homeFolder } from "../os/environment.ts";
import { realPath, stat } from "../os/files.ts";
import { INDEX_FILE } from "./layout.ts";
import { FileError, readText } from "../sources/text.ts";
import { absolutePath, exists, isWithin } from "../sources/paths.ts";
import { shortRevision, sourceName } from "../sources/source.ts";
import { readRevision } from "../sources/origin.ts";
import { readOptions } from "./options.ts";
import { folderName, hasSomethingToLoad } from "./scripts.ts";

export interface PluginIndex {
  readonly path: Bytes;
  /** The `INDEX_KEYS` that it sets, and any other variable that it sets to a constant. */
  readonly variables: ReadonlyMap<string, Bytes>;
  /** `BAZP_SRC` as a prefix of paths from the plugin's root: `plugin/`, or nothing. */
  readonly source: Bytes;
  /** What in the file has no effect, because it would have to run. */
  readonly remarks: readonly Bytes[];
  /** The plugin has no baz.env, and so none of baz's folders. */
  readonly isPlain?: boolean;
}

function parse(path: Bytes): Assignments {
  const { text } = readText(path);
  try {
    return readAssignments(text, new Map([["HOME", homeFolder()]]));
  } catch (error) {
    throw new FileError(path, (error as Error).message);
  }
}

function sourcePrefix(root: Bytes, path: Bytes, value: Bytes | undefined): Bytes {
  if (!value) throw new FileError(path, "it does not set BAZP_SRC");
  const folder = `${root}/${value}`;
  if (
    value.startsWith("/") || value.split("/").includes("..") ||
    (stat(folder) && !isWithin(realPath(folder), realPath(root)))
  ) throw new FileError(path, `BAZP_SRC '${printable(value)}' leaves the plugin's folder`);
  return `${absolutePath(`/${value}`)}/`.replace(/^\/+/, "");
}

/** What stands for the index of a plugin that has none. `location` is its source. */
export function plainIndex(name: Bytes, revision: Bytes, location: Bytes = ""): PluginIndex {
  const facts = { BAZP_NAME: name, BAZP_VER: shortRevision(revision), BAZP_SOURCE: location };
  const variables = new Map(Object.entries(facts));
  return { path: location, variables, source: "", remarks: [], isPlain: true };
}

/** Throws a `FileError` unless the plugin says enough for loading. */
export function readIndex(root: Bytes): PluginIndex {
  const [path, name] = [`${root}/${INDEX_FILE}`, sourceName(root)];
  if (!exists(path) && (readOptions(root).use.length > 0 || hasSomethingToLoad(root, name))) {
    return plainIndex(name, readRevision(root) ?? "");
  }
  const assignments = parse(path);
  const variables = new Map<string, Bytes>();
  const remarks = [...new Set(assignments.otherLines)]
    .map((line) => `line ${line}: only assignments count, and this is never run`);
  for (const [name, { value, line, literal }] of assignments.variables) {
    const counts = INDEX_KEYS.includes(name) || (literal && isVariableName(name));
    if (counts) variables.set(name, value);
    if (counts && literal) continue;
    remarks.push(
      `line ${line}: ${name} is not a constant, and is ${counts ? "taken as written" : "left out"}`,
    );
  }
  return { path, variables, remarks, source: sourcePrefix(root, path, variables.get("BAZP_SRC")) };
}

export function versionOf(index: PluginIndex | undefined): Bytes {
  return index?.variables.get("BAZP_VER") ?? "";
}

/** Whether a name gives one visible folder among the plugins. */
export function isPluginName(name: Bytes): boolean {
  return !name.startsWith(".") && printable(name) === name && !name.includes("/") &&
    /^[^.-].{0,199}$/s.test(folderName(name));
}

/** The folder that the plugin is installed in. Throws unless the index is fit for installing. */
export function installedName({ path, variables, isPlain }: PluginIndex): Bytes {
  const missing = INDEX_KEYS.filter((key) => !isPlain && !variables.get(key));
  if (missing.length > 0) throw new FileError(path, `it does not set ${missing.join(", ")}`);
  const name = variables.get("BAZP_NAME")!;
  if (isPluginName(name)) return folderName(name);
  throw new FileError(
    path,
    `${isPlain ? "its name" : "BAZP_NAME"} '${
      printable(name)
    }' cannot name a folder among the plugins`,
  );
}
