import { syntaxProbes } from "../bash/environment.ts";
import type { Plugin, PluginFile } from "../bash/plugin.ts";
import { syntaxFaults } from "../bash/syntax.ts";

/** The plugins with their files that bash cannot parse moved to the `faults`. */
export async function withSoundSyntax<P extends Plugin>(plugins: readonly P[]): Promise<P[]> {
  const causes = await syntaxFaults(plugins.flatMap(({ environments, functions, runners }) => [
    ...environments.flatMap(({ text }) => syntaxProbes(text)),
    ...[...functions, ...runners].map(({ text }) => text),
  ]));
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
      functions: plugin.functions.filter((file) => isSound(file, [file.text])),
      runners: plugin.runners.filter((file) => isSound(file, [file.text])),
      faults,
    };
  });
}
