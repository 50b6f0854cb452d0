import type { Bytes } from "../os/bytes.ts";
import { quote } from "./quote.ts";

export interface ExposedKey {
  /** In readline's spelling, without the quotes: `\C-x\C-g`. */
  readonly keys: Bytes;
  readonly keymap: string;
}

/** A sub or a plugin's method that a host bash can use. */
export interface Exposed {
  /** The bash function. */
  readonly name: Bytes;
  /** The sub's name, or `:namespace:plugin:method`. */
  readonly target: Bytes;
  /** Whether it offers completions for its arguments. */
  readonly completes: boolean;
  readonly keys: readonly ExposedKey[];
}

/**
 * Both helpers evaluate assignments that gsh has quoted. The line travels as the text before the
 * cursor and the text after it, so bash's locale cannot make the two sides count differently.
 */
function helpers(gsh: Bytes): Bytes[] {
  return [
    "function __gsh_complete {",
    "  local line=${COMP_LINE:-${COMP_WORDS[*]:0:COMP_CWORD+1}}",
    "  line=${line:0:${COMP_POINT:-${#line}}}",
    `  eval "$(${gsh} plugin complete "$1" "$line" "\${2-\${COMP_WORDS[COMP_CWORD]-}}" </dev/null)"`,
    "}",
    "function __gsh_key {",
    "  local before=${READLINE_LINE:0:READLINE_POINT} after=${READLINE_LINE:READLINE_POINT}",
    `  eval "$(${gsh} plugin key "$1" "$before" "$after")"`,
    "  READLINE_LINE=$before$after READLINE_POINT=${#before}",
    "}",
  ];
}

/** The bash that defines, completes and binds all of them. Sourcing it starts no process. */
export function renderExposed(list: readonly Exposed[], executable: Bytes): Bytes {
  if (list.length === 0) return "";
  const gsh = quote(executable);
  const bindings = exposedBindings(list).map((line) => `  ${line}`);
  return [
    ...helpers(gsh),
    ...list.map(({ name, target }) =>
      `function ${name} { ${gsh} plugin call ${quote(target)} "$@"; }`
    ),
    ...exposedCompletions(list),
    ...bindings.length > 0 ? ["if [[ -o emacs || -o vi ]]; then", ...bindings, "fi"] : [],
  ].map((line) => `${line}\n`).join("");
}

function exposedCompletions(list: readonly Exposed[]): Bytes[] {
  return list.filter(({ completes }) => completes).flatMap(({ name, target }) => [
    `function __gsh_complete_${name} { __gsh_complete ${quote(target)} "\${@:2:1}"; }`,
    `complete -F __gsh_complete_${name} -o bashdefault -o default -- ${name}`,
  ]);
}

export function exposedBindings(list: readonly Exposed[]): Bytes[] {
  return list.flatMap(({ target, keys }) =>
    keys.map(({ keys, keymap }) =>
      `bind -m ${keymap} -x ${quote(`"${keys}": __gsh_key ${quote(target)}`)}`
    )
  );
}
