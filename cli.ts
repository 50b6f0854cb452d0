// Picks a mode from the arguments, and imports only that mode.
import { SUBCOMMANDS } from "./lib/cli/names.ts";
import { callTarget, wordsToCall } from "./lib/cli/plugin/call.ts";
import { runFile, wordsToRun } from "./lib/cli/run/command.ts";
import { runShell } from "./lib/cli/shell/action.ts";
import { commandLine, invokedName, restoreEnvironment } from "./lib/os/launch.ts";

async function runSubcommand(args: string[]): Promise<never> {
  Deno.exit(await (await import("./lib/cli/main.ts")).main(args));
}

restoreEnvironment();
const name = invokedName();
const args = [...name === "baz" ? ["baz"] : [], ...commandLine()];
const [first = "", second = ""] = args;
const [script, call] = [wordsToRun(args), wordsToCall(args)];

if (first === "--helper") (await import("./lib/exec/helper.ts")).serveHelper(Number(second));
else if (first === "--plugin-host") await (await import("./lib/cli/typescript.ts")).runPluginHost();
else if (name === "zx") {
  await (await import("./lib/cli/typescript.ts")).runZxCommand(args, { asZx: true });
} else if (script) await runFile(script);
else if (call) await callTarget(call);
else if (SUBCOMMANDS.has(first)) await runSubcommand(args);
else if (await runShell(args) === "help") await runSubcommand(["--help"]);
