import {
  type ArgumentSpec,
  type Call,
  type CommandSpec,
  FORCE_OPTION,
  type OptionSpec,
  YES_OPTION,
} from "../spec.ts";

const changing = () => import("./changes.ts");
const reporting = () => import("./reports.ts");

/** Completes with the installed plugins: all, or those that are enabled or not. */
function pluginNames(enabled?: boolean): ArgumentSpec {
  return {
    name: "NAME",
    many: true,
    async complete() {
      const { installedPlugins } = await import("../../baz/installed.ts");
      return installedPlugins().filter((plugin) => plugin.enabled === (enabled ?? plugin.enabled))
        .map(({ name }) => name);
    },
  };
}

const FOLDERS: ArgumentSpec = { name: "DIR", many: true, complete: "folder" };
const URLS: ArgumentSpec = { name: "URL[#REF]", many: true };

const LOAD_OPTIONS: readonly OptionSpec[] = [
  { name: "use", value: "GLOB", many: true, summary: "Source the files that match" },
  {
    name: "after",
    value: "NAME",
    many: true,
    complete: pluginNames().complete,
    summary: "Load after that plugin",
  },
  { name: "lazy", value: "CMD,...", many: true, summary: "Load at the first use of a command" },
];

const INSTALL: CommandSpec = {
  name: "install",
  summary: "Install plugins",
  details:
    `A SOURCE is a folder, a git URL or OWNER/REPO on GitHub. Without a baz.env, its bin/ goes
on PATH and the first of these is sourced: NAME.plugin.bash, *.plugin.bash, NAME.bash,
NAME.plugin.sh, NAME.sh, init.bash.`,
  arguments: [{ name: "SOURCE", many: true, complete: "folder" }],
  options: [YES_OPTION, ...LOAD_OPTIONS],
  run: async (call) => (await changing()).installAny(INSTALL, call),
  commands: [{
    name: "local",
    summary: "Install copies of folders",
    arguments: [FOLDERS],
    options: [YES_OPTION, ...LOAD_OPTIONS],
    run: async (call) => (await changing()).install("local", call),
  }, {
    name: "git",
    summary: "Install clones of git repositories",
    details: "#REF pins a plugin to a tag or a commit, or makes it follow a branch.",
    arguments: [URLS],
    options: [YES_OPTION, ...LOAD_OPTIONS],
    run: async (call) => (await changing()).install("git", call),
  }],
};

const INFO: CommandSpec = {
  name: "info",
  summary: "Describe plugins, and run nothing of them",
  commands: [{
    name: "exist",
    summary: "Describe installed plugins",
    arguments: [pluginNames()],
    run: async (call) => (await reporting()).info("exist", call),
  }, {
    name: "local",
    summary: "Describe the plugins in folders",
    arguments: [FOLDERS],
    run: async (call) => (await reporting()).info("local", call),
  }, {
    name: "git",
    summary: "Describe the plugins in git repositories",
    arguments: [URLS],
    run: async (call) => (await reporting()).info("git", call),
  }],
};

/** What the loader and the completion scripts call. */
const HELPERS: readonly CommandSpec[] = [{
  name: "refresh",
  summary: "Rewrite the loader",
  hidden: true,
  run: async () => (await import("../../baz/loader_file.ts")).writeLoader(),
}, {
  name: "trace",
  summary: "Print bash that loads the plugins and logs each step",
  hidden: true,
  run: async () => (await import("../generate/action.ts")).printTrace(),
}, {
  name: "render",
  summary: "Print the bash that loads a plugin's folder",
  hidden: true,
  arguments: [{ name: "DIR" }],
  options: [{ name: "trace", summary: "Have it log each step" }],
  run: async (call) => (await import("../generate/action.ts")).renderFolder(call),
}, {
  name: "names",
  summary: "Print the names that complete an argument or an option",
  hidden: true,
  arguments: [{ name: "COMMAND" }, { name: "VALUE" }],
  run: async (call) => (await import("../completions/names.ts")).printNames(call),
}];

const version = async (call: Call) => (await reporting()).version(call);

export const BAZ_COMMAND: CommandSpec = {
  name: "baz",
  summary: "Manage plugins for bash (also through a link to gsh named baz)",
  details: `In a bash that has sourced the loader, baz_loader loads the enabled plugins again, and
baz_load_plugin_low DIR loads any plugin's folder. Settings are in ~/.config/baz/config.env.`,
  options: [{ name: "version", short: "v", summary: "Print the version" }],
  run: version,
  commands: [
    {
      name: "setup",
      summary: "Write the loader, and print its lines for ~/.bashrc",
      options: [{ name: "bashrc", summary: "Add the lines to ~/.bashrc, once" }],
      run: async (call) => (await changing()).setup(call),
    },
    {
      name: "unsetup",
      summary: "Remove the loader and its lines in ~/.bashrc, but no plugin",
      options: [YES_OPTION],
      run: async (call) => (await changing()).unsetup(call),
    },
    INSTALL,
    {
      name: "uninstall",
      summary: "Remove plugins",
      arguments: [pluginNames()],
      options: [YES_OPTION, { name: "skip-hooks", summary: "Run no pre-uninstall hook" }],
      run: async (call) => (await changing()).uninstall(call),
    },
    {
      name: "list",
      summary: "List the installed plugins",
      options: [{ name: "json", summary: "Print JSON" }],
      run: async (call) => (await reporting()).list(call),
    },
    {
      name: "update",
      summary: "Update plugins whose source has another version; by default, all",
      details: "NAME#REF moves a git plugin's pin, and NAME# takes it away.",
      arguments: [{ ...pluginNames(), optional: true }],
      options: [FORCE_OPTION, { ...YES_OPTION, summary: "Has no effect, since update never asks" }],
      run: async (call) => (await changing()).update(call),
    },
    {
      name: "rollback",
      summary: "Undo the last update of plugins",
      arguments: [pluginNames()],
      options: [{ ...YES_OPTION, summary: "Has no effect, since rollback never asks" }],
      run: async (call) => (await changing()).rollback(call),
    },
    INFO,
    {
      name: "enable",
      summary: "Have new shells load plugins",
      arguments: [pluginNames(false)],
      run: async (call) => (await changing()).setEnabled(true, call),
    },
    {
      name: "disable",
      summary: "Keep plugins installed, but not loaded",
      arguments: [pluginNames(true)],
      run: async (call) => (await changing()).setEnabled(false, call),
    },
    {
      name: "configure",
      summary: "Change what a plugin sources, and when it loads",
      details: "Each option replaces its earlier values, and an empty value takes them away.",
      arguments: [{ ...pluginNames(), many: false }],
      options: LOAD_OPTIONS,
      run: async (call) => (await changing()).configure(call),
    },
    {
      name: "new",
      summary: "Make a folder with a new plugin",
      arguments: [{ name: "NAME" }],
      run: async (call) => (await changing()).create(call),
    },
    {
      name: "check",
      summary: "Report the faults of the plugins in folders",
      arguments: [FOLDERS],
      run: async (call) => (await reporting()).check(call),
    },
    {
      name: "doctor",
      summary: "Report broken plugins, names that two define, and what each costs at start",
      run: async (call) => (await reporting()).doctor(call),
    },
    {
      name: "upgrade",
      summary: "Rewrite the loader for this gsh",
      run: async (call) => (await changing()).upgrade(call),
    },
    { name: "version", summary: "Print the version", run: version },
    ...HELPERS,
  ],
};
