// A plugin's baz.env, which is read and never run.
import { type Assignments, readAssignments } from "../bash/assignments.ts";
import { isVariableName } from "../bash/names.ts";
import { INDEX_KEYS, printable } from "../bash/plugin.ts";
import type { Bytes } from "../os/bytes.ts";
import { homeFolder } from "../os/environment.ts";
import { realPath, stat } from "../os/files.ts";
import { absolutePath, INDEX_FILE, isWithin } from "./layout.ts";
import { FileError, readText } from "./text.ts";

export interface PluginIndex {
  readonly path: Bytes;
  /** The `INDEX_KEYS` that it sets, and any other variable that it sets to a constant. */
  readonly variables: ReadonlyMap<string, Bytes>;
  /** `BAZP_SRC` as a prefix of paths from the plugin's root: `plugin/`, or nothing. */
  readonly source: Bytes;
  /** What in the file has no effect, because it would have to run. */
  readonly remarks: readonly Bytes[];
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

/** Throws a `FileError` unless the index says enough for loading. */
export function readIndex(root: Bytes): PluginIndex {
  const path = `${root}/${INDEX_FILE}`;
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

/** baz drops blanks and these signs from a name, so existing plugins' folders lack them. */
export function folderName(name: Bytes): Bytes {
  return name.replace(/[ \t"'~!#\\$%^&*()=]/g, "").replaceAll("..", "");
}

/** Whether a name gives one visible folder among the plugins. */
export function isPluginName(name: Bytes): boolean {
  return !name.startsWith(".") && printable(name) === name && !name.includes("/") &&
    /^[^.-].{0,199}$/s.test(folderName(name));
}

/** The folder that the plugin is installed in. Throws unless the index is fit for installing. */
export function installedName({ path, variables }: PluginIndex): Bytes {
  const missing = INDEX_KEYS.filter((key) => !variables.get(key));
  if (missing.length > 0) throw new FileError(path, `it does not set ${missing.join(", ")}`);
  const name = variables.get("BAZP_NAME")!;
  if (isPluginName(name)) return folderName(name);
  throw new FileError(
    path,
    `BAZP_NAME '${printable(name)}' cannot name a folder among the plugins`,
  );
}
