# shellcheck shell=bash
# Where the self-unpacking gsh keeps its files. Every launcher of that kind begins with this.
# shellcheck disable=SC2154 # The build sets $runtime and $module.

# In the order in which they are tried. A home folder that is missing is not made.
caches=()
[[ ! ${XDG_CACHE_HOME-} ]] || caches+=("$XDG_CACHE_HOME/gsh")
[[ ! -d ${HOME-} ]] || caches+=("$HOME/.cache/gsh")
caches+=("${TMPDIR:-/tmp}/gsh-$EUID" "/var/tmp/gsh-$EUID")
[[ ! ${XDG_RUNTIME_DIR-} ]] || caches+=("$XDG_RUNTIME_DIR/gsh")

# V8 trusts its cached code, so code that has changed since the warm-up is not used.
is_warm() {
  [[ -f $1/warm && ! $1/v8_code_cache_v2 -nt $1/warm ]]
}

# code_cache_in CACHE PROGRAM: sets $code. Deno knows a module by its path, so an installed
# program has a folder for each path that it is reached by.
code_cache_in() {
  code=$1/${2##*/}.deno
  [[ ${2%/*} == "$1" ]] || code+=${2%/*}
}

# find_code_cache PROGRAM: sets $code, or else to a place where Deno keeps its caches in memory.
find_code_cache() {
  local cache
  for cache in "${1%/*}" "${caches[@]}"; do
    code_cache_in "$cache" "$1"
    [[ $cache == /* && -O $cache && ! ($cache == */gsh-$EUID && -L $cache) ]] &&
      is_warm "$code" && return
  done
  code=/proc/none
  return 1
}

# run_program PROGRAM: replaces this process. The runtime lies beside the program's folder.
run_program() {
  launch_bundle "${1%/*}/$runtime/gsh" "$code" "$1/$module"
}
