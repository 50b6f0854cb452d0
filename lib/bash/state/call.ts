// The command line and the request with which a bash starts.
import type { Bytes } from "../../os/bytes.ts";
import { embeddedPath } from "../../os/embedded.ts";
import { getEnv } from "../../os/environment.ts";
import { isExecutable, readFile, stat } from "../../os/files.ts";
import { findProgram } from "../../os/programs.ts";
import { terminalSize } from "../../os/terminal.ts";
import { GbError } from "../../runtime/errors.ts";
import { quote, quoteAll } from "../quote.ts";
import { type BashValue, type Declaration, declarationOf } from "./declarations.ts";
import {
  type BashState,
  DEBUG_STAND_IN,
  PROMPT_MARK,
  PROMPT_VARIABLES,
  restoreAliases,
  restoreFunctions,
} from "./state.ts";
import { MAX_SOURCE_BYTES } from "../../syntax/decode.ts";

/** Some bash to run, and what it is given besides the state. */
export interface Call {
  readonly code: Bytes;
  /** Where the code stands, for bash's messages. */
  readonly place?: { readonly name: Bytes; readonly line: number };
  /** The file that the code sources. A syntax error in it drops what it has changed. */
  readonly file?: Bytes;
  /** `$1`… */
  readonly args?: readonly Bytes[];
  /** Variables of gsh, which do not join the state. */
  readonly values?: ReadonlyMap<Bytes, BashValue>;
  /** Aliases of gsh, likewise. */
  readonly aliases?: ReadonlyMap<Bytes, Bytes>;
  /** The subs that it may call, and the child gsh that runs one. */
  readonly subs?: {
    readonly names: Bytes[];
    readonly argv: readonly Bytes[];
    readonly payload: Bytes;
  };
  /** Commands to run just before the code. */
  readonly setUp?: Bytes;
  /** Whether `$-` has `i` and `PS1` is set. */
  readonly interactive: boolean;
  /** `$?` */
  readonly status: number;
}

/** Where call.bash finds the request: above the numbers of scripts, and below a low `ulimit -n`. */
export const REQUEST_DESCRIPTOR = 37;

const NAME = /^[A-Za-z_]\w*$/;

/** A profile may leave `PATH` without it, and a virtual environment may bring another. */
function bashPath(): Bytes {
  const path = isExecutable("/bin/bash") ? "/bin/bash" : findProgram("bash");
  if (path === undefined) throw new GbError("this needs bash, which is not installed");
  return path;
}

/**
 * The code runs at the top level, so that
 * `declare` is global, and on line 1, so that its own lines count.
 */
export function bashArgv(): Bytes[] {
  const script = 'builtin source "$1"; builtin set -- "${gsh__args[@]}"; ' +
    'builtin unset gsh__args; gsh__return "$gsh__status" && :; builtin eval "$gsh__code" 37<&- 39>&-\n' +
    '{ \\gsh__end "$?" "$@"; } >/dev/null 2>&1';
  return [bashPath(), "--norc", "-p", "-c", script, "gsh", embeddedPath("bash/call.bash")];
}

/** bash would take a BOM for a command, and keep each CR in a value. */
export function sourceCommand(path: Bytes, args: readonly Bytes[]): Bytes {
  const info = stat(path);
  const text = info?.kind === "file" && info.size <= MAX_SOURCE_BYTES ? readFile(path) : "";
  if (!/^(?:\xef\xbb\xbf|[^\n]*\r\n)/.test(text) || text.includes("\0")) {
    return `\\builtin source -- ${quoteAll([path, ...args])}`;
  }
  const clean = text.replace(/^\xef\xbb\xbf/, "").replaceAll("\r\n", "\n");
  return `\\builtin source /dev/fd/36 ${quoteAll(args)} 36<<<${quote(clean)}`;
}

function variablesFor(state: BashState, { values, interactive }: Call): Declaration[] {
  const all = new Map(state.variables);
  for (const name of all.keys()) {
    if (getEnv(name) !== undefined && !PROMPT_VARIABLES.includes(name)) all.delete(name);
  }
  const give = (name: Bytes, value: BashValue) => all.set(name, declarationOf(name, value));
  if (interactive && !all.has("PS1")) give("PS1", PROMPT_MARK);
  if (!interactive) all.delete("PS1");
  for (const [name, value] of values ?? []) if (NAME.test(name)) give(name, value);
  const size = interactive ? terminalSize(2) ?? terminalSize(0) : undefined;
  if (size) give("COLUMNS", String(size.columns)), give("LINES", String(size.rows));
  return [...all.values()];
}

function renderSubs({ names, argv, payload }: NonNullable<Call["subs"]>): Bytes {
  return `gsh__gsh=(${quoteAll(argv)}) gsh__payload=${quote(payload)}\n` +
    names.map((name) => `function ${name} { gsh__sub ${name} "$@"; }\n`).join("");
}

/** The text that call.bash reads. */
export function renderRequest(state: BashState, call: Call): Bytes {
  const { code, place, interactive } = call;
  const lines = "\n".repeat((place?.line ?? 1) - 1);
  const level = getEnv("SHLVL");
  return [
    `builtin unset ${PROMPT_VARIABLES.join(" ")}`,
    // With its own history file, `history -w` in a hook would empty the user's.
    `HISTFILE=/dev/null${level === undefined ? "" : ` SHLVL=${quote(level)}`}`,
    `gsh__code=${quote(`${lines}${code}\n\n{ \\gsh__reached; } 2>/dev/null`)}`,
    `gsh__status=${call.status} gsh__file=${quote(call.file ?? "")}`,
    `gsh__args=(${quoteAll(call.args ?? [])})`,
    place ? `BASH_ARGV0=${quote(place.name)}` : "",
    ...variablesFor(state, call).map(({ text }) => text),
    state.completions,
    restoreFunctions(state),
    call.subs ? renderSubs(call.subs) : "",
    // All on one line, which is read before any alias applies.
    [
      interactive ? "gsh__be_interactive" : "",
      restoreAliases(new Map([...state.aliases, ...call.aliases ?? []])),
      state.options,
      "builtin shopt -s expand_aliases",
      state.traps.DEBUG === undefined ? "" : `builtin trap ${DEBUG_STAND_IN} DEBUG`,
      call.setUp,
    ].filter(Boolean).join("; "),
    "",
  ].join("\n");
}
