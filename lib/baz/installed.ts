// The installed plugins. This module is light and synchronous, for the shell and for completion.
import { printable } from "../bash/plugin.ts";
import type { Bytes } from "../os/bytes.ts";
import { didYouMean, withHint } from "../syntax/suggest.ts";
import { installedNames, pluginRoot } from "./layout.ts";
import { type PluginIndex, readIndex, versionOf } from "./plugin_index.ts";
import { type FoundPlugin, preparePlugin } from "./read.ts";
import { unlessFaulty } from "../sources/text.ts";
import { exists } from "../sources/paths.ts";
import { folderName } from "./scripts.ts";
import { type Origin, readOrigin } from "../sources/origin.ts";
import { type LoadOptions, NO_OPTIONS, readOptions } from "./options.ts";
import { inLoadOrder } from "./order.ts";

export interface Installed extends Origin {
  readonly name: Bytes;
  readonly root: Bytes;
  readonly enabled: boolean;
  /** Undefined if it cannot be read. */
  readonly index: PluginIndex | undefined;
  readonly options: LoadOptions;
}

export function isEnabled(name: Bytes): boolean {
  return !exists(`${pluginRoot(name)}/disabled`);
}

/**
 * The enabled plugins, in the order of loading and ready to load. Their syntax is not checked,
 * because that takes a bash.
 */
export function enabledPlugins(): FoundPlugin[] {
  return inLoadOrder(installedNames().filter(isEnabled).map(pluginRoot).map(preparePlugin));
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
  return {
    name,
    root,
    enabled: isEnabled(name),
    ...readOrigin(root),
    index: unlessFaulty(() => readIndex(root)),
    options: unlessFaulty(() => readOptions(root)) ?? NO_OPTIONS,
  };
}

/** Undefined if the plugin in that folder cannot be read. */
export function installedVersion(root: Bytes): Bytes | undefined {
  return unlessFaulty(() => versionOf(readIndex(root)));
}

export function installedPlugins(): Installed[] {
  return installedNames().map(examine);
}
