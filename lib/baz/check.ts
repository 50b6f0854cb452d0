// Finds a plugin's faults, for its author. Nothing of the plugin runs or changes.
import { describeFault, type Fault } from "../bash/plugin.ts";
import { syntaxFaults } from "../bash/syntax.ts";
import type { Bytes } from "../os/bytes.ts";
import { didYouMean, nearest, withHint } from "../syntax/suggest.ts";
import { hookFiles, HOOKS, PLUGIN_FOLDERS } from "./folders.ts";
import { installedName, type PluginIndex, readIndex } from "./plugin_index.ts";
import { type FoundPlugin, hasEscapes, readPlugin } from "./read.ts";
import { FileError, readText } from "../sources/text.ts";
import { withSoundSyntax } from "./verify.ts";
import { isFolder, visibleNames } from "../sources/paths.ts";

export interface Findings {
  /** What keeps the plugin from installing, or a file of it from working. */
  readonly faults: readonly Bytes[];
  /** What works, but perhaps not as meant. */
  readonly remarks: readonly Bytes[];
}

function faultsOf(attempt: () => unknown): Fault[] {
  try {
    attempt();
    return [];
  } catch (error) {
    if (error instanceof FileError) return [error];
    throw error;
  }
}

async function scriptFaults(paths: readonly Bytes[]): Promise<Fault[]> {
  const texts = new Map<Bytes, Bytes>();
  const faults = paths.flatMap((path) => faultsOf(() => texts.set(path, readText(path).text)));
  const causes = await syntaxFaults(texts.values());
  for (const [path, text] of texts) {
    if (causes.has(text)) faults.push({ path, cause: causes.get(text)! });
  }
  return faults;
}

async function hookFaults(folder: Bytes): Promise<Fault[]> {
  const [known, names] = [HOOKS.flatMap(hookFiles), visibleNames(folder)];
  const pathOf = (name: Bytes) => `${folder}/${name}`;
  return [
    ...names.filter((name) => !known.includes(name)).map((name) => ({
      path: pathOf(name),
      cause: withHint(`no hook has this name`, didYouMean(name, known)),
    })),
    ...await scriptFaults(names.filter((name) => known.includes(name)).map(pathOf)),
  ];
}

/** A plugin may keep folders of its own, so only those that look like a slip are faults. */
function folderFaults(source: Bytes): Fault[] {
  if (!isFolder(source)) return [{ path: source, cause: "BAZP_SRC names no folder" }];
  return visibleNames(source).flatMap((name) => {
    const meant = PLUGIN_FOLDERS.includes(name) ? undefined : nearest(name, PLUGIN_FOLDERS);
    return meant
      ? [{ path: source + name, cause: `baz does not read it (did you mean '${meant}'?)` }]
      : [];
  });
}

function remarksOn(plugin: FoundPlugin, index: PluginIndex): Fault[] {
  const definers = [...plugin.functions, ...plugin.runners];
  return [
    ...index.remarks.map((cause) => ({ path: index.path, cause })),
    ...plugin.aliases.filter(hasEscapes).map(({ path }) => ({
      path,
      cause: "its backslashes stay, where baz's compiled loader drops those before $, ` and \\",
    })),
    ...plugin.completions
      .filter(({ text }) =>
        !definers.some((file) => file.name === text || file.text.includes(text))
      )
      .map(({ path, text }) => ({
        path,
        cause: `the plugin does not define the function ${text}`,
      })),
  ];
}

export async function checkPlugin(root: Bytes): Promise<Findings> {
  const unreadable = faultsOf(() => readIndex(root));
  if (unreadable.length > 0) return { faults: unreadable.map(describeFault), remarks: [] };
  const index = readIndex(root);
  const [plugin] = await withSoundSyntax([readPlugin(root)]);
  const faults = [
    ...faultsOf(() => installedName(index)),
    ...index.isPlain ? [] : folderFaults(`${root}/${index.source}`),
    ...plugin.faults,
    ...await scriptFaults(plugin.scripts.filter((path) => path.startsWith(`${root}/`))),
    ...index.isPlain ? [] : await hookFaults(`${root}/${index.source}hooks`),
  ];
  return {
    faults: faults.map(describeFault),
    remarks: remarksOn(plugin, index).map(describeFault),
  };
}
