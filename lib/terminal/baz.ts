import { describeFault, type Plugin, PLUGIN_HELPERS, renderPlugins } from "../bash/plugin.ts";
import { quote } from "../bash/quote.ts";
import { enabledPlugins } from "../baz/installed.ts";
import { exists, loaderPath } from "../baz/layout.ts";
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { findProgram } from "../os/programs.ts";
import { bindings } from "../builtins/editing/bindings.ts";
import type { Shell } from "../shell/shell.ts";
import { STARTS_STATEMENT } from "../syntax/keywords.ts";
import { askBash, bashCommand, bashScript } from "./bash_calls.ts";
import { loadEnvironment } from "./baz_environment.ts";

/** One command of plain words, which gsh reads as bash does. */
const PLAIN_COMMAND = /^([\w./-]+)(?: +[\w./~=:,+@%*-]+)*$/;

const LIST_COMMANDS = "builtin printf '\\0'; builtin compgen -a -A function";

/** bash would run a program, where gsh might see a keyword or a command of its own. */
function meansTheSame(shell: Shell, command: Bytes): boolean {
  if (["cd", "exit", "jobs", "fg", "bg"].includes(command)) return true;
  const isOurs = STARTS_STATEMENT.has(lowerCase(command)) || shell.findCommand(command);
  return !isOurs && findProgram(command) !== undefined;
}

/** The user's baz plugins, as far as they make sense outside bash. */
export class BazPlugins {
  #plugins: readonly Plugin[] = [];
  /** The functions, and the aliases that only bash understands. */
  readonly #commandNames = new Set<Bytes>();
  #loadedNames: ReadonlySet<Bytes> | undefined;

  load(shell: Shell): void {
    const plugins = this.#plugins = enabledPlugins();
    if (plugins.length === 0) return;
    for (const { faults, functions, keyFiles } of plugins) {
      for (const fault of faults) shell.warn(`baz: skipped ${describeFault(fault)}`);
      for (const { name } of functions) this.#commandNames.add(name);
      for (const { keymap = "", loadPath } of keyFiles) {
        bindings.push({ kind: "file", keymap, path: loadPath });
      }
    }
    loadEnvironment(shell, plugins);
    this.#defineAliases(shell);
    shell.commandFinders.push((name) =>
      this.#defines(name) ? bashCommand(shell, this.#loading(), name) : undefined
    );
  }

  #defines(name: Bytes): boolean {
    if (this.#commandNames.has(name)) return true;
    const isTaken = STARTS_STATEMENT.has(lowerCase(name)) || findProgram(name) !== undefined;
    return !isTaken && this.#fromRunners.has(name);
  }

  get commandNames(): Bytes[] {
    return [...this.#commandNames, ...this.#fromRunners];
  }

  /** Only running them tells what runners define, so that waits until a command is not found. */
  get #fromRunners(): ReadonlySet<Bytes> {
    if (this.#plugins.every(({ runners }) => runners.length === 0)) return new Set();
    return this.#loadedNames ??= new Set(
      askBash([...bashScript("call"), this.#loading(), "/dev/null", LIST_COMMANDS]).join("")
        .split("\n").filter((name) => /^[^_]/.test(name) && name !== "command_not_found_handle"),
    );
  }

  /** The bash that loads the plugins if one of them completes this command, and else "". */
  loadingFor(command: Bytes): Bytes {
    const completes = ({ completions }: Plugin) => completions.some(({ name }) => name === command);
    return this.#plugins.some(completes) ? this.#loading() : "";
  }

  /** The loader leaves out files with syntax errors. Without it, one spoils its own plugin. */
  #loading(): Bytes {
    if (exists(loaderPath())) return `BAZ_LOADER_ENABLED=true source ${quote(loaderPath())}`;
    const each = this.#plugins.map((plugin) => `eval ${quote(renderPlugins([plugin]))}`);
    return [PLUGIN_HELPERS, ...each].join("\n");
  }

  #defineAliases(shell: Shell): void {
    const all = this.#plugins.flatMap(({ aliases }) => aliases);
    const texts = new Map(all.map(({ name, text }) => [name, text]));
    // A hundred aliases may all start with `git`.
    const verdicts = new Map<Bytes, boolean>();
    const isNative = (name: Bytes, text: Bytes) => {
      const first = PLAIN_COMMAND.exec(text)?.[1];
      if (first === undefined || this.#commandNames.has(name)) return false;
      if (first !== name && (texts.has(first) || this.#commandNames.has(first))) return false;
      if (!verdicts.has(first)) verdicts.set(first, meansTheSame(shell, first));
      return verdicts.get(first);
    };
    // An alias of the profile, such as `la`, would hide a function of that name.
    for (const name of this.#commandNames) shell.aliases.delete(name);
    const native = new Map([...texts].filter(([name, text]) => isNative(name, text)));
    for (const [name, text] of texts) {
      if (native.has(name)) shell.aliases.define(name, text);
      else {
        shell.aliases.delete(name);
        this.#commandNames.add(name);
      }
    }
  }
}
