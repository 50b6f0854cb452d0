import type { Bytes } from "../../os/bytes.ts";

const LONG_FLAGS = {
  "--command": "c",
  "--from": "f",
  "--help": "h",
  "--interactive": "i",
  "--login": "l",
  "--runline": "r",
  "--single": "s",
  "--trace": "t",
  "--version": "v",
  "--noprofile": "noprofile",
  "--norc": "norc",
} as const;

export type Flag = typeof LONG_FLAGS[keyof typeof LONG_FLAGS];

export type ShellArguments =
  /** `set` has the options that the command of that name takes too, as its words. */
  | {
    readonly flags: ReadonlySet<Flag>;
    readonly set: Bytes[];
    readonly operands: readonly Bytes[];
  }
  | { readonly unknown: Bytes };

/** Reads the shell's own flags by hand, since loading commander would slow every script's start. */
export function parseShellArguments(args: readonly Bytes[]): ShellArguments {
  const flags = new Set<Flag>();
  const set: Bytes[] = [];
  const operands = [...args];
  while (/^-./.test(operands[0] ?? "")) {
    const word = operands.shift()!;
    if (word === "--") break;
    const [, code] = /^--command=([^]*)/.exec(word) ?? [];
    if (code !== undefined) return { flags: flags.add("c"), set, operands: [code, ...operands] };
    if (Object.hasOwn(LONG_FLAGS, word)) flags.add(LONG_FLAGS[word as "--help"]);
    else if (/^--(?:errexit|nounset|xtrace)$/.test(word)) set.push("-o", word.slice(2));
    else if (word === "--option" && operands.length > 0) set.push("-o", operands.shift()!);
    else if (/^-[cefhilorsStuvVx]+$/.test(word)) {
      for (const letter of word.slice(1)) {
        if (letter === "o" && operands.length === 0) return { unknown: word };
        if (letter === "o") set.push("-o", operands.shift()!);
        else if ("eux".includes(letter)) set.push(`-${letter}`);
        else flags.add(letter.toLowerCase() as Flag);
      }
    } else return { unknown: word };
  }
  // `gsh -s run FILE`
  const takesFile = flags.size + set.length > 0 &&
    !(["c", "r", "f"] as const).some((one) => flags.has(one));
  if (takesFile && operands[0] === "run" && operands[1]) operands.shift();
  return { flags, set, operands };
}
