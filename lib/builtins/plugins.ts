import type { Bytes } from "../os/bytes.ts";
import { variantToWire } from "../plugins/gsh_values.ts";
import { configure, PLUGINS_SECTION } from "../plugins/settings.ts";
import type { Variant } from "../runtime/types.ts";
import type { BuiltinCommand } from "./command.ts";

export const PLUGIN_COMMANDS: readonly BuiltinCommand[] = [
  {
    names: ["plugin_conf"],
    usage: "plugin_conf(PLUGIN, OPTIONS)",
    signature: "(Plugin As String, Options As Variant)",
    help: `Sets options of a namespaced plugin.
OPTIONS is a collection. It is added to the options that the plugin has, in the context, and Null
removes them all. The plugin reads them as this.conf, from its next call on.`,
    example: [
      'plugin_conf(":ui:prompt", ["symbol": ">"])\ngsh plugin config :ui:prompt',
      "symbol=>",
    ],
    run(shell, path: Bytes, options: Variant) {
      configure(shell.context, PLUGINS_SECTION, path, variantToWire(options));
    },
  },
  {
    names: ["let"],
    usage: "let(NAME, VALUE, SECTION)",
    signature: "(Name As String, Value As Variant, Section As String)",
    help: `Stores a value in the configuration that namespaced plugins read.
A plugin finds it at this.xyz.conf[SECTION][NAME]. A collection is added to the one that is there,
and Null removes the value. With the section "plugins", this is plugin_conf.`,
    example: ['let(":ui:prompt", ["symbol": ">"], "plugins")'],
    run(shell, name: Bytes, value: Variant, section: Bytes) {
      configure(shell.context, section, name, variantToWire(value));
    },
  },
];
