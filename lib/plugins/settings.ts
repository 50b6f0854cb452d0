import type { Context } from "../context/context.ts";
import type { Bytes } from "../os/bytes.ts";
import { GbError } from "../runtime/errors.ts";
import { didYouMean, withHint } from "../syntax/suggest.ts";
import { installedPlugins, mainFile } from "./folders.ts";
import { isVirtual, pluginPath } from "./path.ts";
import { SYS_PLUGINS } from "./protocol.ts";
import { isWireMap, type Wire, type WireMap } from "./wire.ts";

/** The context's settings: `true` for each enabled plugin, and a `WireMap` for each section. */
const ENABLED = "plugins.enabled";
const CONFIGURATION = "plugins.configuration";

/** The section of the configuration that holds each plugin's options under its path. */
export const PLUGINS_SECTION = "plugins";

/** Every plugin that exists, the virtual ones too. */
export function allPlugins(): string[] {
  return [...installedPlugins(), ...Object.keys(SYS_PLUGINS)].sort();
}

/** Throws unless there is such a plugin. */
export function checkExists(path: string): void {
  if (!isVirtual(pluginPath(path))) mainFile(path);
  else if (!Object.hasOwn(SYS_PLUGINS, path)) {
    const suggestion = didYouMean(path, Object.keys(SYS_PLUGINS));
    throw new GbError(
      withHint(`there is no plugin ${path}, and only the shell makes :sys: ones`, suggestion),
    );
  }
}

export function isEnabled(context: Context, path: string): boolean {
  return Object.hasOwn(SYS_PLUGINS, path) || context.settings.get(ENABLED, path) === true;
}

/** Throws unless the plugin may be loaded. */
export function checkEnabled(context: Context, path: string): void {
  if (isEnabled(context, path)) return;
  checkExists(path);
  throw new GbError(`plugin ${path} is not enabled: run 'gsh plugin enable ${path}'`);
}

export function enabledPlugins(context: Context): string[] {
  return [...context.settings.all(ENABLED).keys(), ...Object.keys(SYS_PLUGINS)].sort();
}

/** A plugin whose files are gone can still be disabled. */
export function setEnabled(context: Context, path: string, enabled: boolean): void {
  if (enabled || !isEnabled(context, path)) checkExists(path);
  if (isVirtual(path)) {
    if (!enabled) throw new GbError(`plugin ${path} is part of the shell and cannot be disabled`);
  } else if (enabled) context.settings.set(ENABLED, path, true);
  else context.settings.delete(ENABLED, path);
}

/** All sections by name. That of the plugins is always there. */
export function configuration(context: Context): WireMap {
  const sections = context.settings.all<WireMap>(CONFIGURATION);
  return ["map", [...new Map([[PLUGINS_SECTION, ["map", []] as WireMap], ...sections])]];
}

export function optionsOf(context: Context, path: string): WireMap[1] {
  const section = context.settings.get<WireMap>(CONFIGURATION, PLUGINS_SECTION);
  const options = new Map(section?.[1]).get(path);
  return isWireMap(options) ? options[1] : [];
}

/** Collections add up, and a Null removes its key. */
function merge(old: Wire | undefined, changes: WireMap): WireMap {
  const entries = new Map([...isWireMap(old) ? old[1] : [], ...changes[1]]);
  return ["map", [...entries].filter(([, value]) => value !== null)];
}

/** Stores a value in a section. A collection is added to the one that is there. */
export function configure(context: Context, section: Bytes, name: Bytes, value: Wire): void {
  if (section === PLUGINS_SECTION) {
    pluginPath(name);
    if (value !== null && !isWireMap(value)) {
      throw new GbError(`the options of ${name} must be a collection, such as ["word": "hi"]`);
    }
  }
  context.settings.update<WireMap>(CONFIGURATION, section, (old) => {
    const merged = isWireMap(value) ? merge(new Map(old?.[1]).get(name), value) : value;
    return merge(old, ["map", [[name, merged]]]);
  });
}
