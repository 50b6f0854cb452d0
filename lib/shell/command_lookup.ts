// What a command's name means, in order, before it is left to `PATH`.
import { builtinNamed } from "../builtins/index.ts";
import type { InternalCommand, ScriptCommand } from "../exec/host.ts";
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { selfArgv } from "../os/launch.ts";
import { findPluginCommand } from "../plugins/shell/command.ts";
import { STATEMENT_KEYWORDS } from "../syntax/keywords.ts";
import { detachCommand } from "./child_shell.ts";
import { builtinCommand, subCommand } from "./commands.ts";
import { lateAlias } from "./late_alias.ts";
import type { Shell } from "./shell.ts";

export function findCommand(
  shell: Shell,
  name: Bytes,
): InternalCommand | ScriptCommand | undefined {
  if (name.includes("/")) return undefined;
  const alias = lateAlias(shell, name);
  if (alias) return alias;
  if (shell.linker.hasSub(name)) return subCommand(shell, name);
  const builtin = builtinNamed(name);
  // A bash function may wrap a built-in command for the user, but not under a script's feet.
  const isTyped = () => shell.options.interactive && shell.placeToName() === undefined;
  const wrapper = builtin && shell.bash.state.origins.has(name) && isTyped();
  if (builtin && !wrapper) return builtinCommand(shell, builtin);
  if (name.startsWith(":") && name.length > 1) {
    return findPluginCommand(shell, name, (args) => detachCommand(shell, name, args));
  }
  const script = shell.linker.findScript(name);
  if (script) return { kind: "script", argv: [...selfArgv(), "run", script] };
  return shell.bashCommands.find(name);
}

/** Whether the parser is to treat a word as it treats a program's name. */
export function isCommand(shell: Shell, word: Bytes): boolean {
  // The parser has a rule of its own for `read`.
  return (word === lowerCase(word) && word !== "read" && builtinNamed(word) !== undefined) ||
    shell.bash.state.origins.has(word) || shell.bash.state.aliases.has(word);
}

export function* commandNames(shell: Shell): Generator<Bytes> {
  for (const unit of shell.linker.units) yield* unit.subNames();
  for (const { names } of shell.builtinCommands) yield* names;
  yield* shell.catalog.names("sub");
  yield* shell.catalog.names("script");
  for (const { name } of shell.aliases.all()) yield name;
  const { origins, aliases } = shell.bash.state;
  yield* [...origins.keys(), ...aliases.keys()].filter((name) => !name.startsWith("_"));
  yield* STATEMENT_KEYWORDS;
}
