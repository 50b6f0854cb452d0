# shellcheck shell=bash
# Starts gsh on a Deno runtime. lib/os/launch.ts is the other half of this file.
#
# A launcher's first line asks for bash, because dash drops variables such as exported functions;
# for -p, so that bash runs nothing of the user's; and for the C locale, so that it never warns.

# Copies the caller's environment to GSH_ENV_0, GSH_ENV_1 and so on, from which gsh restores it.
keep_environment() {
  local entries=() i
  if [[ -r /proc/self/environ ]]; then
    mapfile -d '' entries </proc/self/environ
  else
    for i in $(compgen -e); do entries+=("$i=${!i}"); done
  fi
  unset "${!GSH_ENV_@}" "${!DENO_@}" "${!NODE_@}" "${!OTEL_@}" "${!NPM_@}" "${!npm_@}" "${!JSR_@}"
  for i in "${!entries[@]}"; do export "GSH_ENV_$i=${entries[i]}"; done
}

# The soft limit is the second of the kernel's fixed columns.
limits=()
[[ ! -r /proc/self/limits ]] || mapfile limits </proc/self/limits

# V8 must run out of stack before the kernel does, and Deno raises the limit on open files.
fit_limits() {
  local stack=${limits[4]:26:20} files=${limits[8]:26:20}
  stack_kb=3900
  [[ $stack != [0-9]* ]] || ((stack >= 5200 * 1024)) || stack_kb=$((stack * 3 / 4096))
  export GSH_OPEN_FILES=
  [[ $files == "${limits[8]:47:20}" ]] || GSH_OPEN_FILES=$((files))
}

# Deno refuses to start in a folder that has been removed, so gsh goes back there by a descriptor.
leave_lost_folder() {
  export GSH_FOLDER=
  [[ . -ef $PWD || ! -r . ]] || { exec {GSH_FOLDER}<. && cd / 2>/dev/null; } || :
}

# launch DENO CACHE OPTION... MODULE: replaces this process. The array `arguments` goes to gsh.
launch() {
  local deno=$1 cache=$2 path=$0 stack_kb
  shift 2
  [[ $path == /* ]] || path=$PWD/$path
  # Deno would put /dev/null in place of a closed output, and printing would seem to work.
  { : 3>&1; } 2>/dev/null || exec 1</dev/null
  keep_environment
  fit_limits
  leave_lost_folder
  # V8 would replace the usual cached code with code for these flags.
  ((stack_kb == 3900)) || cache+=/stack-$stack_kb
  # Deno reads ~/.npmrc whatever its flags say, and stops at a broken one.
  export HOME=/proc/none DENO_DIR=$cache GSH_RUNTIME=$deno
  export DENO_NO_PACKAGE_JSON=1 DENO_NO_UPDATE_CHECK=1 DENO_DISABLE_NODE_SHIM=1
  # Page faults are most of a start, so malloc takes huge pages and keeps what is freed.
  # glibc 2.36 often misreads the kernel's setting for them after a long argv[0], hence `exec -a`.
  local malloc=glibc.malloc large=$((32 << 20))
  export GLIBC_TUNABLES=$malloc.hugetlb=1:$malloc.top_pad=$((8 << 20)):$malloc.arena_max=1
  GLIBC_TUNABLES+=:$malloc.mmap_threshold=$large:$malloc.trim_threshold=$large
  # With a young heap of this size, a short script ends before the first garbage collection,
  # and a long one stays small.
  # shellcheck disable=SC2154 # The launcher sets `arguments`.
  exec -a gsh "$deno" run --allow-all --quiet --no-check --no-lock \
    "--v8-flags=--stack-size=$stack_kb,--min-semi-space-size=4,--max-semi-space-size=8" \
    "$@" "--launched-as=$path" "${arguments[@]}"
}

# launch_bundle DENO CACHE MODULE
launch_bundle() {
  launch "$1" "$2" --no-config --no-npm --no-remote "$3"
}
