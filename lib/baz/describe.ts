import { INDEX_KEYS, printable } from "../bash/plugin.ts";
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { visibleNames } from "./layout.ts";
import type { PluginIndex } from "./plugin_index.ts";

const LABELS: Readonly<Record<string, string>> = { BAZP_VER: "version", BAZP_SRC: "folder" };

function labelOf(key: string): string {
  return LABELS[key] ?? lowerCase(key.slice("BAZP_".length));
}

/** The lines that tell a user what a plugin is. `more` adds facts, of which empty ones are left out. */
export function describePlugin(
  root: Bytes,
  { variables, source }: PluginIndex,
  more: Readonly<Record<string, Bytes | undefined>> = {},
): Bytes[] {
  return [
    ...INDEX_KEYS.map((key) => [labelOf(key), variables.get(key)]),
    ["hooks", visibleNames(`${root}/${source}hooks`).join(" ")],
    ...Object.entries(more),
  ].flatMap(([label, value]) => value ? [`${`${label}:`.padEnd(13)}${printable(value)}`] : []);
}
