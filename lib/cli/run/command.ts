import { type Bytes, fromBuffer } from "../../os/bytes.ts";
import { openFile, OpenFlags, readInto, withDescriptor } from "../../os/descriptors.ts";
import { stat } from "../../os/files.ts";
import { SystemError } from "../../os/libc.ts";
import { runShell } from "../shell/action.ts";
import type { CommandSpec } from "../spec.ts";

/** For help and completion. `cli.ts` runs the script itself, so that nothing delays its start. */
export const RUN_COMMAND: CommandSpec = {
  name: "run",
  summary: "Run a gsh script, or a zx script in TypeScript or JavaScript",
  details:
    `A FILE that ends in .ts, .mts, .js, .mjs or .cjs, or whose #! line names zx, is a zx script.
It has zx's globals, and can import "zx", "gsh" and Node's modules.`,
  arguments: [
    { name: "FILE", complete: "file" },
    { name: "ARG", optional: true, many: true, complete: "file" },
  ],
  passThrough: true,
};

/** The FILE and ARGs of `gsh run`, unless these arguments are something else. */
export function scriptToRun([command, ...rest]: readonly Bytes[]): Bytes[] | undefined {
  if (command !== "run" || /^-(?!-$)/.test(rest[0])) return undefined;
  if (rest[0] === "--") rest.shift();
  return rest.length > 0 ? rest : undefined;
}

function asksForZx(file: Bytes): boolean {
  // Reading a pipe would take the script's start away.
  if (stat(file)?.kind !== "file") return false;
  const start = new Uint8Array(256);
  try {
    withDescriptor(openFile(file, OpenFlags.read), (fd) => readInto(fd, start));
  } catch (error) {
    if (!(error instanceof SystemError)) throw error;
  }
  return /^(?:\xef\xbb\xbf)?#!.*[ /]zx\s/.test(fromBuffer(start));
}

export async function runFile([file, ...args]: readonly Bytes[]): Promise<void> {
  if (!asksForZx(file)) await runShell(["--", file, ...args]);
  else await (await import("../typescript.ts")).runZxScript(file, args);
}
