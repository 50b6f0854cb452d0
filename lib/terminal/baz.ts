// Loads the user's baz plugins into the bash state.
import { BAZ_VERSION, renderSinglePlugin } from "../bash/loader.ts";
import { describeFault, type Plugin } from "../bash/plugin.ts";
import { quote } from "../bash/quote.ts";
import { elementsOf } from "../bash/state/declarations.ts";
import { type BashState, PROMPT_MARK } from "../bash/state/state.ts";
import { enabledPlugins } from "../baz/installed.ts";
import { loaderPath } from "../baz/layout.ts";
import type { Bytes } from "../os/bytes.ts";
import { terminalModes } from "../os/terminal.ts";
import type { Shell } from "../shell/shell.ts";
import { exists } from "../sources/paths.ts";
import type { Theme } from "./bash_hooks.ts";
import { PluginCache } from "./baz_cache.ts";

/** The loader leaves out files with syntax errors. Without it, one spoils its own plugin. */
function loading(plugins: readonly Plugin[]): Bytes {
  if (exists(loaderPath())) return `BAZ_LOADER_ENABLED=true source ${quote(loaderPath())}`;
  const each = plugins.map((plugin) => `builtin eval ${quote(renderSinglePlugin(plugin))}`);
  return [`export BAZ_LOADER_VERSION=${BAZ_VERSION}`, ...each].join("\n");
}

function loadInBash(
  { bash, warn }: Pick<Shell, "bash" | "warn">,
  plugins: readonly Plugin[],
  cache: PluginCache,
): void {
  // A plugin that looks for a terminal gets one.
  const output = /-t ["']?1/.test(cache.codeRunAtLoad) ? "" : ">/dev/null";
  const code = `{ ${loading(plugins)}\n} ${output}`;
  const modes = String(terminalModes(0));
  const { status, report } = bash.run(
    { code, setUp: "gsh__watch_keys", interactive: true, status: 0 },
    { startingUp: true },
  );
  if (!report) return warn(`baz: a plugin has ended bash with status ${status}, so none is loaded`);
  if (String(terminalModes(0)) === modes) cache.keep(report);
  bash.adopt(report);
}

function themeOf(earlier: BashState, state: BashState): Theme | undefined {
  const valuesOf = ({ variables }: BashState, name: Bytes) =>
    elementsOf(variables.get(name)?.value);
  const [prompt = PROMPT_MARK] = valuesOf(state, "PS1");
  const hooks = valuesOf(state, "PROMPT_COMMAND").map((hook) =>
    hook.replace(/^[;\s]+|[;\s]+$/g, "")
  )
    .filter((hook) => hook !== "" && !valuesOf(earlier, "PROMPT_COMMAND").includes(hook));
  return hooks.length > 0 || prompt !== PROMPT_MARK ? { prompt, hooks } : undefined;
}

/** Gives what they have made of the prompt, if anything. */
export function loadBazPlugins(shell: Shell): Theme | undefined {
  const plugins = enabledPlugins();
  if (plugins.length === 0) return undefined;
  const { bash } = shell;
  const earlier = bash.state;
  const cache = new PluginCache(plugins, earlier);
  const kept = cache.read();
  // The loader tells of faults itself.
  if (kept) {
    for (const fault of plugins.flatMap(({ faults }) => faults)) {
      shell.warn(`baz: skipped ${describeFault(fault)}`);
    }
    bash.adopt(kept);
  } else loadInBash({ bash, warn: (message) => shell.warn(message) }, plugins, cache);
  return themeOf(earlier, bash.state);
}
