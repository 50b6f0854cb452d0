// A baz plugin as plain data, and the bash that loads it.
import type { Bytes } from "../os/bytes.ts";
import { expansionWord, hereDocument } from "./environment.ts";
import { quote, quoteAll } from "./quote.ts";

/** What every `baz.env` must set. */
export const INDEX_KEYS: readonly string[] = [
  "BAZP_NAME",
  "BAZP_LICENSE",
  "BAZP_VER",
  "BAZP_AUTHOR",
  "BAZP_SRC",
  "BAZP_METHOD",
  "BAZP_SOURCE",
  "BAZP_DESCRIPTION",
];

export interface PluginFile {
  readonly name: Bytes;
  readonly path: Bytes;
  /** Without a BOM or the CRs of CRLF. Trimmed, for an environment, an alias or a completion. */
  readonly text: Bytes;
}

/** A file that bash reads by itself. */
export interface ScriptFile extends PluginFile {
  /** `path`, or that of a clean copy if the file has a BOM or CRLF. */
  readonly loadPath: Bytes;
}

export interface KeyFile extends ScriptFile {
  /** Undefined for `all.rl`, which goes to the current keymap. */
  readonly keymap: string | undefined;
}

/** Why a file is skipped. */
export interface Fault {
  readonly path: Bytes;
  readonly cause: Bytes;
}

export interface Plugin {
  /** The name of its folder. */
  readonly name: Bytes;
  readonly root: Bytes;
  /** What its `baz.env` sets. */
  readonly variables: ReadonlyMap<string, Bytes>;
  readonly environments: readonly PluginFile[];
  /** The folder for `PATH`, if it has one. */
  readonly commandFolder: Bytes | undefined;
  readonly commands: readonly Bytes[];
  readonly functions: readonly PluginFile[];
  readonly aliases: readonly PluginFile[];
  readonly runners: readonly ScriptFile[];
  /** The name is the command's, and the text names its function. */
  readonly completions: readonly PluginFile[];
  readonly keyFiles: readonly KeyFile[];
  readonly faults: readonly Fault[];
}

/**
 * The functions that rendered plugins call. `\builtin` is everywhere because a plugin may define an
 * alias or a function of any name. Runners are sourced within a function, so that `declare` makes a
 * local variable.
 */
export const PLUGIN_HELPERS = `\
function __baz_log { \\builtin printf '[BAZ_LOAD] %s\\n' "$1" >&2; }
function __baz_warn { [[ $- != *i* ]] || \\builtin printf 'baz: %s\\n' "$@" >&2; }
function __baz_export {
  \\builtin local __baz_value
  IFS= \\builtin read -rd '' __baz_value
  \\builtin export "$1=\${__baz_value%.?}"
}
function __baz_define {
  if \\builtin shopt -q extglob; then \\builtin eval "$1"
  else \\builtin shopt -s extglob; \\builtin eval "$1"; \\builtin shopt -u extglob; fi
}
function __baz_run {
  for __baz_file; do
    \\builtin set --
    [[ ! -f $__baz_file ]] || \\builtin source "$__baz_file"
  done
}
function __baz_leave_path {
  \\builtin local __baz_rest="$PATH:" __baz_entry __baz_kept= IFS=: -
  \\builtin set -f
  for __baz_entry in $__baz_rest; do
    [[ $__baz_entry/ == "$1"/* ]] || __baz_kept+=:$__baz_entry
  done
  PATH=\${__baz_kept#:}
}`;

/** Control characters would let a file's name or an index value redraw the terminal. */
export function printable(text: Bytes): Bytes {
  return text.replace(
    /[^ -~\x80-\xff]/g,
    (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}

export function describeFault({ path, cause }: Fault): Bytes {
  return printable(`${path}: ${cause}`);
}

export function renderFunction({ name, text }: PluginFile): Bytes {
  // A leading `:` would hide the caller's `$?` from the body, so only an empty body gets one.
  const filler = /(^|\n)[ \t]*[^ \t\n#\\]|(^|\n)[ \t]*\\[^\n]/.test(text) ? "" : ":\n";
  const ending = text.endsWith("\n") && !text.endsWith("\\\n") ? "" : "\n\n";
  return `function ${name} {\n${text}${ending}${filler}}`;
}

export function renderCompletion({ name, text }: PluginFile): Bytes {
  return `complete -F ${quote(text)} -o bashdefault -o default -- ${quote(name)}`;
}

function renderKeyFile({ keymap, loadPath }: KeyFile): Bytes {
  return `  \\builtin bind ${keymap ? `-m ${keymap} ` : ""}-f ${quote(loadPath)}`;
}

/** Whether expanding an environment file may read one of the variables that loading sets. */
function mayRead(variable: RegExp, { name, text }: PluginFile): boolean {
  return variable.test(name) || variable.test(text) || expansionWord(text) === undefined;
}

/** Bash spends its time on each command and each byte, so what nothing could notice is left out. */
class Renderer {
  readonly lines: Bytes[] = [];
  /** Command folders that are not on `PATH` yet, the latest first. */
  private waitingFolders: Bytes[] = [];
  private readonly exported = new Set<string>();
  private readonly aliasNames: ReadonlySet<Bytes>;

  constructor(plugins: readonly Plugin[], private readonly stepWord: Bytes) {
    this.aliasNames = new Set(plugins.flatMap(({ aliases }) => aliases.map(({ name }) => name)));
    for (const plugin of plugins) this.plugin(plugin, plugin === plugins.at(-1));
    this.extendPath();
  }

  private plugin(plugin: Plugin, isLast: boolean): void {
    const { environments, functions, aliases, runners, completions, keyFiles, faults } = plugin;
    this.lines.push("");
    this.step(`plugin ${plugin.name}`);
    if (faults.length > 0) {
      const messages = faults.map((fault) => `skipped ${describeFault(fault)}`);
      for (const message of messages) this.step(message);
      this.lines.push(`__baz_warn ${quoteAll(messages)}`);
    }
    if (isLast || runners.length > 0 || hasReaders(plugin)) this.index(plugin);
    if (this.stage("environments", environments)) this.environments(environments);
    if (plugin.commandFolder !== undefined) {
      this.step(`commands: ${plugin.commands.join(" ")}`);
      this.waitingFolders.unshift(plugin.commandFolder);
    }
    if (this.stage("functions", functions)) functions.forEach((file) => this.function(file));
    if (this.stage("aliases", aliases)) {
      const words = aliases.map(({ name, text }) => `${quote(name)}=${quote(text)}`);
      this.lines.push(`\\builtin alias -- ${words.join(" ")}`);
    }
    if (this.stage("runners", runners)) {
      this.extendPath();
      this.lines.push(`__baz_run ${quoteAll(runners.map(({ loadPath }) => loadPath))}`);
    }
    if (this.stage("completions", completions)) {
      this.lines.push(...completions.map((file) => `\\builtin ${renderCompletion(file)}`));
    }
    if (this.stage("keybinds", keyFiles)) {
      this.lines.push("if [[ -o emacs || -o vi ]]; then", ...keyFiles.map(renderKeyFile), "fi");
    }
  }

  private step(message: Bytes): void {
    this.lines.push(`${this.stepWord} ${quote(printable(message))}`);
  }

  private stage(folder: string, files: readonly PluginFile[]): boolean {
    if (files.length > 0) this.step(`${folder}: ${files.map(({ name }) => name).join(" ")}`);
    return files.length > 0;
  }

  private index({ variables }: Plugin): void {
    const words = [...variables].map(([name, value]) => `${name}=${quote(value)}`);
    if (words.length > 0) this.lines.push(words.join(" "));
    this.export([...variables.keys()]);
  }

  private export(names: readonly string[]): void {
    const fresh = names.filter((name) => !this.exported.has(name));
    if (fresh.length > 0) this.lines.push(`\\builtin export ${fresh.join(" ")}`);
    for (const name of fresh) this.exported.add(name);
  }

  private environments(files: readonly PluginFile[]): void {
    let joinable = false;
    for (const file of files) {
      const readsPath = mayRead(/PATH/, file);
      if (readsPath) this.extendPath();
      const { name, text } = file;
      const word = expansionWord(text);
      // One `export` expands all its words before it sets any, so only constants may join it.
      const joins: boolean = joinable && !text.includes("$") && !readsPath;
      if (word === undefined) this.lines.push(`__baz_export ${name} ${hereDocument(text)}`);
      else if (joins) this.lines.push(`${this.lines.pop()} ${name}=${word}`);
      else this.lines.push(`\\builtin export ${name}=${word}`);
      joinable = word !== undefined;
    }
  }

  private extendPath(): void {
    if (this.waitingFolders.length === 0) return;
    // An empty entry at the end of PATH would stand for the current directory.
    const colon = this.exported.has("PATH") ? ":" : "${PATH:+:}";
    this.lines.push(`PATH=${quote(this.waitingFolders.join(":"))}${colon}$PATH`);
    this.export(["PATH"]);
    this.waitingFolders = [];
  }

  /**
   * A body may parse otherwise in the user's shell than it did when it was checked: with extended
   * patterns off, or with an alias expanding in it. `eval` keeps such a failure from ending the load.
   */
  private function(file: PluginFile): void {
    const delicate = /[?*+@!]\(|\([ \t]*\)/.test(file.text) ||
      file.text.split(/[ \t\n;&|()<>`]+/).some((word) => this.aliasNames.has(word));
    const definition = renderFunction(file);
    this.lines.push(delicate ? `__baz_define ${quote(definition)}` : definition);
  }
}

/** Whether the plugin's variables matter before the next plugin replaces them. */
function hasReaders({ variables, environments }: Plugin): boolean {
  return [...variables.keys()].some((name) => !INDEX_KEYS.includes(name)) ||
    environments.some((file) => mayRead(/BAZP_/, file));
}

/**
 * The bash that loads plugins, given `PLUGIN_HELPERS`. Each step starts with a line of `stepWord`
 * and a quoted message. Published plugins expect `set -e` and `set -u` to be off while they load.
 */
export function renderPlugins(plugins: readonly Plugin[], stepWord: Bytes = "#"): Bytes {
  return [
    "__baz_strict=${-//[^eu]}",
    "\\builtin set +eu",
    ...new Renderer(plugins, stepWord).lines,
    "",
    '[[ ! ${__baz_strict-} ]] || \\builtin set "-$__baz_strict"',
    "\\builtin unset __baz_strict __baz_file",
    "",
  ].join("\n");
}
