// Has bash judge the syntax of plugins' files.
import { syntaxProbes } from "../bash/environment.ts";
import type { AliasFile, Plugin, PluginFile } from "../bash/plugin.ts";
import { syntaxFaults } from "../bash/syntax.ts";

function aliasProbes({ text, expands }: AliasFile): string[] {
  return expands ? syntaxProbes(text) : [];
}

/** The plugins with their files that bash cannot parse moved to the `faults`. */
export async function withSoundSyntax<P extends Plugin>(plugins: readonly P[]): Promise<P[]> {
  const causes = await syntaxFaults(
    plugins.flatMap(({ environments, aliases, functions, runners }) => [
      ...environments.flatMap(({ text }) => syntaxProbes(text)),
      ...aliases.flatMap(aliasProbes),
      ...[...functions, ...runners].map(({ text }) => text),
    ]),
  );
  return plugins.map((plugin) => {
    const faults = [...plugin.faults];
    const isSound = ({ path }: PluginFile, probes: string[]) => {
      const fails = probes.length > 0 && probes.every((probe) => causes.has(probe));
      if (fails) faults.push({ path, cause: causes.get(probes[0])! });
      return !fails;
    };
    return {
      ...plugin,
      environments: plugin.environments.filter((file) => isSound(file, syntaxProbes(file.text))),
      aliases: plugin.aliases.filter((file) => isSound(file, aliasProbes(file))),
      functions: plugin.functions.filter((file) => isSound(file, [file.text])),
      runners: plugin.runners.filter((file) => isSound(file, [file.text])),
      faults,
    };
  });
}
