// Reads what plugins/bash/call.bash prints at the end of a call.
import type { Bytes } from "../../os/bytes.ts";
import { type Declaration, elementsOf, parseDeclarations, unquote } from "./declarations.ts";
import { type KeyChange, keyChanges } from "./keys.ts";
import {
  type BashState,
  DEBUG_STAND_IN,
  functionText,
  PROMPT_VARIABLES,
  withoutFunction,
} from "./state.ts";
import { type Limit, type Limits, UNLIMITED } from "../../exec/limits.ts";
import { REQUEST_DESCRIPTOR } from "./call.ts";

export interface Report {
  readonly state: BashState;
  /** The exported variables and functions. */
  readonly environment: ReadonlyMap<Bytes, Bytes>;
  readonly directory: Bytes | undefined;
  readonly umask: number;
  /** Those that `ulimit` has changed. */
  readonly limits: Limits;
  readonly keys: readonly KeyChange[];
  /** `$1`… as the code has left them. */
  readonly args: readonly Bytes[] | undefined;
  /** What the code has put in the array `gsh__answer`. */
  readonly answer: readonly Bytes[];
  /** False after a syntax error. */
  readonly ranToEnd: boolean;
}

const names = (list: string) => new Set(list.split(" "));

/** bash sets these itself at each start. */
export const BASH_VARIABLES: ReadonlySet<Bytes> = names(
  "BASH BASHOPTS BASHPID BASH_ALIASES BASH_ARGC BASH_ARGV BASH_ARGV0 BASH_CMDS BASH_COMMAND " +
    "BASH_EXECUTION_STRING BASH_LINENO BASH_LOADABLES_PATH BASH_MONOSECONDS BASH_SOURCE " +
    "BASH_SUBSHELL BASH_TRAPSIG BASH_VERSINFO BASH_VERSION COLUMNS DIRSTACK EPOCHREALTIME " +
    "EPOCHSECONDS EUID FUNCNAME GROUPS HISTCMD HISTFILE HOSTNAME HOSTTYPE LINENO LINES MACHTYPE " +
    "OSTYPE PIPESTATUS POSIXLY_CORRECT PPID PWD RANDOM SECONDS SHELLOPTS SHLVL SRANDOM UID _",
);

/** What a call neither sets nor removes in gsh's environment. */
export function isCarried(name: Bytes): boolean {
  return /^(?:[A-Za-z_]\w*|BASH_FUNC_.+%%)$/.test(name) && !PROMPT_VARIABLES.includes(name) &&
    !/^(?:_|PWD|SHLVL|SHELLOPTS|BASHOPTS|HISTFILE|gsh__\w*|GSH_INSIDE_\w+)$/.test(name);
}

/** `-a`, `-e`, `-u`, `-x` and `pipefail` are gsh's to set, and the others need a real prompt. */
const LASTING_OPTIONS = names("errtrace functrace noclobber noglob physical posix vi");

/** `exec` is an alias for this and itself while a start-up file runs. */
export const BEFORE_EXEC = " $(gsh__before_exec)";

/** The traps, then the parts that `gsh__report` prints. */
const PARTS = 11;

function textOf(variables: ReadonlyMap<Bytes, Declaration>, name: Bytes): Bytes | undefined {
  return elementsOf(variables.get(name)?.value)[0];
}

function optionsOf(all: ReadonlyMap<Bytes, Declaration>): Bytes {
  const set = textOf(all, "SHELLOPTS")?.split(":").filter((name) => LASTING_OPTIONS.has(name));
  const shopt = textOf(all, "BASHOPTS")?.split(":").filter((name) => name !== "extdebug");
  return [
    ...set?.map((name) => `builtin set -o ${name}`) ?? [],
    ...shopt
      ? ['builtin eval "builtin shopt -u ${BASHOPTS//:/ }"', `builtin shopt -s ${shopt.join(" ")}`]
      : [],
  ].join("; ");
}

function aliasesOf(all: ReadonlyMap<Bytes, Declaration>): Map<Bytes, Bytes> {
  const value = all.get("BASH_ALIASES")?.value;
  const entries = typeof value === "object" && "associated" in value ? value.associated : [];
  return new Map(entries.filter(([, text]) => text !== `exec${BEFORE_EXEC}`));
}

function trapsOf(listing: Bytes, earlier: BashState["traps"]): BashState["traps"] {
  const traps: Record<string, Bytes> = {};
  for (const [, word, name] of listing.matchAll(/^trap -- ('(?:[^']|'\\'')*') (\w+)$/gm)) {
    traps[name] = unquote(word).replace(DEBUG_STAND_IN, () => earlier.DEBUG ?? ":");
  }
  return { ...earlier.EXIT && { EXIT: earlier.EXIT }, ...traps };
}

/** /proc/self/limits has a heading, and then a row for each resource in the order of their numbers. */
function changedLimits(before: Bytes, after: Bytes): Limits {
  if (before === after) return {};
  const [old, rows] = [before, after].map((text) => text.split("\n").slice(1));
  const limitIn = (row: Bytes): Limit => {
    const [soft, hard] = row.match(/\d+|unlimited/g)!.map((word) =>
      word === "unlimited" ? UNLIMITED : Number(word)
    );
    return [soft, hard];
  };
  return Object.fromEntries(rows.flatMap((row, i) => row === old[i] ? [] : [[i, limitIn(row)]]));
}

/** Leaves out the functions of call.bash, and those that stood for subs in this call. */
function functionsOf(text: Bytes, places: Bytes, earlier: BashState, subs: readonly Bytes[]) {
  const origins = new Map<Bytes, Bytes>();
  let functions = text.replaceAll(BEFORE_EXEC, "");
  for (const [, name, file] of places.matchAll(/^(\S+) \d+ (.*)$/gm)) {
    const wasRestored = file === `/dev/fd/${REQUEST_DESCRIPTOR}`;
    if (file.endsWith("/bash/call.bash") || (wasRestored && subs.includes(name))) {
      functions = withoutFunction(functions, name);
    } else if (wasRestored) origins.set(name, earlier.origins.get(name) ?? "");
    else origins.set(name, /^(?:environment|main|gsh|\/dev\/fd\/\d+)$/.test(file) ? "" : file);
  }
  return { functions, origins };
}

/** Undefined unless the report is whole. Of several, the last counts. */
export function parseReport(
  text: Bytes,
  earlier: BashState,
  subs: readonly Bytes[],
): Report | undefined {
  const parts = text.split("\0").slice(-PARTS);
  if (parts.length < PARTS || parts.at(-1) !== ".") return undefined;
  const [traps, keysBefore, keysAfter, declared, defined, completions, umask, ...rest] = parts;
  const [limitsBefore, limitsAfter, places] = rest;
  const all = parseDeclarations(declared);
  const { functions, origins } = functionsOf(defined, places, earlier, subs);
  const variables = new Map<Bytes, Declaration>();
  const environment = new Map<Bytes, Bytes>();
  for (const [name, declaration] of all) {
    const { flags, value } = declaration;
    if (flags.includes("x") && typeof value === "string" && isCarried(name)) {
      environment.set(name, value);
    } else if (!BASH_VARIABLES.has(name) && !name.startsWith("gsh__") && !isMarker(name)) {
      variables.set(name, declaration);
    }
  }
  for (const [, name] of functions.matchAll(/^declare -f\w*x\w* (\S+)$/gm)) {
    environment.set(
      `BASH_FUNC_${name}%%`,
      functionText(functions, name).slice(name.length + 1).replace("\n", "").trimEnd(),
    );
  }
  return {
    state: {
      functions,
      origins,
      ownFunctions: earlier.ownFunctions.filter((name) => origins.has(name)),
      variables,
      aliases: aliasesOf(all),
      options: optionsOf(all),
      completions,
      traps: trapsOf(traps.replace(/^\./, ""), earlier.traps),
    },
    environment,
    directory: textOf(all, "PWD"),
    umask: parseInt(umask, 8),
    limits: changedLimits(limitsBefore, limitsAfter),
    keys: keyChanges(keysBefore, keysAfter),
    args: all.has("gsh__args") ? elementsOf(all.get("gsh__args")!.value) : undefined,
    answer: elementsOf(all.get("gsh__answer")?.value),
    ranToEnd: textOf(all, "gsh__ran") === "whole" || !all.has("gsh__args"),
  };
}

function isMarker(name: Bytes): boolean {
  return name.startsWith("GSH_INSIDE_");
}
