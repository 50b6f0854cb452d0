import type { Bytes } from "../os/bytes.ts";
import { writeAll } from "../os/descriptors.ts";
import { Interrupt } from "../os/interrupt.ts";
import { Errno, SystemError } from "../os/libc.ts";
import { Quit } from "../runtime/errors.ts";
import { GSH_COMMAND } from "./commands.ts";
import { renderHelp } from "./help.ts";
import { messageOf, warn } from "./output.ts";
import { findBranch, parseCall, unknownCommand } from "./parse.ts";
import { type Branch, UsageError } from "./spec.ts";

function printHelp(branch: Branch): number {
  writeAll(1, renderHelp(branch));
  return 0;
}

/** `gsh baz help install` is `gsh baz install --help`. */
function helpCommand({ path }: Branch, words: Bytes[]): number {
  const [branch, [unknown]] = findBranch(GSH_COMMAND, [...path.slice(1), ...words]);
  if (unknown !== undefined && branch.spec.commands) throw unknownCommand(branch.spec, unknown);
  return printHelp(branch);
}

function asksForHelp(word: Bytes): boolean {
  return word === "-h" || word === "--help";
}

async function run(branch: Branch, words: Bytes[]): Promise<number> {
  const { spec } = branch;
  if (spec.commands) {
    if (words[0] === "help") return helpCommand(branch, words.slice(1));
    const word = words.find((word) => !word.startsWith("-"));
    const takesWords = spec.run && spec.arguments;
    if (word !== undefined && !takesWords && !words.some(asksForHelp)) {
      throw unknownCommand(spec, word);
    }
  }
  const call = parseCall(GSH_COMMAND, spec, words);
  if (call.flag("help")) return printHelp(branch);
  if (spec.run && (words.length > 0 || !spec.commands)) return await spec.run(call) ?? 0;
  writeAll(2, renderHelp(branch));
  return 2;
}

function report(error: unknown, { path }: Branch): number {
  if (error instanceof Quit) return error.status;
  if (error instanceof Interrupt) return 128 + error.signal;
  if (error instanceof SystemError && error.errno === Errno.EPIPE) return 141;
  if (error instanceof UsageError) {
    warn(`${error.message}\nTry '${path.join(" ")} --help'.`);
    return 2;
  }
  warn(messageOf(error));
  return 1;
}

/** Runs a subcommand, and gives its exit status. */
export async function main(args: readonly Bytes[]): Promise<number> {
  const [branch, words] = findBranch(GSH_COMMAND, args);
  try {
    return await run(branch, words);
  } catch (error) {
    return report(error, branch);
  }
}
