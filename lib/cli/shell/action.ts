// gsh as a shell: a script, `-c`, piped input, a prompt, or a stage of another gsh.
import { adoptDirectory } from "../../exec/directory.ts";
import { type Bytes } from "../../os/bytes.ts";
import { isTerminal, writeAll } from "../../os/descriptors.ts";
import { invokedName } from "../../os/launch.ts";
import { Errno, SystemError } from "../../os/libc.ts";
import { isCompiledScript } from "../../linking/compile.ts";
import { runPiped } from "../../shell/piped.ts";
import { describeSourceError } from "../../shell/report.ts";
import { type ShellOptions } from "../../shell/shell.ts";
import { runCall, runStage, serveStages } from "../../shell/stage_runner.ts";
import { finish, startShell } from "../../shell/start.ts";
import { readSource } from "../../linking/source_files.ts";
import { decodeSource } from "../../syntax/decode.ts";
import { type Source, SourceError } from "../../syntax/source.ts";
import { didYouMean, withHint } from "../../syntax/suggest.ts";
import { VERSION } from "../../version.ts";
import { SUBCOMMANDS } from "../names.ts";
import { parseShellArguments } from "./flags.ts";
import { bareName } from "../../variables/names.ts";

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

function runSource(
  source: Source,
  mode: "script" | "shared",
  options: ShellOptions,
  rc: boolean,
): never {
  const shell = startShell(options, { rc });
  return finish(shell, () => shell.guard(() => shell.execute(source, mode)));
}

/** `-f`: the text of a variable is the script. */
function runVariable(name: Bytes, options: ShellOptions, rc: boolean): never {
  const shell = startShell(options, { rc });
  return finish(
    shell,
    () => shell.guard(() => shell.execute(shell.host.codeIn(name, "-f"), "script")),
  );
}

/** Leaves `--help` to its caller. */
export async function runShell(args: readonly Bytes[]): Promise<"help" | void> {
  if (args[0] === "--stage") (args[1] === "--more" ? serveStages : runStage)(Number(args.at(-1)));
  if (args[0] === "--call") runCall(Number(args[1]), args.slice(2));
  const parsed = parseShellArguments(args);
  if ("unknown" in parsed) usageError(`unknown option '${parsed.unknown}'`);
  const { flags, set, operands: [first, ...rest] } = parsed;
  if (flags.has("v")) leave(0, `gsh ${VERSION}\n`);
  if (flags.has("h")) return "help";
  adoptDirectory();
  const rc = !flags.has("norc");
  const options: ShellOptions = {
    interactive: flags.has("i"),
    single: flags.has("s"),
    login: !flags.has("noprofile") && (flags.has("l") || invokedName().startsWith("-")),
    trace: flags.has("t"),
    set,
    args: ["gsh", ...rest],
  };
  if (flags.has("c")) {
    const code = first ?? usageError("-c needs the code to run");
    runSource(load("-c", () => decodeSource("-c", code)), "shared", options, rc);
  }
  if (flags.has("r") || flags.has("f")) {
    const word = first ??
      usageError(flags.has("r") ? "-r needs a line" : "-f needs a variable's name");
    const args = rest.slice(rest[0] === "--" ? 1 : 0);
    if (flags.has("f")) runVariable(bareName(word), { ...options, args: [word, ...args] }, rc);
    const code = args.length > 0 ? `${word} "$@"` : word;
    runSource(load("-r", () => decodeSource("-r", code)), "shared", {
      ...options,
      args: ["gsh", ...args],
    }, rc);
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
