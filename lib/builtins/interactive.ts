import { type Bytes, lowerCase } from "../os/bytes.ts";
import { isTerminal } from "../os/descriptors.ts";
import { getEnv } from "../os/environment.ts";
import { realPath } from "../os/files.ts";
import { toString } from "../runtime/convert.ts";
import { GbError } from "../runtime/errors.ts";
import { print } from "../library/files/standard.ts";
import type { Variant } from "../runtime/types.ts";
import { bindings, describeBindings, parseBinding } from "./editing/bindings.ts";
import { keepRememberedBlocks, rememberedBlock, rerun } from "./editing/last_block.ts";
import { edit } from "./editing/edit.ts";
import { explain, overview, search } from "../help/help.ts";
import { markdownPage } from "../help/page.ts";
import type { BuiltinHost } from "./host.ts";
import { page } from "./editing/editor_and_pager.ts";
import type { BuiltinCommand } from "./command.ts";

const EVERY_ENTRY = 2 ** 31 - 1;

function help(shell: BuiltinHost, ...args: Variant[]): void {
  const words = args.map(toString);
  if (words.length === 0) page(shell, overview(shell));
  else if (words[0] === "--markdown") page(shell, markdownPage(shell));
  else if (words[0] === "-k") page(shell, search(shell, words.slice(1).join(" ")));
  else page(shell, explain(shell, words.join(" ")));
}

function hist(shell: BuiltinHost, first = EVERY_ENTRY, last?: number): void {
  const { history } = shell.context;
  const entries = last === undefined
    ? history.recent(Math.abs(first))
    : history.after(first - 1, EVERY_ENTRY).filter(({ number }) => number <= last);
  for (const { number, text } of entries) {
    print(null, `${String(number).padStart(5)}  ${text.replaceAll("\n", "\n       ")}\n`);
  }
}

function run(shell: BuiltinHost, name: Bytes = ""): number {
  keepRememberedBlocks();
  if (name !== "" && lowerCase(name) !== "lambda") {
    throw new GbError(`usage: run [lambda]; to run a file, use 'gsh ${name}' or 'get ${name}'`);
  }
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
  {
    names: ["hist", "history"],
    usage: "hist [COUNT | FIRST LAST]",
    signature: "(Optional First As Integer, Optional Last As Integer)",
    help: "Lists the history, which all your shells share.\n" +
      "It shows the latest COUNT blocks, or those numbered FIRST to LAST, or all. At the prompt, " +
      "N! runs block N again and !! the latest. -COUNT is the same as COUNT.",
    example: ["hist 10"],
    run: hist,
  },
  {
    names: ["clearhist"],
    usage: "clearhist",
    signature: "()",
    help: "Empties the history, for all your shells.",
    example: ["clearhist"],
    run: (shell) => shell.context.history.clear(),
  },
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
    usage: "run [lambda]",
    signature: "(Optional Name As String) As Integer",
    help: "Runs the last block again.\n" +
      "With lambda it runs the last block of several statements, whatever was typed since.",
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
