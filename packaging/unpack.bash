# shellcheck shell=bash
# Follows start.bash, for a start that finds no sound files in the usual place.
# shellcheck disable=SC2154 # The build sets $runtime, $program and their sizes, and start.bash the rest.
# shellcheck disable=SC2317 # `unpack` calls the writers by name.

# Whether a cache is the user's own, or can be made without littering another's home, as under sudo.
may_use() {
  local folder=$1
  [[ $folder == /* ]] || return
  # In a folder that all can write to, someone else may have put a link there.
  [[ $folder != */gsh-$EUID || ! -L $folder ]] || return
  [[ ! -e $folder ]] || { [[ -O $folder ]] && return; } || return
  until [[ -e $folder/ ]]; do folder=${folder%/*}; done
  [[ -O $folder/ || -k $folder/ ]] && [[ $folder ]]
}

# archive SIZE AFTER: prints the SIZE bytes of this file that come before its last AFTER bytes.
archive() {
  tail -c $(($1 + $2)) -- "$0" | head -c "-$2"
}

read_runtime() {
  if ((runtime_size)); then
    archive "$runtime_size" "$program_size" | gzip -d
  else
    cat -- "$running_runtime"
  fi
}

# Linux caches a file in pieces as large as its writes, and maps a piece at a time. Smaller ones
# would slow every start, and larger ones would add 20 MB to every shell's resident size.
write_runtime() {
  read_runtime | dd of="$draft/gsh" bs=256k iflag=fullblock status=none &&
    chmod u+x "$draft/gsh" && echo "$runtime" >"$draft/key" &&
    touch -d 2020-01-01 "$draft"/{gsh,key,}
}

write_program() {
  archive "$program_size" 0 | tar -xzf - --no-same-owner -C "$draft"
}

# unpack FOLDER WRITER. The folder appears whole or not at all, even after a power cut.
unpack() {
  is_sound "$1" && [[ $1 != */$runtime || -x $1/gsh ]] && return
  mkdir "$draft" && "$2" && sync "$draft"/** && rm -rf "$1" && mv -T "$draft" "$1"
}

# in_draft COMMAND...: runs it quietly in a throwaway HOME.
in_draft() {
  mkdir -p "$draft" && timeout 60 env -i -C "$draft" HOME="$draft" PATH="$PATH" "$@" &>/dev/null
}

# warm_up CACHE PROGRAM: fills Deno's code cache, as packaging/code_cache.ts explains.
warm_up() {
  code_cache_in "$1" "$2"
  is_warm "$code" && return
  [[ -d $1/$program.deno ]] || rm -f "$1/$program.deno"
  rm -rf "$code" && mkdir -p "$code" || return
  # After a failure, Deno fills the cache in its own slower way.
  in_draft "$2/scripts/warm_up" "$code" "$2/warm_up.gsh" || {
    can_run "$2" && rm -rf "$code" && mkdir "$code"
  } && : >"$code/warm"
}

can_run() {
  { "$1/scripts/gsh" --version; } &>/dev/null </dev/null
}

# Removes the folders of other versions that no start has read for a month, unless they are running.
prune() {
  local folder
  [[ -d /proc/self ]] || return
  find "$1/" -maxdepth 1 -atime +30 \( -name 'runtime-*' -o -name 'program-*' \) -print0 |
    while IFS= read -rd '' folder; do
      case ${folder##*/} in "$runtime" | "$program"*) continue ;; esac
      grep -qsF -f /proc/self/fd/0 /proc/[0-9]*/{cmdline,maps} <<<"${folder%.deno}/" ||
        rm -rf "$folder"
    done
}

# Runs in a subshell. Starts that come together wait for the first.
lock_cache() {
  PATH=/usr/bin:/bin:$PATH draft=$1/draft
  unset TAR_OPTIONS GZIP POSIXLY_CORRECT
  may_use "$1" || { echo "not an absolute path of your own" && exit 1; }
  [[ $1 != *[$'\x80'-$'\xff']* ]] || iconv -f UTF-8 -t UTF-8 <<<"$1" &>/dev/null ||
    { echo "its name is not UTF-8" && exit 1; }
  set -o pipefail
  umask 077
  mkdir -p "$1" && chmod go= "$1" && exec 9>>"$1/lock" || exit
  # One that was stopped while it unpacked must not hold up every login.
  flock -w 90 9 || { echo "another start keeps it locked" && exit 1; }
  trap 'rm -rf "$draft"' EXIT
  rm -rf "$draft" || exit
}

# Runs in a subshell, and prints why it failed.
fill() {
  lock_cache "$1"
  chmod u+x "$1/lock" || exit
  [[ -x $1/lock ]] || { echo "programs may not run there (noexec)" && exit 1; }
  unpack "$1/$runtime" write_runtime && unpack "$1/$program" write_program || exit
  # Without cached code gsh only starts more slowly.
  warm_up "$1" "$1/$program"
  prune "$1" || :
}

# Whether a person or sshd started this as their shell, and no script is waiting for it.
is_someones_shell() {
  local parent=sshd
  [[ ! -r /proc/$PPID/comm ]] || read -r parent <"/proc/$PPID/comm"
  if [[ $parent =~ ^(sshd|sshd-session|dropbear)$ && ${SSH_CONNECTION-} && $0 -ef ${SHELL-} ]]; then
    [[ $# == 0 || ($# == 2 && $1 == -c) ]] && return
  fi
  [[ -t 0 && -t 2 && " $*" =~ ^(\ (-[ils]+|--login|--norc|--noprofile)?)*$ ]]
}

# give_up LINE...: says why gsh cannot start, and gives its user bash to repair that with.
give_up() {
  printf '%s\n' "gsh: $1" "${@:2}" >&2
  is_someones_shell "${arguments[@]}" || exit 126
  echo "gsh: starting bash instead" >&2
  [[ ${arguments[0]-} == -c ]] || arguments=()
  if [[ ${GSH_LC_ALL-} ]]; then LC_ALL=$GSH_LC_ALL; else unset LC_ALL; fi
  unset GSH_LC_ALL
  # Its start-up files may well start gsh.
  exec /bin/bash --noprofile --norc "${arguments[@]}"
}

is_damaged() {
  { archive "$runtime_size" "$program_size" && archive "$program_size" 0; } |
    gzip -t 2>&1 | grep -q '^gzip: stdin'
}

# start_from FOLDER. A running gsh whose files were removed asks with --unpack where they are now.
start_from() {
  [[ ! $running_runtime ]] || { echo "$1/$program" && exit; }
  if ! { find_code_cache "$1/$program" && has_address_space; } && ! can_run "$1/$program"; then
    has_address_space || give_up "cannot start under this limit on memory (ulimit -v)"
    give_up "its runtime $1/$runtime/gsh does not run on this machine"
  fi
  run_program "$1/$program"
}

start_installed() {
  local cache
  if ! holds_gsh "$folder"; then
    folder=$(PATH=/usr/bin:/bin:$PATH readlink -f -- "$0") folder=${folder%/*/*}/lib/gsh
    holds_gsh "$folder" || give_up "$0 is part of an installation that lacks $folder; install it again"
  fi
  for cache in "${caches[@]}"; do
    find_code_cache "$folder/$program" && break
    (lock_cache "$cache" && warm_up "$cache" "$folder/$program" && prune "$cache") &>/dev/null </dev/null
  done
  start_from "$folder"
}

start_from_any_cache() {
  local cache reason reasons=()
  for cache in "${caches[@]}"; do
    code_cache_in "$cache" "$cache/$program"
    { is_unpacked "$cache" && is_warm "$code"; } || reason=$(exec 2>&1 </dev/null && fill "$cache")
    # A cache that has become read-only or full still serves.
    may_use "$cache" && is_unpacked "$cache" && start_from "$cache"
    reasons+=("  $cache: ${reason%%$'\n'*}")
  done
  PATH=/usr/bin:/bin:$PATH is_damaged && give_up "$0 is damaged or incomplete; copy it again"
  give_up "cannot unpack itself; set XDG_CACHE_HOME to a folder of yours with 100 MB free" "${reasons[@]}"
}

running_runtime=
[[ ${1-} != --unpack || ${2-} != /proc/*/exe ]] || running_runtime=$2
if ((runtime_size)) || [[ $running_runtime ]]; then start_from_any_cache; else start_installed; fi
