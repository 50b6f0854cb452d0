// What a prompt makes of a command that is no program: a folder to enter, or work for `onnotfound`.
import { onSearchPath } from "../builtins/folders.ts";
import { builtinNamed } from "../builtins/index.ts";
import type { InternalCommand } from "../exec/host.ts";
import { locate } from "../exec/program.ts";
import { stringArray } from "../library/arrays/array.ts";
import type { Bytes } from "../os/bytes.ts";
import { stat } from "../os/files.ts";
import { findForbiddenProgram } from "../os/programs.ts";
import { builtinCommand, subCommand } from "../shell/commands.ts";
import type { Shell } from "../shell/shell.ts";
import { parseBlock } from "../syntax/parse.ts";
import type { Vocabulary } from "../syntax/parser.ts";
import { fitting, type Hooks, isTyped } from "./hooks.ts";

const NOT_FOUND = 127;
const BASH_HANDLER = "command_not_found_handle";

/** Whether a block is one word, such as `.config` or `public`, that means nothing but a folder. */
export function canOnlyBeFolder(text: Bytes, vocabulary: Vocabulary): boolean {
  const [, name] = /^ *([\w.-]+) *$/.exec(text) ?? [];
  if (!name || stat(name)?.kind !== "folder") return false;
  if (name.startsWith(".")) return name !== ".";
  const { errors, open } = parseBlock({ name: "", text }, vocabulary);
  return errors.length > 0 && !open?.length;
}

/** What to give `cd` for a folder that is here, or else on `CDPATH`. */
export function folderNamed(shell: Pick<Shell, "variables">, name: Bytes): Bytes | undefined {
  if (stat(name)?.kind !== "folder") return onSearchPath(shell, name) && name;
  // With `./` it is no option, and `CDPATH` cannot lead elsewhere.
  return name.startsWith("/") ? name : `./${name}`;
}

function entering(shell: Shell, folder: Bytes): InternalCommand {
  const cd = builtinCommand(shell, builtinNamed("cd")!);
  return { ...cd, run: () => cd.run([folder]), detach: () => cd.detach([folder]) };
}

/** The sub stands in for the usual message, unless it fails. */
function callingHook(shell: Shell, hooks: Hooks, argv: readonly Bytes[]): InternalCommand {
  const sub = subCommand(shell, "onnotfound");
  const args = sub.signature.variadic ? [...argv] : [argv[0], stringArray(argv.slice(1))];
  const run = () => {
    const answer = hooks.call("onnotfound", args);
    if (!answer) return shell.executor.runProgram(argv);
    if (typeof answer.result === "number") return answer.result & 0xff;
    return answer.result === true ? 0 : NOT_FOUND;
  };
  // In a child the sub's own status would pass for success.
  const detach = () => {
    if (hooks.hasFailed("onnotfound")) locate(argv, shell);
    const { argv: child, payload } = sub.detach(fitting(sub.signature, args));
    return { argv: ["/bin/sh", "-c", `"$@"; exit ${NOT_FOUND}`, "sh", ...child], payload };
  };
  return { kind: "sub", signature: sub.signature, run, detach };
}

export function findFallback(
  shell: Shell,
  hooks: Hooks,
  argv: readonly Bytes[],
): InternalCommand | undefined {
  const [name] = argv;
  const folder = argv.length === 1 && isTyped(shell) && folderNamed(shell, name);
  const isHooked = !name.includes("/") && hooks.has("onnotfound");
  const isHandled = !name.includes("/") && isTyped(shell) &&
    shell.bash.state.origins.has(BASH_HANDLER);
  if (!(folder || isHooked || isHandled) || findForbiddenProgram(name) !== undefined) {
    return undefined;
  }
  if (folder) return entering(shell, folder);
  return isHooked ? callingHook(shell, hooks, argv) : shell.bashCommands.find(BASH_HANDLER);
}
