// Runs the hooks of one action, in one bash.
import type { Duplex } from "node:stream";
import type { ProcessPromise } from "zx";
import { BAZ_VERSION } from "../bash/loader.ts";
import { printable } from "../bash/plugin.ts";
import { quote } from "../bash/quote.ts";
import type { Bytes } from "../os/bytes.ts";
import { remove, stat, writeFile } from "../os/files.ts";
import { bashStarter, renderExports, type StartBash } from "../bash/zx_process.ts";
import { type Hook, hookFiles, HOOKS } from "./folders.ts";
import { configFolder, dataFolder, INDEX_FILE, loaderPath, pluginsFolder } from "./layout.ts";
import { type Manager } from "./manager.ts";
import type { PluginIndex } from "./plugin_index.ts";
import { readFetched, readText, unlessFaulty } from "../sources/text.ts";
import { exists } from "../sources/paths.ts";
import { IN_HOOK } from "../sources/change.ts";

/**
 * Takes one command a line on a socket, and answers each with a line. A failing command ends it,
 * as it ends baz; the trap does that first, because bash 5.2 complains of its own state when
 * `set -e` does. The end of the socket ends it too, should the manager be killed.
 */
const SERVER = `
baz_log() {
  if [[ \${BAZP_NO_LOG-} == true ]]; then return 0; fi
  if [[ \${2-} == printf ]]; then printf ' * %s' "$1"; else printf ' * %s\\n' "\${1-}"; fi
}
baz_elog() { baz_log "$@" >&2; }
baz_eecho() { [[ \${BAZP_NO_LOG-} == true ]] || printf '%s\\n' "\${1-}" >&2; }
baz_error() { BAZP_NO_LOG=false baz_elog "error: \${1-}"; exit 1; }
baz_yn() {
  local answer
  printf '%s [y/N] ' "\${1-}" >&2
  read -r answer
  [[ $answer == [yY] || $answer == [yY][eE][sS] ]]
}
baz_use() {
  while (($#)); do
    if ! command -v -- "$1" >/dev/null; then
      [[ \${do_error-} != no ]] || return 1
      baz_error "this plugin needs $1, which is not installed"
    fi
    shift
  done
}
baz_run_hook() {
  local __baz_name
  for __baz_name in "$1-pre" "$1" "$1-source" "$1-post"; do __baz_hook "$__baz_name"; done
}
__baz_hook() {
  local __baz_file=$__baz_hooks/.$1.clean
  [[ -f $__baz_file ]] || __baz_file=$__baz_hooks/$1
  [[ -f $__baz_file ]] || return 0
  case $1 in
    *-pre | *-source | *-post) builtin source "$__baz_file" ;;
    *) "$BASH" --norc "$__baz_file" ;;
  esac
}
__baz_serve() {
  while IFS= builtin read -r -u 97 __baz_command 2>/dev/null; do
    { builtin eval "$__baz_command"; } 97<&-
    builtin echo >&97 2>/dev/null
  done
}
export BAZP_INITDIR=$PWD CC=\${CC:-cc} TMPDIR=\${TMPDIR:-/tmp}
exec 97<&3 3<&-
trap '__baz_status=$?; [[ $- != *e* ]] || exit $__baz_status' ERR
set -eE
__baz_serve`;

export function hasHook(hook: Hook, root: Bytes, { source, isPlain }: PluginIndex): boolean {
  return !isPlain && hookFiles(hook).some((name) => exists(`${root}/${source}hooks/${name}`));
}

/** Use it with `await using`. The bash starts only if there is a hook. */
export class HookShell implements AsyncDisposable {
  private bash: ProcessPromise | undefined;
  private exported: PluginIndex | undefined;

  constructor(private readonly manager: Manager, private readonly method: Bytes) {}

  /** Runs a hook's four files in a plugin's root. Throws if one fails. */
  async run(hook: Hook, root: Bytes, index: PluginIndex): Promise<void> {
    if (!hasHook(hook, root, index)) return;
    const folder = `${root}/${index.source}hooks`;
    for (const name of hookFiles(hook)) {
      if (stat(`${folder}/${name}`)?.kind !== "file") continue;
      this.manager.dialog.log(
        printable(`Running the hook ${name} of ${index.variables.get("BAZP_NAME")}`),
      );
      using _copies = cleanCopies(folder, name);
      const setup = this.exported === index ? "" : renderExports(index.variables);
      this.exported = index;
      const status = await this.send(
        `${setup}__baz_hooks=${quote(folder)}; builtin cd -- ${quote(root)}; __baz_hook ${name}`,
      );
      if (status !== 0) throw new Error(`the hook ${name} failed with status ${status}`);
    }
  }

  private start(startBash: StartBash): ProcessPromise {
    const variables = renderExports([
      ...this.manager.settings.exports,
      ["BAZ_VERSION", BAZ_VERSION],
      ["BAZ_DIR", dataFolder()],
      ["BAZ_CONFDIR", configFolder()],
      ["BAZ_CONF", `${configFolder()}/config.env`],
      ["BAZ_PRE", `${configFolder()}/preload.env`],
      ["BAZ_LOADER", loaderPath()],
      ["BAZ_PLUGDIR", pluginsFolder()],
      ["BAZP_INDEX", INDEX_FILE],
      ["BAZP_INSTALL_METHOD", this.method],
      [IN_HOOK, "1"],
    ]);
    const bash = startBash(variables + SERVER, ["inherit", "inherit", "inherit", "pipe"]).run();
    // A daemon that a hook has started may keep the socket open for ever.
    bash.child!.on("exit", () => socketOf(bash).destroy());
    socketOf(bash).on("error", () => {});
    return bash;
  }

  /** Gives the command's status. After a sourced `exit 0`, the next command gets a new bash. */
  private async send(command: Bytes): Promise<number> {
    const bash = this.bash ??= this.start(await bashStarter());
    const answered = new Promise<void>((resolve) => socketOf(bash).once("data", () => resolve()));
    socketOf(bash).write(`eval ${oneLine(command)}\n`);
    const ending = await Promise.race([answered, bash]);
    if (!ending) return 0;
    this.bash = this.exported = undefined;
    return ending.exitCode ?? 128;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    if (!this.bash) return;
    socketOf(this.bash).write("exit 0\n");
    await this.bash;
  }
}

/**
 * Hooks with a BOM or CRLF get a clean copy beside them for a while, so that paths relative to
 * `$0` hold. All do, because one may run another. Throws if the hook `wanted` cannot be read.
 */
function cleanCopies(folder: Bytes, wanted: string): Disposable {
  readFetched(folder, "hooks", () => readText(`${folder}/${wanted}`));
  const copies = new DisposableStack();
  for (const name of HOOKS.flatMap(hookFiles)) {
    const copy = `${folder}/.${name}.clean`;
    if (exists(copy)) remove(copy);
    const file = unlessFaulty(() => readText(`${folder}/${name}`));
    if (!file || file.isClean) continue;
    writeFile(copy, file.text);
    copies.defer(() => remove(copy));
  }
  return copies;
}

function socketOf(bash: ProcessPromise): Duplex {
  return bash.child!.stdio[3] as Duplex;
}

/** A quoted word with no newline in it. */
function oneLine(text: Bytes): Bytes {
  return text.split("\n").map(quote).join("$'\\n'");
}
