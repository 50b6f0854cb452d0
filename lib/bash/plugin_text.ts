// The bash that loads plugins.
import type { Bytes } from "../os/bytes.ts";
import { expansionWord, hereDocument } from "./environment.ts";
import { renderLazy } from "./lazy.ts";
import {
  type AliasFile,
  describeFault,
  INDEX_KEYS,
  type KeyFile,
  type Plugin,
  type PluginFile,
  printable,
} from "./plugin.ts";
import { quote, quoteAll } from "./quote.ts";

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
  return `[[ -o emacs || -o vi ]] && \\builtin bind ${keymap ? `-m ${keymap} ` : ""}-f ${
    quote(loadPath)
  }`;
}

/** Whether expanding an environment file may read one of the variables that loading sets. */
function mayRead(variable: RegExp, { name, text }: PluginFile): boolean {
  return variable.test(name) || variable.test(text) || expansionWord(text) === undefined;
}

/** Whether an environment file adds to its variable's earlier value, as one for MANPATH does. */
export function extendsItself({ name, text }: PluginFile): boolean {
  return new RegExp(`\\$\\{?${name}\\b`).test(text);
}

function runsOwnCode({ runners, scripts }: Plugin): boolean {
  return runners.length + scripts.length > 0;
}

function mayExtendPrompt(plugin: Plugin): boolean {
  return runsOwnCode(plugin) || plugin.environments.some(({ name }) => name === "PROMPT_COMMAND");
}

/** The lists of folders to which a second load would add what they have. */
function growingLists(plugins: readonly Plugin[]): Set<Bytes> {
  const extended = plugins.flatMap(({ environments }) => environments.filter(extendsItself));
  const addsToPath = plugins.some((plugin) => runsOwnCode(plugin) || plugin.commandFolder);
  return new Set(
    [...addsToPath ? ["PATH"] : [], ...extended.map(({ name }) => name)]
      .filter((name) => /(PATH|_DIRS)$/.test(name)),
  );
}

/** Bash that runs only if plugins have loaded before, in this shell or in its parent. */
function ifAgain(command: Bytes): Bytes {
  return `[[ ! \${__baz_again-} ]] || ${command}`;
}

export interface RenderOptions {
  /** Has each step logged. */
  readonly trace?: boolean;
}

/** Bash spends its time on each command and each byte, so what nothing could notice is left out. */
class Renderer {
  readonly lines: Bytes[] = [];
  /** Command folders that are not on `PATH` yet, the latest first. */
  private waitingFolders: Bytes[] = [];
  private readonly exported = new Set<string>();
  /** The `INDEX_KEYS` whose values are known at this point. */
  private indexValues: ReadonlyMap<string, Bytes> = new Map();
  private readonly aliasNames: ReadonlySet<Bytes>;
  private readonly deferred: Bytes[] = [];

  constructor(plugins: readonly Plugin[], private readonly options: RenderOptions) {
    this.aliasNames = new Set(plugins.flatMap(({ aliases }) => aliases.map(({ name }) => name)));
    const eager = plugins.filter(({ lazy }) => lazy.length === 0);
    const last = eager.findLast(({ variables }) => variables.size > 0);
    if (eager.some(mayExtendPrompt)) {
      this.lines.push(ifAgain('__baz_prompt=("${PROMPT_COMMAND[@]}")'));
    }
    for (const plugin of plugins) {
      this.announce(plugin);
      if (plugin.lazy.length > 0) this.defer(plugin);
      else this.plugin(plugin, plugin === last);
    }
    this.extendPath();
    for (const name of growingLists(eager)) this.lines.push(ifAgain(`__baz_tidy ${name}`));
    if (eager.some(({ scripts }) => scripts.length > 0)) {
      this.lines.push('[[ ! ${__baz_scoped-} ]] || __baz_globalize "$(\\builtin local)"');
    }
  }

  private announce({ name, faults }: Plugin): void {
    this.step(`plugin ${name}`);
    const messages = faults.map((fault) => `skipped ${describeFault(fault)}`);
    for (const message of messages) this.step(message);
    if (messages.length > 0) this.lines.push(`__baz_warn ${quoteAll(messages)}`);
  }

  private defer(plugin: Plugin): void {
    const { name, lazy: commands, after } = plugin;
    const text = renderPlugins([{ ...plugin, lazy: [], faults: [] }], this.options);
    const needs = this.deferred.filter((other) => after.includes(other));
    this.step(`waits for: ${commands.join(" ")}`);
    this.extendPath();
    this.lines.push(...renderLazy({ name, commands, needs, text }));
    this.deferred.push(name);
  }

  private plugin(plugin: Plugin, isLast: boolean): void {
    const { environments, functions, aliases, runners, scripts, completions, keyFiles } = plugin;
    if (isLast || runsOwnCode(plugin) || hasReaders(plugin)) this.index(plugin);
    if (this.stage("environments", environments)) this.environments(environments);
    if (plugin.commandFolder !== undefined) {
      this.step(`commands: ${plugin.commands.join(" ")}`);
      this.waitingFolders.unshift(plugin.commandFolder);
    }
    if (this.stage("functions", functions)) functions.forEach((file) => this.function(file));
    if (this.stage("aliases", aliases)) this.aliases(aliases);
    if (runsOwnCode(plugin)) this.extendPath();
    if (this.stage("runners", runners)) this.runners(plugin);
    for (const path of scripts) {
      this.step(`source: ${path}`);
      this.lines.push(`[[ ! -f ${quote(path)} ]] || \\builtin source ${quote(path)}`);
    }
    if (mayExtendPrompt(plugin)) this.lines.push("${__baz_again:+__baz_once}");
    if (this.stage("completions", completions)) {
      this.lines.push(...completions.map((file) => `\\builtin ${renderCompletion(file)}`));
    }
    if (this.stage("keybinds", keyFiles)) {
      this.lines.push(...keyFiles.map(renderKeyFile));
    }
  }

  private step(message: Bytes): void {
    if (this.options.trace) this.lines.push(`__baz_log ${quote(printable(message))}`);
  }

  private stage(folder: string, files: readonly PluginFile[]): boolean {
    if (files.length > 0) this.step(`${folder}: ${files.map(({ name }) => name).join(" ")}`);
    return files.length > 0;
  }

  private aliases(files: readonly AliasFile[]): void {
    const words = files.filter(({ expands }) => !expands)
      .map(({ name, text }) => `${quote(name)}=${quote(text)}`);
    if (words.length > 0) this.lines.push(`\\builtin alias -- ${words.join(" ")}`);
    for (const { name, text } of files.filter(({ expands }) => expands)) {
      this.lines.push(`__baz_assign alias ${quote(name)} ${hereDocument(text)}`);
    }
  }

  /** A runner that turns aliases on or off itself keeps the last word. */
  private runners({ runners }: Plugin): void {
    const needsAliases = runners.some(({ text }) => this.namesAlias(text)) &&
      !runners.some(({ text }) => text.includes("expand_aliases"));
    const paths = quoteAll(runners.map(({ loadPath }) => loadPath));
    this.lines.push(`${needsAliases ? "__baz_aliased " : ""}__baz_run ${paths}`);
  }

  private namesAlias(text: Bytes): boolean {
    return text.split(/[ \t\n;&|()<>`]+/).some((word) => this.aliasNames.has(word));
  }

  /** Only a plugin that has a BAZP_ variable in its own text is taken to change one. */
  private index({ variables, runners, environments }: Plugin): void {
    const words = [...variables].filter(([name, value]) => this.indexValues.get(name) !== value)
      .map(([name, value]) => `${name}=${quote(value)}`);
    if (words.length > 0) this.lines.push(words.join(" "));
    this.export([...variables.keys()]);
    const mayChange = [...runners, ...environments]
      .some(({ name, text }) => /BAZP_|baz\.env/.test(name + text));
    this.indexValues = new Map(
      mayChange ? [] : [...variables].filter(([name]) => INDEX_KEYS.includes(name)),
    );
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
      if (word === undefined) this.lines.push(`__baz_assign export ${name} ${hereDocument(text)}`);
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
    const delicate = /[?*+@!]\(|\([ \t]*\)/.test(file.text) || this.namesAlias(file.text);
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
 * Needs the functions of `helpersFor`. In a function, `__baz_scoped` must be set. Published plugins
 * expect `set -e` and `set -u` to be off while they load.
 */
export function renderPlugins(plugins: readonly Plugin[], options: RenderOptions = {}): Bytes {
  return [
    "__baz_strict=${-//[^eu]}",
    "\\builtin set +eu",
    ...new Renderer(plugins, options).lines,
    '[[ ! ${__baz_strict-} ]] || \\builtin set "-$__baz_strict"',
    "\\builtin unset __baz_{strict,file,again,prompt}",
    "",
  ].join("\n");
}
