import { Argument, Command, CommanderError, Option } from "commander";
import type { Bytes } from "../os/bytes.ts";
import { didYouMean, withHint } from "../syntax/suggest.ts";
import { optionsOf } from "./help.ts";
import {
  type ArgumentSpec,
  type Branch,
  type Call,
  type CommandSpec,
  type OptionSpec,
  UsageError,
  visibleCommands,
} from "./spec.ts";

/** Follows the commands' names down the tree, past any flags, and gives the words that are left. */
export function findBranch(root: CommandSpec, args: readonly Bytes[]): [Branch, Bytes[]] {
  let branch: Branch = { path: [root.name], spec: root };
  const rest = [...args];
  while (true) {
    const at = rest.findIndex((word) => !word.startsWith("-"));
    const spec = branch.spec.commands?.find(({ name }) => name === rest[at]);
    if (!spec) return [branch, rest];
    branch = { path: [...branch.path, ...rest.splice(at, 1)], spec };
  }
}

export function unknownCommand(parent: CommandSpec, word: Bytes): UsageError {
  const names = visibleCommands(parent).map(({ name }) => name);
  const hint = didYouMean(word, names) || (names.length <= 4 ? `use ${names.join(", ")}` : "");
  return new UsageError(withHint(`unknown command '${word}'`, hint));
}

function toArgument({ name, optional, many, choices }: ArgumentSpec): Argument {
  const label = many ? `${name}...` : name;
  const argument = new Argument(optional ? `[${label}]` : `<${label}>`);
  return choices ? argument.choices(choices) : argument;
}

function toOption({ name, short, value, variadic, choices }: OptionSpec): Option {
  const operand = value ? ` <${value}${variadic ? "..." : ""}>` : "";
  const option = new Option(`${short ? `-${short}, ` : ""}--${name}${operand}`);
  return choices ? option.choices(choices) : option;
}

/** Commander's message, in the form of ours. */
function reword({ message }: CommanderError): Bytes {
  return message.replace(/^error: /, "").replace("\n(Did", " (did")
    .replace(/^command-argument value ('.*') is invalid for argument '(\w+)'/s, "unknown $2 $1")
    .replace(/\. Allowed choices are (.*)\.$/, " (use $1)");
}

/** Reads a command's options and arguments. The flag `help` excuses any other fault. */
export function parseCall(root: CommandSpec, spec: CommandSpec, words: readonly Bytes[]): Call {
  const command = new Command(spec.name).helpOption(false).exitOverride()
    .configureOutput({ outputError() {} }).passThroughOptions(spec.passThrough ?? false);
  const given = new Map<string, Bytes[]>();
  for (const argument of spec.arguments ?? []) command.addArgument(toArgument(argument));
  for (const option of optionsOf(spec)) {
    command.addOption(toOption(option)).on(`option:${option.name}`, (value: Bytes = "") => {
      given.set(option.name, [...given.get(option.name) ?? [], value]);
    });
  }
  try {
    command.action(() => {}).parse(words, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (!given.has("help")) throw new UsageError(reword(error));
  }
  return {
    root,
    args: command.args,
    flag: (name) => given.has(name),
    value: (name) => given.get(name)?.at(-1),
    values: (name) => given.get(name) ?? [],
  };
}
