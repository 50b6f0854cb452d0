// What one bash leaves for the next, and the text that restores it.
import type { Bytes } from "../../os/bytes.ts";
import { quote } from "../quote.ts";
import { type Declaration, declarationOf } from "./declarations.ts";

export interface BashState {
  /** As `declare -f` prints them. */
  readonly functions: Bytes;
  /** Every function, with the file that defined it, or "" if it was typed or evaluated. */
  readonly origins: ReadonlyMap<Bytes, Bytes>;
  /** The functions written in gsh's own text, which may name its `$variables` and subs. */
  readonly ownFunctions: readonly Bytes[];
  /** Those that are not in the environment. */
  readonly variables: ReadonlyMap<Bytes, Declaration>;
  readonly aliases: ReadonlyMap<Bytes, Bytes>;
  /** The commands that set the options. */
  readonly options: Bytes;
  /** As `complete -p` prints them. */
  readonly completions: Bytes;
  readonly traps: { readonly DEBUG?: Bytes; readonly EXIT?: Bytes };
}

export const EMPTY_STATE: BashState = {
  functions: "",
  origins: new Map(),
  ownFunctions: [],
  variables: new Map(),
  aliases: new Map(),
  options: "",
  completions: "",
  traps: {},
};

/** In `PS1`, this stands for gsh's own prompt. */
export const PROMPT_MARK = "<gsh-prompt>";

/** They stay in the state even if they are exported, since no other shell could use them. */
export const PROMPT_VARIABLES: readonly Bytes[] = ["PS0", "PS1", "PS2", "PROMPT_COMMAND"];

/** In a call, this is the `DEBUG` trap, so that code can extend or remove the real one. */
export const DEBUG_STAND_IN = "gsh__debug";

/** A restored function would take the descriptor of the state for its own file. */
function withOwnFiles(functions: Bytes): Bytes {
  return functions.replace(/\$\{BASH_SOURCE(?:\[0\])?(?![\w[])/g, "$${gsh__origin[$$FUNCNAME]")
    .replace(/\$BASH_SOURCE\b/g, "$${gsh__origin[$$FUNCNAME]}");
}

/** To come before aliases and options, which would change how they are read. */
export function restoreFunctions({ functions, origins }: BashState): Bytes {
  if (functions === "") return "";
  const associated = [...origins].filter(([, file]) => file !== "");
  return `${declarationOf("gsh__origin", { associated }).text}shopt -s extglob\n` +
    `${functions.includes("BASH_SOURCE") ? withOwnFiles(functions) : functions}\n` +
    "builtin shopt -u extglob\n";
}

export function restoreAliases(aliases: ReadonlyMap<Bytes, Bytes>): Bytes {
  const words = [...aliases].map(([name, text]) => `${quote(name)}=${quote(text)}`);
  return words.length === 0 ? "" : `builtin alias -- ${words.join(" ")}`;
}

/** Where one function stands in the text of all. Only its last line starts with `}`. */
function spanOf(functions: Bytes, name: Bytes): [number, number] {
  const start = `\n${functions}`.indexOf(`\n${name} () \n`);
  if (start === -1) return [0, 0];
  return [start, functions.indexOf("\n", functions.indexOf("\n}", start) + 1) + 1];
}

export function functionText(functions: Bytes, name: Bytes): Bytes {
  return functions.slice(...spanOf(functions, name));
}

export function withoutFunction(functions: Bytes, name: Bytes): Bytes {
  const [start, end] = spanOf(functions, name);
  return functions.slice(0, start) + functions.slice(end);
}

/** The state as plain data, for JSON. */
export type PlainState = {
  [Key in keyof BashState]: BashState[Key] extends ReadonlyMap<infer K, infer V> ? [K, V][]
    : BashState[Key];
};

export function toPlain(state: BashState): PlainState {
  const { origins, variables, aliases } = state;
  return { ...state, origins: [...origins], variables: [...variables], aliases: [...aliases] };
}

export function fromPlain(plain: PlainState): BashState {
  return {
    ...plain,
    origins: new Map(plain.origins),
    variables: new Map(plain.variables),
    aliases: new Map(plain.aliases),
  };
}
