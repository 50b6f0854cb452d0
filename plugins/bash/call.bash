# shellcheck shell=bash
# Calls a function or an alias of a baz plugin, for gsh.
# Arguments: code that loads the plugins, a file for the report, and the code of the call.
# The report is the exported variables before and after the call: NAME=VALUE and a zero byte for
# each, and one more zero byte after each list.

__gsh_loading=$1 __gsh_command=$3
# The file's name means another file once gsh has stopped waiting, as it does after Ctrl-Z.
exec {__gsh_report}>>"$2"
set --

__gsh_list_variables() {
  local IFS=$'\n' __gsh_name
  for __gsh_name in $(builtin compgen -e); do
    builtin printf '%s=%s\0' "$__gsh_name" "${!__gsh_name-}"
  done
  builtin printf '\0'
} >&"$__gsh_report"

# bash's own message would name this file.
# shellcheck disable=SC2317
command_not_found_handle() {
  builtin printf 'gsh: %s: command not found\n' "$1" >&2
  builtin return 127
}

# Loading must not undo what the user has changed since gsh started, nor print, nor read.
if [[ $__gsh_loading ]]; then
  __gsh_exports=$(export -p) __gsh_folder=$PWD
  shopt -s expand_aliases
  eval "$__gsh_loading" </dev/null >/dev/null 2>&1
  [[ $PWD == "$__gsh_folder" ]] || builtin cd -- "$__gsh_folder" || builtin exit
  builtin eval "$__gsh_exports" 2>/dev/null
fi

__gsh_list_variables
builtin eval "$__gsh_command"
__gsh_status=$?
__gsh_list_variables
builtin exit "$__gsh_status"
