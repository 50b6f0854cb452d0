// gsh as a shell: a script, `-c`, piped input, a prompt, or a stage of another gsh.
import { parentContext } from "../../context/folder.ts";
import { adoptDirectory } from "../../exec/directory.ts";
import { type Bytes, toText } from "../../os/bytes.ts";
import { closeDescriptor, isTerminal, readAll, writeAll } from "../../os/descriptors.ts";
import { invokedName } from "../../os/launch.ts";
import { Errno, SystemError } from "../../os/libc.ts";
import { isCompiledScript } from "../../linking/compile.ts";
import { runPiped } from "../../shell/piped.ts";
import { describeSourceError } from "../../shell/report.ts";
import { Shell, type ShellOptions } from "../../shell/shell.ts";
import { type Payload, runStage } from "../../shell/child_shell.ts";
import { finish, startShell } from "../../shell/start.ts";
import { readSource } from "../../linking/source_files.ts";
import { decodeSource } from "../../syntax/decode.ts";
import { type Source, SourceError } from "../../syntax/source.ts";
import { didYouMean, withHint } from "../../syntax/suggest.ts";
import { VERSION } from "../../version.ts";
import { SUBCOMMANDS } from "../names.ts";
import { parseShellArguments } from "./flags.ts";

function leave(status: number, text: Bytes): never {
  try {
    writeAll(status === 0 ? 1 : 2, text);
  } catch {
    status ||= 1;
  }
  Deno.exit(status);
}

function usageError(message: Bytes): never {
  return leave(2, `gsh: ${message}\nRun 'gsh --help' for usage.\n`);
}

function load(name: Bytes, read: () => Source): Source {
  try {
    return read();
  } catch (error) {
    if (error instanceof SourceError) leave(2, describeSourceError(error));
    if (!(error instanceof SystemError)) throw error;
    if (error.errno !== Errno.ENOENT) leave(126, `gsh: ${error.message}\n`);
    const hint = SUBCOMMANDS.has(name)
      ? "a subcommand must be the first argument"
      : didYouMean(name, SUBCOMMANDS);
    return leave(127, `gsh: ${withHint(error.message, hint)}\n`);
  }
}

function runChild(fd: number): never {
  const payload: Payload = JSON.parse(toText(readAll(fd)));
  closeDescriptor(fd);
  parentContext.path = payload.context;
  const shell = new Shell({ interactive: false, args: payload.args, trace: payload.trace });
  return finish(shell, () => shell.guard(() => runStage(shell, payload)));
}

function runSource(
  source: Source,
  mode: "script" | "shared",
  options: ShellOptions,
  rc: boolean,
): never {
  const shell = startShell(options, { rc });
  return finish(shell, () => shell.guard(() => shell.execute(source, mode)));
}

/** Leaves `--help` to its caller. */
export async function runShell(args: readonly Bytes[]): Promise<"help" | void> {
  if (args[0] === "--stage") runChild(Number(args[1]));
  const parsed = parseShellArguments(args);
  if ("unknown" in parsed) usageError(`unknown option '${parsed.unknown}'`);
  const { flags, operands: [first, ...rest] } = parsed;
  if (flags.has("v")) leave(0, `gsh ${VERSION}\n`);
  if (flags.has("h")) return "help";
  adoptDirectory();
  const rc = !flags.has("norc");
  const options: ShellOptions = {
    interactive: flags.has("i"),
    single: flags.has("s"),
    login: flags.has("l") || invokedName().startsWith("-"),
    trace: flags.has("t"),
    args: ["gsh", ...rest],
  };
  if (flags.has("c")) {
    const code = first ?? usageError("-c needs the code to run");
    runSource(load("-c", () => decodeSource("-c", code)), "shared", options, rc);
  }
  if (first === undefined || first === "-") {
    if (options.interactive || isTerminal(0)) {
      await (await import("../../terminal/main.ts")).interact({ ...options, interactive: true }, {
        rc,
      });
    }
    const shell = startShell(options, { rc });
    finish(shell, () => runPiped(shell));
  }
  if (/\.(?:m?[jt]s|cjs)$/.test(first)) {
    return (await import("../typescript.ts")).runZxScript(first, rest);
  }
  const source = load(first, () => readSource(first));
  runSource(
    source,
    "script",
    { ...options, args: [first, ...rest] },
    rc && !isCompiledScript(source),
  );
}
