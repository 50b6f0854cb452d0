import { makeFolders, remove, replaceFile } from "../os/files.ts";
import { bashrcHasLoader, bashrcPath, removeFromBashrc } from "./bashrc.ts";
import { configFolder, loaderPath, pluginsFolder, STORE } from "./layout.ts";
import { writeLoader } from "./loader_file.ts";
import { type Manager, requireConsent } from "./manager.ts";
import { exists } from "../sources/paths.ts";
import { compiledLoaderPath } from "./takeover.ts";

const DEFAULT_FILES: Readonly<Record<string, string>> = {
  "config.env": `# Settings of baz, in bash. The same variable in the environment wins.

# true: leave a plugin's index out of the question before installing it.
export BAZP_NO_ASKCHECK=false

# true: install and uninstall without asking.
export BAZP_NO_ASKINST=false

# true: update one plugin at a time.
export BAZP_SINGLETHREAD=false

# A plugin is refused if a key of its baz.env matches a regular expression in BLACKLIST_<key>.
export BLACKLIST_BAZP_NAME=('-unstable$' '-dangerous$')
`,
  "preload.env": `# baz reads this bash before config.env.

# true: print only results, warnings and errors.
export BAZP_NO_LOG=false
`,
};

/** Writes the loader, and the settings files that are missing. */
export async function setup(): Promise<void> {
  makeFolders(configFolder());
  for (const [name, text] of Object.entries(DEFAULT_FILES)) {
    if (!exists(`${configFolder()}/${name}`)) replaceFile(`${configFolder()}/${name}`, text);
  }
  await writeLoader();
}

/** Asks, and removes the loader and its lines in ~/.bashrc. Plugins and settings stay. */
export async function unsetup(manager: Manager): Promise<void> {
  const { dialog } = manager;
  await requireConsent(manager, [], `Remove the loader, and its lines from ${bashrcPath()}?`);
  if (await removeFromBashrc()) dialog.log(`Removed the loader's lines from ${bashrcPath()}`);
  if (bashrcHasLoader()) {
    dialog.warn(`${bashrcPath()} still names the loader, in a line of your own`);
  }
  using _store = await STORE.lock();
  for (const path of [loaderPath(), compiledLoaderPath()]) remove(path);
  dialog.log(`Removed the loader. Plugins stay in ${pluginsFolder()}`);
}
