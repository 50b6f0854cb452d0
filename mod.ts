/**
 * gsh for TypeScript: plugins, zx scripts and other Deno programs. Inside gsh this module is
 * called `"gsh"`. Importing it starts nothing and touches no file.
 *
 * @example
 * ```ts
 * import assert from "node:assert";
 * import { gsh } from "gsh";
 * import { $ } from "zx";
 *
 * const sorted = await gsh`For i As Integer = 3 DownTo 1 :; Print i :; Next`.pipe($`sort`);
 * assert.deepEqual(sorted.lines(), ["1", "2", "3"]);
 * ```
 *
 * @module
 */
import type { PluginManager, SysVars } from "./lib/plugins/api.ts";
import { provideModules } from "./lib/plugins/modules.ts";
import { type GshTag, gshTag } from "./lib/plugins/tag.ts";
import { BAZ, type Baz, type BazPlugin, type BazSource } from "./lib/api/baz.ts";
import * as thisModule from "./mod.ts";

export * from "./lib/plugins/api.ts";
export type { Baz, BazPlugin, BazSource, GshTag };
export { VERSION } from "./lib/version.ts";

/**
 * Runs gsh code in a new shell on the same context, and gives zx's `ProcessPromise`.
 *
 * An interpolated value is never parsed. A number stays a number, an array gives a word for each
 * element, and anything else is one string. `gsh(options)` gives a tag with zx's options.
 *
 * @example Values stay data
 * ```ts
 * import assert from "node:assert";
 * import { gsh } from "gsh";
 *
 * const name = "a b; echo $HOME";
 * assert.equal(await gsh`echo ${name}`.text(), "a b; echo $HOME\n");
 * assert.equal(await gsh`Print Len(${name}) + ${1}`.text(), "16\n");
 * ```
 *
 * @example From a zx command into gsh, with an option
 * ```ts
 * import assert from "node:assert";
 * import { gsh } from "gsh";
 * import { $ } from "zx";
 *
 * const result = await $`echo quiet`.pipe(gsh({ nothrow: true })`tr a-z A-Z; exit 3`);
 * assert.deepEqual([result.stdout, result.exitCode], ["QUIET\n", 3]);
 * ```
 */
export const gsh: GshTag = gshTag();

/**
 * The plugin manager, for a program that is not itself a plugin; a plugin has `this.xyz.pm`.
 * The plugins run in this process.
 *
 * @example
 * ```ts
 * import assert from "node:assert";
 * import { openPluginManager } from "gsh";
 *
 * const pm = await openPluginManager();
 * pm.load(":sys:plugins").enable(":ui:prompt");
 * const prompt = await pm.load<{ render(status: number): Promise<string> }>(":ui:prompt");
 * assert.match(await prompt.render(7), /\[7\]/);
 * ```
 */
export async function openPluginManager(): Promise<PluginManager> {
  const { embeddedManager } = await import("./lib/api/plugin_manager.ts");
  provideModules(thisModule);
  return embeddedManager();
}

/**
 * The variables of the context, which all the user's shells share. `GSH_CONTEXT` is honoured.
 *
 * @example
 * ```ts
 * import assert from "node:assert";
 * import { gsh, openContext } from "gsh";
 *
 * const context = await openContext();
 * context.set("ports", [80, 443]);
 * await gsh`$highest = $ports[1]`;
 * assert.equal(context.get("highest"), 443);
 * ```
 */
export async function openContext(): Promise<SysVars> {
  const { embeddedManager } = await import("./lib/api/plugin_manager.ts");
  return embeddedManager().load(":sys:vars");
}

/**
 * The operations of `gsh baz`. They rewrite the loader and run hooks as the commands do.
 *
 * @example
 * ```ts
 * import assert from "node:assert";
 * import { baz, gsh } from "gsh";
 *
 * await gsh`gsh baz new tools`;
 * assert.deepEqual(await baz.install({ local: "tools" }), ["tools"]);
 * await baz.disable("tools");
 * assert.equal((await baz.list())[0].enabled, false);
 * assert.deepEqual(await baz.uninstall("tools"), ["tools"]);
 * ```
 */
export const baz: Baz = BAZ;
