// Picks a mode from the arguments, and imports only that mode.
import { SUBCOMMANDS } from "./lib/cli/names.ts";
import { runFile, scriptToRun } from "./lib/cli/run.ts";
import { runShell } from "./lib/cli/shell.ts";
import { commandLine, invokedName, restoreEnvironment } from "./lib/os/launch.ts";

restoreEnvironment();
const args = [...invokedName() === "baz" ? ["baz"] : [], ...commandLine()];
const [first = "", second = ""] = args;
const script = scriptToRun(args);

if (first === "--helper") (await import("./lib/exec/helper.ts")).serveHelper(Number(second));
else if (first === "--plugin-host") await (await import("./lib/cli/typescript.ts")).runPluginHost();
else if (script) await runFile(script);
else if (SUBCOMMANDS.has(first)) Deno.exit(await (await import("./lib/cli/main.ts")).main(args));
else await runShell(args);
