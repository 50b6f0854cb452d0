import { INDEX_KEYS, printable } from "../bash/plugin.ts";
import { type Bytes, lowerCase } from "../os/bytes.ts";
import type { PluginIndex } from "./plugin_index.ts";
import { visibleNames } from "../sources/paths.ts";
import type { LoadOptions } from "./options.ts";
import { conventionalScripts, PROGRAMS_FOLDER } from "./scripts.ts";

const LABELS: Readonly<Record<string, string>> = { BAZP_VER: "version", BAZP_SRC: "folder" };

function labelOf(key: string): string {
  return LABELS[key] ?? lowerCase(key.slice("BAZP_".length));
}

/** The lines that tell a user what a plugin is. `more` adds facts, of which empty ones are left out. */
export function describePlugin(
  root: Bytes,
  { variables, source, isPlain }: PluginIndex,
  { use, after, lazy }: LoadOptions,
  more: Readonly<Record<string, Bytes | undefined>> = {},
): Bytes[] {
  const scripts = isPlain && use.length === 0
    ? conventionalScripts(root, variables.get("BAZP_NAME")!)
    : use;
  return [
    ...INDEX_KEYS.map((key) => [labelOf(key), variables.get(key)]),
    isPlain
      ? ["commands", visibleNames(`${root}/${PROGRAMS_FOLDER}`).join(" ")]
      : ["hooks", visibleNames(`${root}/${source}hooks`).join(" ")],
    ...Object.entries({ use: scripts, after, lazy }).map(([key, list]) => [key, list.join(" ")]),
    ...Object.entries(more),
  ].flatMap(([label, value]) => value ? [`${`${label}:`.padEnd(13)}${printable(value)}`] : []);
}
