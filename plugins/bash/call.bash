# shellcheck shell=bash source=/dev/null
# One call into bash for gsh; lib/bash/state is the other half. This restores the state from the
# descriptor 37. The caller then runs $gsh__code, and gsh__end appends the new state there.
# Users' functions may have any name, hence `builtin`.

# -p has kept bash from reading $BASH_ENV and SHELLOPTS.
builtin set +p +o posix
declare -A gsh__origin=()
IFS= read -rd '' gsh__limits </proc/self/limits
gsh__status=0 gsh__file='' gsh__ran='' gsh__payload='' gsh__snapshot='' gsh__gsh=()

gsh__return() { builtin return "$1"; }

# A real -i would take the terminal and ignore Ctrl-Z. After a lone +, set takes the flag alone.
gsh__be_interactive() {
  builtin set + -i
  builtin set -o emacs
}

gsh__list_keys() {
  builtin local keymap
  builtin bind -v
  for keymap in emacs vi-insert vi-command; do
    builtin printf '%s\n' "keymap $keymap"
    builtin bind -m "$keymap" -ps
    builtin printf '%s\n' commands
    builtin bind -m "$keymap" -X
  done
} 2>/dev/null

# Starting readline takes time, so it waits until the keys may change.
gsh__watch_keys() {
  [[ ${gsh__keys-} ]] || { builtin bind -q abort >/dev/null 2>&1 && gsh__keys=$(gsh__list_keys); }
}

bind() {
  [[ $- == *i* ]] || builtin return 0
  gsh__watch_keys
  builtin bind "$@"
}

# bash's own message would name the descriptor that the functions came from.
# shellcheck disable=SC2317
command_not_found_handle() {
  builtin local where="${BASH_SOURCE[1]:-$0}: line ${BASH_LINENO[0]}" caller=${FUNCNAME[1]-}
  if [[ ${BASH_SOURCE[1]-} == "$gsh__request" ]]; then
    where="${gsh__origin[$caller]:-$0}: in $caller"
  fi
  builtin printf '%s: %s: command not found\n' "$where" "$1" >&2
  builtin return 127
}

# Stands in for the DEBUG trap, which gsh runs once before each typed block.
gsh__debug() { builtin :; }

# Runs one of the user's subs.
gsh__sub() { "${gsh__gsh[@]}" 38 "$@" 38<<<"$gsh__payload"; }

# Runs a theme's hook, and drops the prompt that it makes.
gsh__keep_prompt() {
  builtin local gsh__was=$? PS1=$PS1
  gsh__return "$gsh__was"
  builtin eval "$1"
}

# The last line of the code, which a syntax error keeps bash from reaching.
gsh__reached() {
  gsh__status=$? gsh__ran=whole
  if [[ $gsh__status == 2 && -f $gsh__file ]]; then
    "$BASH" -p -O extglob -n "$gsh__file" || gsh__ran=broken
  fi
}

# Prints the parts of the state, each with a zero byte after it, and then a full stop.
gsh__report() {
  builtin local gsh__part
  builtin printf '\0%s\0' "${gsh__keys-}"
  [[ ! ${gsh__keys-} ]] || gsh__list_keys
  builtin unset gsh__keys gsh__code gsh__origin gsh__payload
  builtin printf '\0'
  builtin declare -p
  # The whole list has it empty.
  builtin declare -p BASH_ALIASES
  builtin set +o posix
  builtin unset -f gsh__{return,be_interactive,list_keys,watch_keys,debug,sub,keep_prompt}
  builtin unset -f gsh__{reached,report,before_exec,end}
  builtin printf '\0'
  builtin declare -f
  builtin printf '\0'
  builtin complete -p
  builtin printf '\0'
  builtin umask
  builtin printf '\0%s\0' "$gsh__limits"
  IFS= builtin read -rd '' gsh__part </proc/self/limits
  builtin printf %s "$gsh__part"
  builtin printf '\0'
  builtin shopt -s extdebug
  builtin mapfile -t gsh__part < <(builtin compgen -A function)
  builtin declare -F -- "${gsh__part[@]}"
  builtin printf '\0.'
}

# A start-up file may end in `exec gsh`. What it has done until then counts.
gsh__before_exec() {
  [[ ! $gsh__snapshot ]] || gsh__report >>"$gsh__snapshot" 2>/dev/null
}

gsh__end() {
  [[ $gsh__ran ]] || gsh__status=$1
  builtin trap -p DEBUG EXIT >&39
  builtin trap - DEBUG RETURN ERR EXIT
  builtin set +aeux
  # shellcheck disable=SC2034
  gsh__args=("${@:2}")
  gsh__report >&39
  builtin exit "$gsh__status"
}
# So that it sees the DEBUG trap.
builtin declare -ft gsh__end

gsh__request=/dev/fd/37
exec 39>>"$gsh__request"
builtin source "$gsh__request" 2>/dev/null
