# shellcheck shell=bash
# Starts gsh on a Deno runtime. lib/os/launch.ts is the other half of this file.
#
# A launcher's first line asks for bash, because dash drops variables such as exported functions;
# for -p, so that bash runs nothing of the user's; and for the C locale, so that it never warns.

# Copies the caller's environment to GSH_ENV_0, GSH_ENV_1 and so on, from which gsh restores it.
keep_environment() {
  local entry name count=0
  if [[ -r /proc/self/environ ]]; then
    while IFS= read -rd '' entry; do keep_entry; done </proc/self/environ
  else
    for name in $(compgen -e); do entry=$name=${!name} && keep_entry; done
  fi
  unset "GSH_ENV_$count" "${!DENO_@}" "${!NODE_@}" "${!OTEL_@}"
}

keep_entry() {
  case $entry in
    GSH_LC_ALL=*) return ;;
    LC_ALL=*) entry=LC_ALL=${GSH_LC_ALL-$LC_ALL} && [[ $entry != LC_ALL= ]] || return 0 ;;
  esac
  export "GSH_ENV_$((count++))=$entry"
}

# V8 must run out of stack before the kernel does, and Deno raises the limit on open files.
read_limits() {
  local what soft hard
  stack_kb=3900
  export GSH_OPEN_FILES=
  [[ -r /proc/self/limits ]] || return 0
  while read -r _ what _ soft hard _; do
    case $what in
      stack) [[ $soft == unlimited ]] || ((soft >= 5200 * 1024)) || stack_kb=$((soft * 3 / 4096)) ;;
      open) [[ $soft == "$hard" ]] || GSH_OPEN_FILES=$soft && break ;;
    esac
  done </proc/self/limits
}

# launch DENO CACHE OPTION... MODULE: replaces this process. The array `arguments` goes to gsh.
launch() {
  local deno=$1 cache=$2 path=$0 stack_kb
  shift 2
  [[ $path == /* ]] || path=$PWD/$path
  keep_environment
  read_limits
  export DENO_DIR=$cache DENO_NO_PACKAGE_JSON=1 DENO_NO_UPDATE_CHECK=1 DENO_DISABLE_NODE_SHIM=1
  # shellcheck disable=SC2154 # The launcher sets `arguments`.
  exec "$deno" run --allow-all --quiet --no-check --no-lock "--v8-flags=--stack-size=$stack_kb" \
    "$@" "--launched-as=$path" "${arguments[@]}"
}
