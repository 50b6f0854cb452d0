import type { Bytes } from "../../os/bytes.ts";

const LONG_FLAGS = {
  "--command": "c",
  "--help": "h",
  "--interactive": "i",
  "--login": "l",
  "--single": "s",
  "--trace": "t",
  "--version": "v",
  "--norc": "norc",
} as const;

export type Flag = typeof LONG_FLAGS[keyof typeof LONG_FLAGS];

export type ShellArguments =
  | { readonly flags: ReadonlySet<Flag>; readonly operands: readonly Bytes[] }
  | { readonly unknown: Bytes };

/** Reads the shell's own flags by hand, since loading commander would slow every script's start. */
export function parseShellArguments(args: readonly Bytes[]): ShellArguments {
  const flags = new Set<Flag>();
  const operands = [...args];
  while (/^-./.test(operands[0] ?? "")) {
    const word = operands.shift()!;
    if (word === "--") break;
    const [, code] = /^--command=([^]*)/.exec(word) ?? [];
    if (code !== undefined) return { flags: flags.add("c"), operands: [code, ...operands] };
    if (Object.hasOwn(LONG_FLAGS, word)) flags.add(LONG_FLAGS[word as "--help"]);
    else if (/^-[chilsStvV]+$/.test(word)) {
      for (const letter of word.slice(1)) flags.add(letter.toLowerCase() as Flag);
    } else return { unknown: word };
  }
  // `gsh -s run FILE`
  if (flags.size > 0 && !flags.has("c") && operands[0] === "run" && operands[1]) operands.shift();
  return { flags, operands };
}
