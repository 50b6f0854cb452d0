// The built-in commands whose arguments are names, and the names that those may be.
import type { Bytes } from "../../os/bytes.ts";
import { allEnv } from "../../os/environment.ts";
import { programNames } from "../../os/programs.ts";
import { topicNames } from "../../help/help.ts";
import type { Shell } from "../../shell/shell.ts";

type Names = (shell: Shell) => Bytes[];

const variables: Names = (shell) => [...shell.variables.names()];
const subs: Names = (shell) => [...shell.catalog.names("sub")];
const classes: Names = (
  shell,
) => [...shell.catalog.names("class"), ...shell.catalog.names("struct")];
const definitions: Names = (shell) => [...subs(shell), ...classes(shell)];

function byCommand(groups: Record<string, Names>): ReadonlyMap<Bytes, Names> {
  const entries = Object.entries(groups);
  return new Map(entries.flatMap(([group, names]) => group.split(" ").map((one) => [one, names])));
}

const FIRST_ARGUMENT = byCommand({
  "help": topicNames,
  "edit": (shell) => ["lambda", ...variables(shell), ...definitions(shell)],
  "run": () => ["lambda"],
  "list": definitions,
  "exec": () => [...programNames()],
  "set varrename varstat varread varwrite": variables,
});

const EVERY_ARGUMENT = byCommand({
  "alias": (shell) => shell.aliases.all().map(({ name }) => name),
  "type": (shell) => [...shell.commandNames(), ...programNames()],
  "export unset": () => [...allEnv().keys()],
  "lvars savevars vardel": variables,
  "lsubs savesubs clearsubs": subs,
  "lclass lsclasses saveclass saveclasses savestruct clearclass": classes,
});

/** Undefined if the argument at that position, counted from 1, is no such name. */
export function nameArguments(shell: Shell, command: Bytes, position: number): Bytes[] | undefined {
  const first = position === 1 ? FIRST_ARGUMENT.get(command) : undefined;
  return (first ?? EVERY_ARGUMENT.get(command))?.(shell);
}
