import type { Bytes } from "../os/bytes.ts";
import { GbError } from "../runtime/errors.ts";
import type { Variant } from "../runtime/types.ts";
import { display } from "../library/format/display.ts";

/** The words do not fit the command. The report adds its name and usage. */
export class MisuseError extends GbError {}

export interface CommandLine {
  readonly options: ReadonlySet<string>;
  /** Of the options that take a value. */
  readonly values: ReadonlyMap<string, Bytes>;
  readonly operands: Bytes[];
}

/**
 * Parts the leading one-letter options, from among `letters`, from at most `most` operands. A letter
 * with a colon after it takes a value.
 */
export function readOptions(
  args: readonly Variant[],
  letters: string,
  most = Infinity,
): CommandLine {
  const operands = args.map(display);
  const options = new Set<string>();
  const values = new Map<string, Bytes>();
  while (/^-./.test(operands[0] ?? "")) {
    const word = operands.shift()!;
    if (word === "--") break;
    for (const [i, letter] of [...word.slice(1)].entries()) {
      if (letter === ":" || !letters.includes(letter)) {
        throw new MisuseError(`Unknown option ${word}`);
      }
      options.add(letter);
      if (!letters.includes(`${letter}:`)) continue;
      const value = word.slice(i + 2) || operands.shift();
      if (value === undefined) throw new MisuseError(`-${letter} needs a value`);
      values.set(letter, value);
      break;
    }
  }
  if (operands.length > most) throw new MisuseError("Too many arguments", 5);
  return { options, values, operands };
}
