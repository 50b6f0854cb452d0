import { type Bytes, fromBuffer } from "../../os/bytes.ts";
import { openFile, OpenFlags, readInto, withDescriptor } from "../../os/descriptors.ts";
import { realPath, stat } from "../../os/files.ts";
import { SystemError } from "../../os/libc.ts";
import { runShell } from "../shell/action.ts";
import type { CommandSpec } from "../spec.ts";
import { ZX_COMMAND, ZX_OPTIONS } from "../zx/command.ts";

/** For help and completion. `cli.ts` runs the script itself, so that nothing delays its start. */
export const RUN_COMMAND: CommandSpec = {
  ...ZX_COMMAND,
  name: "run",
  summary: "Run a gsh script, or a zx script in TypeScript or JavaScript",
  details:
    `The options are zx's. It is a zx script if one of them is given, if FILE ends in .ts, .mts,
.js, .mjs, .cjs or .md, or if its #! line names zx. A link to gsh named zx runs only those.

${ZX_COMMAND.details}`,
};

const ZX_ENDING = /\.([cm]?[jt]s|md)$/;

function isZxOption(word: Bytes): boolean {
  const [name] = word.replace(/^--(no-)?/, "--").replace(/^--env-file/, "--env").split("=");
  return ZX_OPTIONS.some((option) => name === `--${option.name}` || name === `-${option.short}`);
}

/** What follows `gsh run`, unless these arguments are something else, such as a call for help. */
export function wordsToRun([command, ...rest]: readonly Bytes[]): Bytes[] | undefined {
  if (command !== "run" || rest.length === (rest[0] === "--" ? 1 : 0)) return undefined;
  return !/^-./.test(rest[0]) || rest[0] === "--" || isZxOption(rest[0]) ? rest : undefined;
}

function asksForZx(file: Bytes): boolean {
  if (ZX_ENDING.test(file) || /^(https?|file):\/\//.test(file)) return true;
  // Reading a pipe would take the script's start away.
  if (stat(file)?.kind !== "file") return false;
  if (ZX_ENDING.test(realPath(file))) return true;
  const start = new Uint8Array(256);
  try {
    withDescriptor(openFile(file, OpenFlags.read), (fd) => readInto(fd, start));
  } catch (error) {
    if (!(error instanceof SystemError)) throw error;
  }
  return /^(?:\xef\xbb\xbf)?#!.*[ /]zx\s/.test(fromBuffer(start));
}

export async function runFile(words: readonly Bytes[]): Promise<void> {
  const hasOptions = words[0] !== "--" && words[0].startsWith("-");
  const [file, ...args] = words[0] === "--" ? words.slice(1) : words;
  if (!hasOptions && !asksForZx(file)) return void await runShell(["--", file, ...args]);
  const { runZxCommand, runZxScript } = await import("../typescript.ts");
  await (hasOptions ? runZxCommand(words, { asZx: false }) : runZxScript(file, args));
}
