// Programs so simple that gsh knows what they would do. That spares a process, and lifts the
// kernel's limit on the size of arguments.
import type { Bytes } from "../os/bytes.ts";

export interface Outcome {
  readonly output: Bytes;
  readonly status: number;
}

/** Undefined where the program itself has to run. */
export function outcomeOf(argv: readonly Bytes[]): Outcome | undefined {
  switch (argv[0]) {
    case "true":
      return { output: "", status: 0 };
    case "false":
      return { output: "", status: 1 };
    case "echo":
      return echo(argv);
  }
}

function echo(argv: readonly Bytes[]): Outcome | undefined {
  let first = 1;
  while (/^-[neE]+$/.test(argv[first] ?? "")) first++;
  const options = argv.slice(1, first).join("");
  const text = argv.slice(first).join(" ");
  if (options.includes("e") && text.includes("\\")) return undefined;
  return { output: options.includes("n") ? text : `${text}\n`, status: 0 };
}
