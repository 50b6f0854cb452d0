import { enumerate } from "../exec/words/enumerate.ts";
import type { Bytes } from "../os/bytes.ts";
import { allEnv, getEnv, setEnv, unsetEnv } from "../os/environment.ts";
import { getUmask, setUmask } from "../os/process.ts";
import { findProgram } from "../os/programs.ts";
import { GbError } from "../runtime/errors.ts";
import { print } from "../library/files/standard.ts";
import type { Variant } from "../runtime/types.ts";
import { stringArray } from "../library/arrays/array.ts";
import { display } from "../library/format/display.ts";
import type { BuiltinHost } from "./host.ts";
import type { BuiltinCommand } from "./command.ts";
import { JOB_COMMANDS } from "./jobs.ts";
import { readOptions } from "./options.ts";
import { FOLDER_COMMANDS } from "./folders.ts";
import { READ_COMMAND } from "./read.ts";
import { ULIMIT_COMMAND } from "./limits.ts";
import { SETTING_COMMANDS } from "./settings.ts";

export const PROCESS_COMMANDS: readonly BuiltinCommand[] = [
  ...FOLDER_COMMANDS,
  {
    names: ["export"],
    usage: "export [NAME=VALUE | NAME]...",
    signature: "(...)",
    help: "Sets environment variables, for this shell and the programs that it starts.\n" +
      "A NAME alone exports the value of the shell variable $NAME. With no arguments it lists " +
      "the environment.",
    example: ["export GREETING=hello; printenv GREETING", "hello"],
    run: (shell, ...args: Variant[]) => exportVariables(shell, readOptions(args, "p").operands),
  },
  {
    names: ["unset"],
    usage: "unset NAME...",
    signature: "(...)",
    help: "Removes variables from the environment.\n" +
      "A NAME that is not there is taken for the shell variable $NAME, as by `vardel`.",
    example: ["export A=1; unset A; printenv A || echo gone", "gone"],
    run(shell, ...args: Variant[]) {
      for (const name of readOptions(args, "v").operands.map(checkedName)) {
        const isBashs = shell.bash.value(name) !== undefined;
        if (isBashs) shell.bash.assign(name, undefined);
        if (getEnv(name) !== undefined) unsetEnv(name);
        else if (shell.variables.forgetOwn(name) || isBashs) continue;
        else if (shell.variables.named(name).exists()) shell.variables.named(name).set(null);
      }
    },
  },
  {
    names: ["command"],
    usage: "command PROGRAM [ARGUMENT]... | command -v NAME...",
    signature: "(...) As Integer",
    help: "Runs a program, whatever sub or alias has its name.\n" +
      "-v gives the path of each program, or the name of any other command, and fails if none exists.",
    example: ["command -v cd; command -v no-such-thing || echo missing", "cd\nmissing"],
    run(shell, ...args: Variant[]) {
      const { options, operands } = readOptions(args, "v");
      if (!options.has("v")) return operands.length > 0 ? shell.executor.runProgram(operands) : 0;
      const found = operands.flatMap((name) =>
        shell.aliases.active(name) || shell.findCommand(name) ? name : findProgram(name) ?? []
      );
      for (const one of found) print(null, `${one}\n`);
      return found.length > 0 ? 0 : 1;
    },
  },
  {
    names: ["exec"],
    usage: "exec [PROGRAM [ARGUMENT]...] [REDIRECTION]...",
    signature: "(...)",
    help: "Replaces the shell with a program.\n" +
      "With no program, the redirections apply to the shell itself from then on.",
    example: ["exec echo last words; echo never", "last words"],
    run(shell, ...args: Variant[]) {
      const { operands } = readOptions(args, "");
      // A private context is removed by the process that made it.
      if (operands.length > 0) shell.executor.replace(operands, shell.options.single ?? false);
    },
  },
  {
    names: ["umask"],
    usage: "umask [-S] [MASK]",
    signature: "(...)",
    help: "Shows or sets the permissions that new files do not get.\n" +
      "MASK is octal, or says what is allowed as chmod does: u=rwx,go-w. -S shows it in that form.",
    example: ["umask 027; umask", "0027"],
    run(_shell, ...args: Variant[]) {
      const { options, operands: [mask] } = readOptions(args, "S", 1);
      if (mask !== undefined) setUmask(parseMask(mask));
      else print(null, `${options.has("S") ? symbolicMask() : octalMask()}\n`);
    },
  },
  {
    names: ["enumerate"],
    usage: "enumerate(TEXT)",
    signature: "(Text As String) As String[]",
    help: 'Expands ranges, lists, braces and wildcards into a String[], as $"..." does.\n' +
      "Commas and blanks part the sets. Past 10 million items it is refused.",
    example: ['Print enumerate("a..c,x{08..10}").Join(" ")', "a b c x08 x09 x10"],
    run: (shell, text: Bytes) => stringArray(enumerate(text, { globstar: shell.globstar() })),
  },
  READ_COMMAND,
  ULIMIT_COMMAND,
  ...SETTING_COMMANDS,
  ...JOB_COMMANDS,
];

function exportVariables(shell: BuiltinHost, settings: readonly Bytes[]): void {
  if (settings.length === 0) {
    for (const [name, value] of [...allEnv()].sort(([a], [b]) => a < b ? -1 : 1)) {
      print(null, `export ${name}='${value.replaceAll("'", "'\\''")}'\n`);
    }
  }
  for (const setting of settings) {
    const name = checkedName(setting.split("=", 1)[0]);
    if (name !== setting) setEnv(name, setting.slice(name.length + 1));
    else if (shell.variables.named(name).exists()) {
      setEnv(name, display(shell.variables.named(name).peek()));
    }
  }
}

function checkedName(name: Bytes): Bytes {
  if (/^[A-Za-z_]\w*$/.test(name)) return name;
  throw new GbError(`'${name}' cannot be the name of an environment variable`);
}

const WHO = { u: 0o700, g: 0o070, o: 0o007, a: 0o777 } as const;
const PERMISSIONS = { r: 0o444, w: 0o222, x: 0o111 } as const;

function octalMask(): Bytes {
  return getUmask().toString(8).padStart(4, "0");
}

function symbolicMask(): Bytes {
  const allowed = ~getUmask();
  return (["u", "g", "o"] as const).map((who) => {
    const letters = Object.entries(PERMISSIONS).filter(([, bits]) => allowed & WHO[who] & bits);
    return `${who}=${letters.map(([letter]) => letter).join("")}`;
  }).join(",");
}

function parseMask(mask: Bytes): number {
  if (/^0*[0-7]{1,3}$/.test(mask)) return parseInt(mask, 8);
  const union = (letters: Bytes, table: Readonly<Record<string, number>>) =>
    [...letters].reduce((all, letter) => all | table[letter], 0);
  let allowed = ~getUmask();
  for (const clause of mask.split(",")) {
    const [, who, operator, permissions] = /^([ugoa]*)([-+=])([rwx]*)$/.exec(clause) ?? [];
    if (!operator) throw new GbError(`'${mask}' is not a mask; write one like 022 or go-w`);
    const scope = union(who || "a", WHO);
    const bits = scope & union(permissions, PERMISSIONS);
    if (operator === "=") allowed &= ~scope;
    allowed = operator === "-" ? allowed & ~bits : allowed | bits;
  }
  return ~allowed & 0o777;
}
