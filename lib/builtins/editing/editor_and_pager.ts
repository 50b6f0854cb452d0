import type { Bytes } from "../../os/bytes.ts";
import { isTerminal } from "../../os/descriptors.ts";
import { getEnv } from "../../os/environment.ts";
import { isExecutable } from "../../os/files.ts";
import { findProgram } from "../../os/spawn.ts";
import { terminalSize } from "../../os/terminal.ts";
import { toString } from "../../runtime/convert.ts";
import { GbError } from "../../runtime/errors.ts";
import { print } from "../../library/files/standard.ts";
import type { BuiltinHost } from "../host.ts";

/** The command line of a setting such as `code --wait`, if its program is installed. */
function installed(setting: Bytes): Bytes[] | undefined {
  if (setting.includes("/") && isExecutable(setting)) return [setting];
  const argv = (setting.match(/(?:"[^"]*"|'[^']*'|[^ \t])+/g) ?? [])
    .map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
  if (argv.length === 0) return undefined;
  return (argv[0].includes("/") ? isExecutable(argv[0]) : findProgram(argv[0])) ? argv : undefined;
}

function firstInstalled(settings: readonly (Bytes | undefined)[]): Bytes[] | undefined {
  return settings.values().map((setting) => installed(setting ?? "")).find(Boolean);
}

/** Opens a file in the user's editor, and gives the editor's status. */
export function runEditor(shell: BuiltinHost, path: Bytes): number {
  const chosen = toString(shell.variables.named("editor").get());
  const editor = firstInstalled([chosen, getEnv("VISUAL"), getEnv("EDITOR"), "nano", "vi"]);
  if (!editor) throw new GbError('no editor is installed; name one with $editor = "PROGRAM"');
  if (chosen !== "" && !installed(chosen)) {
    shell.warn(`edit: ${chosen} is not installed; using ${editor[0]}`);
  }
  return shell.executor.runProgram([...editor, path]);
}

function fitsScreen(lines: readonly Bytes[]): boolean {
  const size = isTerminal(0) && getEnv("TERM") !== "dumb" ? terminalSize(1) : undefined;
  if (!size) return true;
  const rows = lines.reduce((sum, line) => sum + (Math.ceil(line.length / size.columns) || 1), 0);
  return rows < size.rows;
}

/** Prints lines, through a pager if they are more than the screen holds. */
export function page(shell: BuiltinHost, lines: readonly Bytes[]): void {
  const text = lines.map((line) => `${line}\n`).join("");
  const pager = fitsScreen(lines) ? undefined : firstInstalled([getEnv("PAGER"), "less", "more"]);
  if (pager) shell.executor.runProgram(pager, { input: text });
  else print(null, text);
}
