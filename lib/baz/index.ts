// The operations on baz plugins. Those that change a plugin take the `Manager` of `openManager`.
// For reading alone, installed.ts is much lighter.
export { addToBashrc, bashrcHasLoader, removeFromBashrc } from "./bashrc.ts";
export { setEnabled } from "./enable.ts";
export { Repository } from "./git.ts";
export { install } from "./install.ts";
export { enabledPlugins, findInstalled, type Installed, installedPlugins } from "./installed.ts";
export { refreshLoader, writeLoader } from "./loader_file.ts";
export { type Dialog, type Manager, openManager, type Outcome, SILENT } from "./manager.ts";
export { setup, unsetup } from "./setup.ts";
export type { Source } from "./fetch.ts";
export { uninstall } from "./uninstall.ts";
export { rollback, update, type UpdateRequest } from "./update.ts";
