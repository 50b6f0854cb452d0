// The installed plugins. This module is light and synchronous, for the shell and for completion.
import { type Plugin, printable } from "../bash/plugin.ts";
import type { Bytes } from "../os/bytes.ts";
import { didYouMean, withHint } from "../syntax/suggest.ts";
import { exists, isFolder, pluginRoot, pluginsFolder, visibleNames } from "./layout.ts";
import { folderName, type PluginIndex, readIndex } from "./plugin_index.ts";
import { preparePlugin } from "./read.ts";
import { firstLine, readText, trimEnds, unlessFaulty } from "./text.ts";

export interface Installed {
  readonly name: Bytes;
  readonly root: Bytes;
  readonly enabled: boolean;
  /** Undefined for a folder that was put there by hand. */
  readonly method: Bytes | undefined;
  /** A local plugin's source folder. */
  readonly origin: Bytes | undefined;
  /** Undefined if it cannot be read. */
  readonly index: PluginIndex | undefined;
}

/** In name order. */
export function installedNames(): Bytes[] {
  return visibleNames(pluginsFolder()).filter((name) => isFolder(pluginRoot(name)));
}

export function isEnabled(name: Bytes): boolean {
  return !exists(`${pluginRoot(name)}/disabled`);
}

/**
 * The enabled plugins, in the order of loading and ready to load. Their syntax is not checked,
 * because that takes a bash.
 */
export function enabledPlugins(): Plugin[] {
  return installedNames().filter(isEnabled).map((name) => preparePlugin(pluginRoot(name)));
}

/** Finds a plugin by its folder's name or its `BAZP_NAME`. Throws if it is not installed. */
export function findInstalled(word: Bytes): Installed {
  const names = installedNames();
  const name = [word, folderName(word), word.replace(/\/+$/, "")].find((name) =>
    names.includes(name)
  );
  if (name === undefined) {
    throw new Error(
      withHint(`plugin '${printable(word)}' is not installed`, didYouMean(word, names)),
    );
  }
  return examine(name);
}

function examine(name: Bytes): Installed {
  const root = pluginRoot(name);
  const line = (file: string) => unlessFaulty(() => firstLine(readText(`${root}/${file}`).text));
  const method = line("method");
  return {
    name,
    root,
    enabled: isEnabled(name),
    method: method && trimEnds(method),
    origin: line("origin"),
    index: unlessFaulty(() => readIndex(root)),
  };
}

export function installedPlugins(): Installed[] {
  return installedNames().map(examine);
}
