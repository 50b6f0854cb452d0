// `set` for the shell's options and arguments, and `trap`.
import { elementsOf } from "../exec/words/words.ts";
import type { ShellOption } from "../exec/state.ts";
import type { Condition, Trap } from "../exec/traps.ts";
import { print } from "../library/files/standard.ts";
import { display } from "../library/format/display.ts";
import { quoteForShell } from "../library/text/quoting.ts";
import { type Bytes, upperCase } from "../os/bytes.ts";
import { signalName, signalNamed } from "../os/signals.ts";
import { GbError } from "../runtime/errors.ts";
import type { Variant } from "../runtime/types.ts";
import type { BuiltinCommand } from "./command.ts";
import type { BuiltinHost } from "./host.ts";
import { MisuseError } from "./options.ts";
import { SET_VARIABLE } from "./variables.ts";

const OPTIONS: Readonly<Record<ShellOption, string | undefined>> = {
  allexport: "a",
  errexit: "e",
  nounset: "u",
  pipefail: undefined,
  xtrace: "x",
};

/** bash's option to run the trap for ERR inside functions too, which gsh always does. */
const ALWAYS_ON = ["E", "errtrace"];

export const SETTING_COMMANDS: readonly BuiltinCommand[] = [
  {
    ...SET_VARIABLE,
    usage: `${SET_VARIABLE.usage} | set [-aeux] [-o OPTION] [-- ARGUMENT...]`,
    signature: "(Name As String, Optional Value As Variant, ...)",
    help:
      "Stores one element of an array, a collection or an object, or sets the shell's options.\n" +
      `${SET_VARIABLE.help.split("\n")[1]} -e makes a failed command an error, and -u an unset ` +
      "variable in one. -x shows each command, -o pipefail lets any stage fail a pipeline, and -a " +
      "exports what is read. + turns an option off, -o alone lists them, and -- sets $1, $2...",
    run(shell, name: Bytes, value?: Variant, ...rest: Variant[]) {
      const args = value === undefined ? [] : [value, ...rest];
      if (/^[-+]/.test(name)) {
        return setOptions(shell, [name, ...args.flatMap((one) => elementsOf(one)).map(display)]);
      }
      if (value === undefined) throw new MisuseError("Not enough arguments", 4);
      SET_VARIABLE.run(shell, ...[name, ...args] as never[]);
    },
  },
  {
    names: ["trap"],
    usage: "trap [(CODE | SUB | '' | -) CONDITION...]",
    signature: "(...)",
    help: "Runs code when the shell ends, when a command fails, or when a signal comes.\n" +
      "A CONDITION is EXIT, ERR or a signal such as TERM. '' ignores a signal, - removes a trap, " +
      "and trap alone lists them.",
    example: ["trap 'echo tidied' EXIT; echo working", "working\ntidied"],
    run: (shell, ...args: Variant[]) => trap(shell, args.map(display)),
  },
];

/** The option for a letter or a name, or undefined for one that makes no difference. */
function optionNamed(name: Bytes): ShellOption | undefined {
  const found = Object.entries(OPTIONS).find((names) => names.includes(name));
  if (found || ALWAYS_ON.includes(name)) return found?.[0] as ShellOption | undefined;
  throw new MisuseError(`Unknown option ${name.length === 1 ? "-" : "-o "}${name}`);
}

/** Takes the words of `set -eu -o pipefail`. If one is wrong, nothing changes. */
export function setOptions(shell: BuiltinHost, words: Bytes[]): void {
  const options = new Set(shell.executor.settings.options);
  while (/^[-+][^-]/.test(words[0] ?? "")) {
    const [sign, ...letters] = words.shift()!;
    for (const letter of letters) {
      const name = letter === "o" ? words.shift() : letter;
      if (name === undefined) listOptions(options, sign === "+");
      else if (name === "vi" || name === "emacs") {
        shell.findSub("bind")!.call([`set editing-mode ${sign === "-" ? name : "emacs"}`]);
      } else {
        const option = optionNamed(name);
        if (option) options[sign === "-" ? "add" : "delete"](option);
      }
    }
  }
  if (/^--./.test(words[0] ?? "")) throw new MisuseError(`Unknown option ${words[0]}`);
  shell.executor.change({ options: [...options] });
  if (words.length > 0) {
    shell.args = [shell.args[0], ...words.slice(/^--?$/.test(words[0]) ? 1 : 0)];
  }
}

function listOptions(options: ReadonlySet<string>, asCommands: boolean): void {
  for (const name of Object.keys(OPTIONS)) {
    const [sign, state] = options.has(name) ? ["-", "on"] : ["+", "off"];
    print(null, asCommands ? `set ${sign}o ${name}\n` : `${name.padEnd(15)}\t${state}\n`);
  }
}

function conditionNamed(word: Bytes): Condition {
  const name = upperCase(word);
  const condition = name === "EXIT" || name === "ERR" ? name : signalNamed(name);
  if (condition !== undefined) return condition || "EXIT";
  throw new GbError(`trap: '${word}' is neither EXIT, ERR nor a signal`);
}

function trap(shell: BuiltinHost, words: Bytes[]): void {
  const { traps } = shell.executor;
  if (words[0] === "--") words.shift();
  if (words.length === 0 || words[0] === "-p") return listTraps(traps.all(), words.slice(1));
  const resets = words.length === 1 || /^\d+$/.test(words[0]);
  const text = resets ? "-" : words.shift()!;
  if (/^-./.test(text)) throw new MisuseError(`Unknown option ${text}`);
  const conditions = words.map(conditionNamed);
  const one = text === "-" ? undefined : shell.trapFor(text);
  for (const condition of conditions) traps.set(condition, one);
  shell.executor.dismissIdle();
}

function listTraps(traps: ReadonlyMap<Condition, Trap>, names: Bytes[]): void {
  for (const condition of names.length > 0 ? names.map(conditionNamed) : traps.keys()) {
    const name = typeof condition === "number" ? `SIG${signalName(condition)}` : condition;
    const text = traps.get(condition)?.text;
    if (text !== undefined) print(null, `trap -- ${quoteForShell(text)} ${name}\n`);
  }
}
