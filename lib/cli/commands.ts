import { BAZ_COMMAND } from "./baz/command.ts";
import { BOOTSTRAP_COMMAND } from "./bootstrap/command.ts";
import { CHECK_COMMAND } from "./check/command.ts";
import { COMPILE_COMMAND } from "./compile/command.ts";
import { EXPOSE_COMMAND } from "./expose/command.ts";
import { GENERATE_COMMAND } from "./generate/command.ts";
import { PLUGIN_COMMAND } from "./plugin/command.ts";
import { RUN_COMMAND } from "./run/command.ts";
import type { CommandSpec } from "./spec.ts";
import { UPDATE_COMMAND } from "./update/command.ts";
import { VAR_COMMAND } from "./var/command.ts";
import { COMPLETIONS_COMMAND } from "./completions/command.ts";

/** The whole command line of gsh. `cli.ts` reads the shell's own options, which are here for help. */
export const GSH_COMMAND: CommandSpec = {
  name: "gsh",
  summary: "A shell whose language is Gambas, and a plugin manager for bash",
  details: `With no FILE, gsh is interactive on a terminal, and otherwise runs its standard input.
A command's name wins over a file of that name: write ./update for the file.`,
  arguments: [
    { name: "FILE", optional: true, complete: "file" },
    { name: "ARG", optional: true, many: true, complete: "file" },
  ],
  options: [
    {
      name: "command",
      short: "c",
      value: "CODE",
      summary: "Run CODE, with the arguments after it",
    },
    {
      name: "runline",
      short: "r",
      value: "LINE",
      summary: "Run LINE, with the arguments added to it",
    },
    {
      name: "from",
      short: "f",
      value: "NAME",
      summary: "Run the text of the variable $NAME as a script",
    },
    { name: "errexit", short: "e", summary: "Make a failed command an error" },
    { name: "nounset", short: "u", summary: "Make an unset variable in a command an error" },
    { name: "xtrace", short: "x", summary: "Show each command on stderr" },
    {
      name: "option",
      short: "o",
      value: "OPTION",
      summary: "Turn on an option of set, such as pipefail",
    },
    { name: "single", short: "s", summary: "Use a private, temporary context (also -S)" },
    { name: "interactive", short: "i", summary: "Be interactive, even without a terminal" },
    { name: "login", short: "l", summary: "Be a login shell" },
    { name: "trace", short: "t", summary: "Trace each statement to stderr" },
    { name: "noprofile", summary: "Skip /etc/profile and ~/.profile at a login" },
    { name: "norc", summary: "Skip ~/.gshrc" },
    { name: "version", short: "v", summary: "Print the version (also -V)" },
  ],
  commands: [
    RUN_COMMAND,
    CHECK_COMMAND,
    COMPILE_COMMAND,
    VAR_COMMAND,
    UPDATE_COMMAND,
    BOOTSTRAP_COMMAND,
    BAZ_COMMAND,
    PLUGIN_COMMAND,
    EXPOSE_COMMAND,
    GENERATE_COMMAND,
    COMPLETIONS_COMMAND,
  ],
};
