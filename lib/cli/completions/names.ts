import { printLines } from "../output.ts";
import { findBranch } from "../parse.ts";
import type { Call } from "../spec.ts";

/** Completion scripts call this with a command's words, and an argument's or an option's name. */
export async function printNames({ root, args: [command, value] }: Call): Promise<void> {
  const [{ spec }] = findBranch(root, command.split(" ").slice(1));
  const values = [...spec.arguments ?? [], ...spec.options ?? []];
  const complete = values.find(({ name }) => name === value)?.complete;
  if (typeof complete === "function") printLines(await complete());
}
