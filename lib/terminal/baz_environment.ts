// The variables that baz plugins export, and their commands on `PATH`.
import { BAZ_VERSION } from "../bash/loader.ts";
import { type Plugin, PLUGIN_HELPERS, renderPlugins } from "../bash/plugin.ts";
import { quote } from "../bash/quote.ts";
import { dataFolder } from "../baz/layout.ts";
import type { Bytes } from "../os/bytes.ts";
import { allEnv } from "../os/environment.ts";
import type { Shell } from "../shell/shell.ts";
import { callBash, changeEnvironment } from "./bash_calls.ts";

/** `$NAME`, `${NAME}`, or else the start of something that only bash can expand. */
const EXPANSION = /\$([A-Za-z_]\w*)|\$\{([A-Za-z_]\w*)\}|[$`\\]/g;

/** A name that is not in the environment may be one of bash's own, such as `HOSTNAME`. */
function expand(text: Bytes, environment: ReadonlyMap<Bytes, Bytes>): Bytes | undefined {
  let isPlain = true;
  const expanded = text.replace(EXPANSION, (_, bare = "", braced = "") => {
    const value = environment.get(bare + braced);
    isPlain &&= value !== undefined;
    return value ?? "";
  });
  return isPlain ? expanded : undefined;
}

/** The environment after loading, unless working it out takes a bash. */
function plainEnvironment(plugins: readonly Plugin[]): Map<Bytes, Bytes> | undefined {
  const environment = new Map(allEnv()).set("BAZ_LOADER_VERSION", BAZ_VERSION);
  const folders = environment.get("PATH")?.split(":");
  if (!folders) return undefined;
  const ours = `${dataFolder()}/`;
  environment.set("PATH", folders.filter((folder) => !`${folder}/`.startsWith(ours)).join(":"));
  for (const { variables, environments, commandFolder } of plugins) {
    for (const [name, value] of variables) environment.set(name, value);
    for (const { name, text } of environments) {
      const value = expand(text, environment);
      if (value === undefined) return undefined;
      environment.set(name, value);
    }
    const path = environment.get("PATH");
    if (commandFolder) environment.set("PATH", path ? `${commandFolder}:${path}` : commandFolder);
  }
  return environment;
}

function renderEnvironment(plugins: readonly Plugin[]): Bytes {
  const nothingElse = { functions: [], aliases: [], runners: [], completions: [], keyFiles: [] };
  return [
    PLUGIN_HELPERS,
    `export BAZ_LOADER_VERSION=${BAZ_VERSION}`,
    `__baz_leave_path ${quote(dataFolder())}`,
    renderPlugins(plugins.map((plugin) => ({ ...plugin, ...nothingElse }))),
  ].join("\n");
}

/** Starting bash would be a tenth of the time to the first prompt, and most plugins do without. */
export function loadEnvironment(shell: Shell, plugins: readonly Plugin[]): void {
  const environment = plainEnvironment(plugins);
  if (environment) changeEnvironment(allEnv(), environment);
  else callBash("", renderEnvironment(plugins), (argv) => shell.executor.runProgram(argv));
}
