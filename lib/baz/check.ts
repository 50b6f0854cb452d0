// Finds a plugin's faults, for its author. Nothing of the plugin runs or changes.
import { describeFault, type Fault } from "../bash/plugin.ts";
import { syntaxFaults } from "../bash/syntax.ts";
import type { Bytes } from "../os/bytes.ts";
import { didYouMean, nearest, withHint } from "../syntax/suggest.ts";
import { hookFiles, HOOKS, PLUGIN_FOLDERS } from "./folders.ts";
import { isFolder, visibleNames } from "./layout.ts";
import { installedName, type PluginIndex, readIndex } from "./plugin_index.ts";
import { type FoundPlugin, readPlugin } from "./read.ts";
import { FileError, readText } from "./text.ts";
import { withSoundSyntax } from "./verify.ts";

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

async function hookFaults(folder: Bytes): Promise<Fault[]> {
  const known = HOOKS.flatMap(hookFiles);
  const texts = new Map<Bytes, Bytes>();
  const faults = visibleNames(folder).flatMap((name) => {
    const path = `${folder}/${name}`;
    if (known.includes(name)) return faultsOf(() => texts.set(path, readText(path).text));
    return [{ path, cause: withHint(`no hook has this name`, didYouMean(name, known)) }];
  });
  const causes = await syntaxFaults(texts.values());
  for (const [path, text] of texts) {
    if (causes.has(text)) faults.push({ path, cause: causes.get(text)! });
  }
  return faults;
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
    ...folderFaults(`${root}/${index.source}`),
    ...plugin.faults,
    ...await hookFaults(`${root}/${index.source}hooks`),
  ];
  return {
    faults: faults.map(describeFault),
    remarks: remarksOn(plugin, index).map(describeFault),
  };
}
