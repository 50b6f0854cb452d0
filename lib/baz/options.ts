// How the user wants a plugin loaded. It is kept in the plugin's folder, and outlasts updates.
import { isFunctionName } from "../bash/names.ts";
import { printable } from "../bash/plugin.ts";
import type { Bytes } from "../os/bytes.ts";
import { readManagerFile, setManagerFile } from "../sources/origin.ts";
import { FileError } from "../sources/text.ts";

export interface LoadOptions {
  /** Patterns of the files to source, from the plugin's root. */
  readonly use: readonly Bytes[];
  /** The plugins that load before it. */
  readonly after: readonly Bytes[];
  /** If there are any, it loads at the first use of one of these commands. */
  readonly lazy: readonly Bytes[];
  /** It was installed under baz's compiled loader, which puts aliases between double quotes. */
  readonly quotedAliases?: boolean;
}

export const LIST_OPTIONS = ["use", "after", "lazy"] as const;

export const NO_OPTIONS: LoadOptions = { use: [], after: [], lazy: [] };

const FILE = ".gsh-options";
const FORMAT = 1;

/** Throws for a value that could never work. */
export function checkOptions({ use = [], after = [], lazy = [] }: Partial<LoadOptions>): void {
  const refuse = (word: Bytes | undefined, cause: string) => {
    if (word !== undefined) throw new Error(`'${printable(word)}' ${cause}`);
  };
  refuse(
    use.find((glob) => /^(\/|$)|(^|\/)\.\.(\/|$)/.test(glob)),
    "is not a path within the plugin",
  );
  refuse(after.find((name) => !/^[^./][^/]*$/.test(name)), "is not the name of a plugin");
  refuse(lazy.find((name) => !isFunctionName(name)), "cannot name a command that loads a plugin");
}

/** Throws a `FileError` if they cannot be read. */
export function readOptions(root: Bytes): LoadOptions {
  const text = readManagerFile(root, FILE);
  if (text === undefined) return NO_OPTIONS;
  let stored: (LoadOptions & { format: unknown }) | undefined;
  try {
    const { format, ...options } = stored = JSON.parse(text);
    checkOptions(options);
    const isSound = LIST_OPTIONS.flatMap((key) => [...options[key]])
      .every((word) => typeof word === "string");
    if (format === FORMAT && isSound) return options;
  } catch {
    // Reported below.
  }
  const cause = Number(stored?.format) > FORMAT ? "is from a newer gsh" : "is damaged";
  throw new FileError(`${root}/${FILE}`, `it ${cause}; set the options again with baz configure`);
}

export function writeOptions(root: Bytes, options: LoadOptions): void {
  const isPlain = !options.quotedAliases && LIST_OPTIONS.every((key) => options[key].length === 0);
  const text = `${JSON.stringify({ format: FORMAT, ...options })}\n`;
  setManagerFile(root, FILE, isPlain ? undefined : text);
}

/** `changes` over `options`. What it leaves out stays. */
export function withChanges(options: LoadOptions, changes: Partial<LoadOptions>): LoadOptions {
  const { use = options.use, after = options.after, lazy = options.lazy } = changes;
  return { ...options, use, after, lazy: [...new Set(lazy)] };
}
