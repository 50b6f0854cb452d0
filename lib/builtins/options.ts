import type { Bytes } from "../os/bytes.ts";
import { GbError } from "../runtime/errors.ts";
import type { Variant } from "../runtime/types.ts";
import { display } from "../library/format/display.ts";

/** The words do not fit the command. The report adds its name and usage. */
export class MisuseError extends GbError {}

export interface CommandLine {
  readonly options: ReadonlySet<string>;
  readonly operands: Bytes[];
}

/** Parts the leading one-letter options, from among `letters`, from at most `most` operands. */
export function readOptions(
  args: readonly Variant[],
  letters: string,
  most = Infinity,
): CommandLine {
  const operands = args.map(display);
  const options = new Set<string>();
  while (/^-./.test(operands[0] ?? "")) {
    const word = operands.shift()!;
    if (word === "--") break;
    for (const letter of word.slice(1)) {
      if (!letters.includes(letter)) throw new MisuseError(`Unknown option ${word}`);
      options.add(letter);
    }
  }
  if (operands.length > most) throw new MisuseError("Too many arguments", 5);
  return { options, operands };
}
