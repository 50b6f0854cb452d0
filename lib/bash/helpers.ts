// The functions that generated bash calls. `\builtin` is everywhere, because a plugin may define an
// alias or a function of any name.
import type { Bytes } from "../os/bytes.ts";

const BODIES: Readonly<Record<string, string>> = {
  log: `\\builtin printf '[BAZ_LOAD] %s\\n' "$1" >&2`,

  warn: `[[ $- != *i* ]] || \\builtin printf 'baz: %s\\n' "$@" >&2`,

  // COMMAND NAME: defines NAME as the input, which `hereDocument` has given a full stop.
  assign: `\\builtin local __baz_value
    IFS= \\builtin read -rd '' __baz_value
    \\builtin "$1" -- "$2=\${__baz_value%.?}"`,

  // TEXT: evaluates it with extended patterns.
  define: `if \\builtin shopt -q extglob; then \\builtin eval "$1"
    else \\builtin shopt -s extglob; \\builtin eval "$1"; \\builtin shopt -u extglob; fi`,

  // FILE…: within a function, so that `declare` makes a local variable, as it does under baz.
  run: `for __baz_file; do
    \\builtin set --
    [[ ! -f $__baz_file ]] || \\builtin source "$__baz_file"
    done`,

  // COMMAND…: a bash that is not interactive expands no aliases by itself.
  aliased: `if \\builtin shopt -q expand_aliases; then "$@"
    else \\builtin shopt -s expand_aliases; "$@"; \\builtin shopt -u expand_aliases; fi`,

  // FOLDER: leaves OLDPWD alone.
  cd: `\\builtin local OLDPWD; \\builtin cd -L "$1" 2>/dev/null`,

  // VARIABLE [DATA]: drops repeats from a list of folders, and the command folders under DATA.
  tidy: `\\builtin local __baz_rest="\${!1-}:" __baz_entry __baz_kept= IFS=: -
    \\builtin set -f
    for __baz_entry in $__baz_rest; do
    [[ $__baz_kept: == *:"$__baz_entry":* || \${2-} && \${__baz_entry%/} == "$2"/*/commands ||
    \${2-} && \${__baz_entry%/*/bin} == "$2/plugins" ]] || __baz_kept+=:$__baz_entry
    done
    \\builtin printf -v "$1" %s "\${__baz_kept#:}"`,

  // Takes back a plugin's addition to PROMPT_COMMAND, if all of its commands were there before.
  once: `\\builtin local IFS=$';\\n' __baz_part __baz_old __baz_new -
    \\builtin set -f
    __baz_old=\${__baz_prompt[*]} __baz_new=\${PROMPT_COMMAND[*]}
    __baz_old=\${__baz_old//$'\\n'/;}
    for __baz_part in \${__baz_new// }; do
    [[ ! $__baz_part || ";\${__baz_old// };" == *";$__baz_part;"* ]] || __baz_new=
    done
    if ((\${#__baz_new} <= \${#__baz_old})); then __baz_prompt=("\${PROMPT_COMMAND[@]}")
    elif ((\${#PROMPT_COMMAND[@]} > 1)); then PROMPT_COMMAND=("\${__baz_prompt[@]}")
    else PROMPT_COMMAND=$__baz_prompt; fi`,

  // LOCALS: makes global what the caller's `local` lists, as a file at top level would have.
  globalize: `\\builtin local __baz_text
    __baz_text=$(while IFS='= ' \\builtin read -r __baz_a __baz_b __baz_c __baz_b; do
    [[ $__baz_a != declare ]] || __baz_a=$__baz_c
    [[ $__baz_a == __baz_* ]] || \\builtin declare -p -- "$__baz_a" 2>/dev/null
    done <<<"$1")
    __baz_text=$'\\n'$__baz_text
    \\builtin eval "\${__baz_text//$'\\n'declare -/$'\\n'declare -g -}"`,

  // LOADER COMMAND ARG…: the plugin may define the command as an alias. Under `builtin`, `eval`
  // would forget that `set -e` is suspended.
  call: `\\builtin local __baz_alias=\${BASH_ALIASES[$2]-}
    "$1"
    if [[ \${BASH_ALIASES[$2]-} == "$__baz_alias" ]]; then "\${@:2}"
    else \\eval "$2"' "\${@:3}"'; fi`,
};

/** The definitions of those that a text calls. Bash would spend time on the others. */
export function helpersFor(text: Bytes): Bytes {
  return Object.entries(BODIES)
    .filter(([name]) => new RegExp(`__baz_${name}\\b`).test(text))
    .map(([name, body]) => `function __baz_${name} {\n${body.replace(/^ +/gm, "")}\n}\n`)
    .join("");
}
