import {
  type ArgumentSpec,
  type Call,
  type CommandSpec,
  FORCE_OPTION,
  YES_OPTION,
} from "../spec.ts";

type Actions = typeof import("./action.ts");

function action(name: keyof Actions): (call: Call) => Promise<number | void> {
  return async (call) => (await import("./action.ts"))[name](call);
}

function change(name: keyof typeof import("./changes.ts")): CommandSpec["run"] {
  return async (call) => (await import("./changes.ts"))[name](call);
}

const NEVER_ASKS = { ...YES_OPTION, summary: "Has no effect, since nothing is asked" };

const PLUGIN: ArgumentSpec = {
  name: "PLUGIN",
  complete: async () => (await import("../../plugins/settings.ts")).allPlugins(),
};

const TARGET: ArgumentSpec = { name: "METHOD" };
const WORDS: ArgumentSpec = { name: "ARG", optional: true, many: true, complete: "file" };

export const PLUGIN_COMMAND: CommandSpec = {
  name: "plugin",
  summary: "Manage and call namespaced TypeScript plugins",
  details: `A PLUGIN is :NAMESPACE:NAME, and lives in ~/vars/plugins/NAMESPACE/NAME/main.ts.
The namespaces are sys, core, ui, vfs, fsrules and misc.`,
  commands: [
    {
      name: "list",
      summary: "List the plugins, and say which are enabled",
      options: [{ name: "json", summary: "Print JSON" }],
      run: action("list"),
    },
    {
      name: "info",
      summary: "Show a plugin's attributes, methods, data and options",
      arguments: [PLUGIN],
      run: action("info"),
    },
    {
      name: "install",
      summary: "Install and enable plugins",
      details: "A SOURCE is a folder, or a git URL or OWNER/REPO on GitHub with an optional #REF.",
      arguments: [{ name: "SOURCE", many: true, complete: "folder" }],
      options: [NEVER_ASKS],
      run: change("install"),
    },
    {
      name: "update",
      summary: "Update plugins whose source has changed; by default, all",
      details: "PLUGIN#REF moves a git plugin's pin, and PLUGIN# takes it away.",
      arguments: [{ ...PLUGIN, many: true, optional: true }],
      options: [FORCE_OPTION, NEVER_ASKS],
      run: change("update"),
    },
    {
      name: "rollback",
      summary: "Undo the last update of plugins",
      arguments: [{ ...PLUGIN, many: true }],
      options: [NEVER_ASKS],
      run: change("rollback"),
    },
    {
      name: "uninstall",
      summary: "Remove plugins, keeping a copy of any that was edited",
      arguments: [{ ...PLUGIN, many: true }],
      options: [NEVER_ASKS],
      run: change("uninstall"),
    },
    {
      name: "enable",
      summary: "Allow plugins to be loaded",
      arguments: [{ ...PLUGIN, many: true }],
      run: action("enable"),
    },
    {
      name: "disable",
      summary: "Keep plugins from being loaded",
      arguments: [{ ...PLUGIN, many: true }],
      run: action("disable"),
    },
    {
      name: "config",
      summary: "Show or set a plugin's options",
      details:
        `A SETTING is KEY=VALUE, or KEY to print one value. A VALUE that is JSON (true, 3, ["a"],
"3") has that type, and any other is text.`,
      arguments: [PLUGIN, { name: "SETTING", optional: true, many: true }],
      options: [{ name: "unset", value: "KEY", many: true, summary: "Remove an option" }],
      run: action("config"),
    },
    {
      name: "new",
      summary: "Make and enable a plugin, with types for editors",
      details: "A PLUGIN without a namespace goes into misc.",
      arguments: [{ name: "PLUGIN" }],
      run: action("create"),
    },
    {
      name: "call",
      summary: "Call a method and print its result",
      details: "A METHOD is :NAMESPACE:NAME:METHOD, or the name of a sub.",
      arguments: [TARGET, WORDS],
      passThrough: true,
      run: async ({ args }) => (await import("./call.ts")).callTarget(args),
    },
    {
      name: "complete",
      summary: "Print bash code that sets COMPREPLY",
      hidden: true,
      arguments: [TARGET, { name: "LINE" }, { name: "REPLACED" }],
      passThrough: true,
      run: action("complete"),
    },
    {
      name: "key",
      summary: "Print bash code that sets the text before and after the cursor",
      hidden: true,
      arguments: [TARGET, { name: "BEFORE" }, { name: "AFTER" }],
      passThrough: true,
      run: action("key"),
    },
  ],
};
