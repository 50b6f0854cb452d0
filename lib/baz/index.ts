// The operations on baz plugins. Those that change a plugin take the `Manager` of `openManager`.
// For reading alone, installed.ts is much lighter.
export type { Outcome } from "../sources/manager.ts";
export type { Source } from "../sources/source.ts";
export { examine } from "./admit.ts";
export { addToBashrc, bashrcHasLoader } from "./bashrc.ts";
export { configure, setEnabled } from "./configure.ts";
export { install } from "./install.ts";
export { findInstalled, installedPlugins, installedVersion } from "./installed.ts";
export { STORE } from "./layout.ts";
export { type Manager, openManager } from "./manager.ts";
export { checkOptions, type LoadOptions, readOptions } from "./options.ts";
export { setup, unsetup } from "./setup.ts";
export { uninstall } from "./uninstall.ts";
export { rollback, update } from "./update.ts";
