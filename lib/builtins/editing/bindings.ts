import { KEYMAPS } from "../../bash/names.ts";
import type { Bytes } from "../../os/bytes.ts";
import { GbError } from "../../runtime/errors.ts";

/** What `bind` has been told. It may run in `~/.gshrc`, before there is a line editor. */
export type Binding =
  /** `target` is a sub, a plugin method or a readline function; "" frees the keys. */
  | { readonly kind: "keys"; readonly keymap: Bytes; readonly keys: Bytes; readonly target: Bytes }
  /** One line of an inputrc. */
  | { readonly kind: "line"; readonly keymap: Bytes; readonly line: Bytes }
  | { readonly kind: "file"; readonly keymap: Bytes; readonly path: Bytes };

/** In the order given. The terminal applies the new ones before each prompt. */
export const bindings: Binding[] = [];

/** Starts a target that is bash to run, as `bind -x` has it. */
export const BASH_TARGET = "bash:";

/** The one of bash's editing commands that only bash can carry out. */
export const EXPAND_LINE = "shell-expand-line";

const USAGE = "usage: bind [-m KEYMAP] KEYS TARGET | -r KEYS | -f FILE | 'INPUTRC LINE'";

/** Takes `"\C-g"` and `C-g` for `\C-g`, as an inputrc does. */
function keysOf(spelling: Bytes): Bytes {
  if (spelling === "") throw new GbError(USAGE);
  return spelling.replace(/^"(.+)"$/s, "$1")
    .replace(/^(?:C|Ctrl|Control)-(.)$/i, "\\C-$1")
    .replace(/^\\?(?:M|Meta|Alt)-(.)$/i, "\\e$1");
}

export function parseBinding(words: readonly Bytes[]): Binding {
  const [keymap, first, second, ...extra] = words[0] === "-m" ? words.slice(1) : ["", ...words];
  if (first === undefined || extra.length > 0) throw new GbError(USAGE);
  if (keymap !== "" && !KEYMAPS.includes(keymap)) {
    throw new GbError(`there is no keymap '${keymap}'; there are ${KEYMAPS.join(", ")}`);
  }
  if (second === undefined) {
    if (!/^set |.:./.test(first)) throw new GbError(USAGE);
    return { kind: "line", keymap, line: first };
  }
  if (first === "-f") return { kind: "file", keymap, path: second };
  if (first === "-r") return { kind: "keys", keymap, keys: keysOf(second), target: "" };
  if (/^-[A-Za-z]$/.test(first)) throw new GbError(USAGE);
  return { kind: "keys", keymap, keys: keysOf(first), target: second };
}

/** A line for each key that is bound now. */
export function describeBindings(): Bytes[] {
  const targets = new Map<Bytes, Bytes>();
  for (const binding of bindings) {
    if (binding.kind !== "keys") continue;
    const keys = `${binding.keymap && `-m ${binding.keymap} `}'${binding.keys}'`;
    if (binding.target === "") targets.delete(keys);
    else targets.set(keys, binding.target);
  }
  return [...targets].map(([keys, target]) => `bind ${keys} ${target}`);
}
