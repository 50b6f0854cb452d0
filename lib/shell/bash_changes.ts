// What follows in gsh when a call has changed the bash state.
import type { KeyChange } from "../bash/state/keys.ts";
import type { BashState } from "../bash/state/state.ts";
import { BASH_TARGET, bindings } from "../builtins/editing/bindings.ts";
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { findProgram } from "../os/programs.ts";
import { STARTS_STATEMENT } from "../syntax/keywords.ts";
import type { Shell } from "./shell.ts";
import type { Changes } from "../bash/state/bash.ts";
import { applyLimit } from "../builtins/limits.ts";

/** One command of plain words, which gsh reads as bash does. */
const PLAIN_COMMAND = /^([\w./-]+)(?: +[\w./~=:,+@%*-]+)* ?$/;

/** They must act on gsh itself, where bash would act on its own short life. */
const OWN_COMMANDS = [
  "cd",
  "exit",
  "jobs",
  "fg",
  "bg",
  "history",
  "pushd",
  "popd",
  "dirs",
  "clear",
];

/** Whether an alias means the same in gsh and in bash, so that either can expand it. */
export function isSharedAlias(shell: Shell, name: Bytes, text: Bytes): boolean {
  const first = PLAIN_COMMAND.exec(text)?.[1];
  const { origins, aliases } = shell.bash.state;
  if (first === undefined || origins.has(name) || STARTS_STATEMENT.has(lowerCase(name))) {
    return false;
  }
  if (OWN_COMMANDS.includes(first)) return true;
  if (STARTS_STATEMENT.has(lowerCase(first)) || shell.hasSub(first)) return false;
  const isBashs = first !== name && (origins.has(first) || aliases.has(first));
  return isBashs || findProgram(first) !== undefined;
}

/** The later definition of a name wins. A plain alias becomes gsh's own, and so starts no bash. */
function followAliases(shell: Shell, earlier: BashState): void {
  const { aliases, bash, options } = shell;
  const { state } = bash;
  for (const name of state.origins.keys()) {
    const isHidden = aliases.get(name)?.text.split(" ")[0] !== name && !state.aliases.has(name);
    if (isHidden && !earlier.origins.has(name)) aliases.delete(name);
  }
  for (const [name, text] of earlier.aliases) {
    if (!state.aliases.has(name) && aliases.get(name)?.text === text) aliases.delete(name);
  }
  for (const [name, text] of state.aliases) {
    if (earlier.aliases.get(name) === text) continue;
    // As with gsh's own aliases, a script must get a program as it is.
    if (aliases.startingUp && !options.interactive && findProgram(name)) bash.forgetAlias(name);
    else if (isSharedAlias(shell, name, text)) aliases.define(name, text);
    else aliases.delete(name);
  }
}

function followKeys(keys: readonly KeyChange[], { options }: BashState, earlier: BashState): void {
  const [isVi, wasVi] = [options, earlier.options].map((text) => text.includes("set -o vi"));
  if (isVi !== wasVi) {
    bindings.push({ kind: "line", keymap: "", line: `set editing-mode ${isVi ? "vi" : "emacs"}` });
  }
  for (const change of keys) {
    if ("line" in change) bindings.push({ kind: "line", ...change });
    else {
      const { keymap, keys, command } = change;
      bindings.push({ kind: "keys", keymap, keys, target: command && BASH_TARGET + command });
    }
  }
}

/** The state's `EXIT` trap waits for the end of gsh, which is the shell that it was meant for. */
function runExitTrap({ bash, status }: Shell): void {
  const code = bash.state.traps.EXIT;
  if (code) bash.run({ code, status, interactive: false });
}

export function followBash(
  shell: Shell,
  earlier: BashState,
  { state, limits, keys }: Changes,
): void {
  for (const [resource, limit] of Object.entries(limits)) {
    applyLimit(shell, Number(resource), limit);
  }
  // What `read` has set would hide bash's later assignment.
  for (const [name] of shell.variables.own) {
    const text = state.variables.get(name)?.text;
    if (text !== undefined && text !== earlier.variables.get(name)?.text) {
      shell.variables.forgetOwn(name);
    }
  }
  if (shell.executor.isSubshell) return;
  followAliases(shell, earlier);
  followKeys(keys, state, earlier);
  if (state.traps.EXIT !== undefined && earlier.traps.EXIT === undefined) {
    shell.atExit(() => runExitTrap(shell));
  }
}
