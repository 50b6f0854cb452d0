import { type Bytes, lowerCase } from "../os/bytes.ts";
import type { BuiltinCommand } from "./command.ts";
import { CONTEXT_COMMANDS } from "./context.ts";
import { INTERACTIVE_COMMANDS } from "./interactive.ts";
import { LANGUAGE_COMMANDS } from "./language.ts";
import { PLUGIN_COMMANDS } from "./plugins.ts";
import { PROCESS_COMMANDS } from "./process.ts";
import { BASH_COMMANDS } from "./bash.ts";

export const BUILTIN_COMMANDS: readonly BuiltinCommand[] = [
  ...LANGUAGE_COMMANDS,
  ...PROCESS_COMMANDS,
  ...CONTEXT_COMMANDS,
  ...INTERACTIVE_COMMANDS,
  ...BASH_COMMANDS,
  ...PLUGIN_COMMANDS,
];

let byName: Map<Bytes, BuiltinCommand> | undefined;

export function builtinNamed(name: Bytes): BuiltinCommand | undefined {
  byName ??= new Map(
    BUILTIN_COMMANDS.flatMap((command) => command.names.map((one) => [one, command] as const)),
  );
  return byName.get(lowerCase(name));
}
