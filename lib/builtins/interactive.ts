// The built-in commands that serve someone at a prompt.
import { type Bytes, lowerCase } from "../os/bytes.ts";
import { isTerminal } from "../os/descriptors.ts";
import { getEnv } from "../os/environment.ts";
import { realPath, stat } from "../os/files.ts";
import { selfArgv } from "../os/launch.ts";
import { display } from "../library/format/display.ts";
import { toString } from "../runtime/convert.ts";
import { GbError } from "../runtime/errors.ts";
import { print } from "../library/files/standard.ts";
import type { Variant } from "../runtime/types.ts";
import { bindings, describeBindings, parseBinding } from "./editing/bindings.ts";
import { keepRememberedBlocks, rememberedBlock, rerun } from "./editing/last_block.ts";
import { edit } from "./editing/edit.ts";
import { explain, overview, search } from "../help/help.ts";
import { markdownPage } from "../help/page.ts";
import { HISTORY_COMMANDS } from "./history.ts";
import { MisuseError } from "./options.ts";
import type { BuiltinHost } from "./host.ts";
import { page } from "./editing/editor_and_pager.ts";
import type { BuiltinCommand } from "./command.ts";

function help(shell: BuiltinHost, ...args: Variant[]): void {
  const words = args.map(toString);
  if (words.length === 0) page(shell, overview(shell));
  else if (words[0] === "--markdown") page(shell, markdownPage(shell));
  else if (words[0] === "-k") page(shell, search(shell, words.slice(1).join(" ")));
  else page(shell, explain(shell, words.join(" ")));
}

/** A file here wins over a script on `$scriptpath`. */
function runFile(shell: BuiltinHost, name: Bytes, args: readonly Variant[]): number {
  const path = stat(name)?.kind === "file" ? name : shell.catalog.findScript(name) ?? name;
  return shell.executor.runProgram([...selfArgv(), "run", path, ...args.map(display)]);
}

function run(shell: BuiltinHost, name: Bytes = "", ...args: Variant[]): number {
  if (name !== "" && lowerCase(name) !== "lambda") return runFile(shell, name, args);
  keepRememberedBlocks();
  if (args.length > 0) throw new MisuseError("Too many arguments", 5);
  const text = rememberedBlock(name === "" ? "last" : "lambda");
  if (text === undefined) throw new GbError("there is no block to run yet");
  return rerun(shell, text);
}

function bind(_shell: BuiltinHost, ...args: Variant[]): void {
  if (args.length === 0) return describeBindings().forEach((line) => print(null, `${line}\n`));
  const binding = parseBinding(args.map(toString));
  bindings.push(binding.kind === "file" ? { ...binding, path: realPath(binding.path) } : binding);
}

function clear(): void {
  if (isTerminal(1) && getEnv("TERM") !== "dumb") print(null, "\x1b[H\x1b[2J");
}

export const INTERACTIVE_COMMANDS: readonly BuiltinCommand[] = [
  {
    names: ["help"],
    usage: "help [NAME | -k WORD | --markdown]",
    signature: "(...)",
    help: "Explains a command, keyword, function, class or sub.\n" +
      "Alone it lists them all, with -k those that mention WORD, and with --markdown it prints " +
      "a table of the commands. A sub's help is its '' comments. Help that is longer than the " +
      "screen goes to $PAGER, less or more.",
    example: ["help String.Len"],
    run: help,
  },
  ...HISTORY_COMMANDS,
  {
    names: ["edit"],
    usage: "edit [lambda | NAME | FILE]",
    signature: "(Optional Name As String) As Integer",
    help: "Opens the last block, a variable, a sub or a class in $editor.\n" +
      "Alone it edits the last block, and with lambda the last block of several statements; the " +
      "block runs when the editor ends. NAME is a variable, without its $, or else a sub, class, " +
      "struct or script; an unknown name starts a new sub. A text with an error is kept for the " +
      "next edit. An editor that ends with a status other than 0 changes nothing.",
    example: ["edit lambda"],
    run: (shell, name: Bytes = "") => edit(shell, name),
  },
  {
    names: ["run"],
    usage: "run [lambda | FILE [ARGUMENT]...]",
    signature: "(Optional Name As String, ...) As Integer",
    help: "Runs the last block again, or a script.\n" +
      "With lambda it runs the last block of several statements, whatever was typed since. FILE " +
      "is looked for here and then on $scriptpath, and runs in a new gsh.",
    example: ["run"],
    run,
  },
  {
    names: ["bind"],
    usage: "bind [-m KEYMAP] [KEYS TARGET | -r KEYS | -f FILE | 'INPUTRC LINE']",
    signature: "(...)",
    help: "Binds keys to a sub, a plugin method or a readline function.\n" +
      "KEYS has readline's spelling. A sub or method gets the line and the cursor and may change " +
      "them; see 'help keys'. -r frees keys, -f reads an inputrc, and bind alone lists what it " +
      "has bound. Bindings last as long as the shell, so they belong in ~/.gshrc.",
    example: ["bind '\\C-p' history-search-backward\nbind", "bind '\\C-p' history-search-backward"],
    run: bind,
  },
  {
    names: ["clear", "cls"],
    usage: "clear",
    signature: "()",
    help: "Clears the screen, if the output is a terminal.",
    example: ["clear"],
    run: clear,
  },
];
