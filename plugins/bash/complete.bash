# shellcheck shell=bash source=/dev/null
# Asks bash's completions about a command line, for the Tab key of gsh.
# Arguments: code that adds completions, the line, the end of it that a reply replaces, and
# COMP_WORDS. In gsh__answer it leaves the completion's options and then the replies.
# If $- has i, it reads ~/.bashrc too.

__gsh_loading=$1 __gsh_line=$2 __gsh_word=$3
shift 3
__gsh_words=("$@")
__gsh_command=$1
__gsh_options=' '
set --

# The builtin works only inside bash's own line editor.
compopt() {
  while (($# > 1)); do
    case $1 in
    -o) __gsh_options+="$2 " ;;
    +o) __gsh_options=${__gsh_options// $2 / } ;;
    esac
    shift
  done
}

__gsh_find_file() {
  local file
  for file; do
    [[ -r $file ]] && __gsh_found=$file && return
  done
  return 1
}

__gsh_find_spec() {
  __gsh_spec=$(complete -p -- "$__gsh_command" || complete -p -- "${__gsh_command##*/}")
}

# Does what bash does with the options of `complete`.
__gsh_follow() {
  local __gsh_function='' __gsh_program='' __gsh_rest=()
  while (($# > 1)); do
    case $1 in
    -o) compopt -o "$2" && shift ;;
    -F) __gsh_function=$2 && shift ;;
    -C) __gsh_program=$2 && shift ;;
    -[AGWXPS]) __gsh_rest+=("$1" "$2") && shift ;;
    -[df]) __gsh_rest+=("$1") && compopt -o filenames ;;
    -[a-z]) __gsh_rest+=("$1") ;;
    esac
    shift
  done
  COMP_WORDS=("${__gsh_words[@]}") COMP_CWORD=$((${#__gsh_words[@]} - 1)) COMPREPLY=()
  export COMP_LINE=$__gsh_line COMP_POINT=${#__gsh_line} COMP_KEY=9 COMP_TYPE=9
  set -- "$__gsh_command" "$__gsh_word" "${COMP_WORDS[COMP_CWORD - 1]}"
  if [[ $__gsh_function ]]; then
    "$__gsh_function" "$@"
    # It has loaded the real completion.
    (($? != 124)) || return 124
  fi
  mapfile -t __gsh_generated < <(
    [[ $__gsh_program ]] && eval "$__gsh_program"' "$@"'
    ((${#__gsh_rest[@]})) && compgen "${__gsh_rest[@]}" -- "$__gsh_word"
  )
  return 0
}

COMP_WORDBREAKS=$' \t\n"\'><=;|&(:'
__gsh_share=(/usr/{local/,}share/bash-completion)
# The user's own completion wins over one that bash-completion brings.
__gsh_find_spec
__gsh_own=$__gsh_spec
if [[ ! ${BASH_COMPLETION_VERSINFO-} ]] &&
  __gsh_find_file "${__gsh_share[@]/%//bash_completion}" /etc/bash_completion ~/.bash_completion; then
  source "$__gsh_found"
fi
eval "${__gsh_own:-$__gsh_loading}"
if [[ $- == *i* && ! $__gsh_own ]]; then
  __gsh_folder=$PWD
  # It may end by replacing bash with another shell.
  # shellcheck disable=SC2317
  exec() { :; }
  source ~/.bashrc
  unset -f exec
  [[ $PWD == "$__gsh_folder" ]] || builtin cd -- "$__gsh_folder" || builtin exit
fi

# Without bash-completion, many of its files work alone.
if ! __gsh_find_spec && ! __gsh_spec=$(complete -p -D) &&
  __gsh_find_file "${__gsh_share[@]/%//completions/${__gsh_command##*/}}"; then
  source "$__gsh_found"
  __gsh_find_spec
fi
for __gsh_try in 1 2 3; do
  [[ $__gsh_spec ]] && eval "__gsh_follow ${__gsh_spec#complete }"
  (($? == 124 && __gsh_try < 3)) || break
  __gsh_find_spec
done

# shellcheck disable=SC2034
gsh__answer=("$__gsh_options" "${COMPREPLY[@]}" "${__gsh_generated[@]}")
