# shellcheck shell=bash
# Follows start.bash, for a start that finds no sound cache in the usual place.
# shellcheck disable=SC2154 # The build sets $runtime, $program and their sizes.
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

# Linux caches a file in pieces as large as its writes, and maps a piece at a time. Smaller ones
# would slow every start, and larger ones would add 20 MB to every shell's resident size.
write_runtime() {
  archive "$runtime_size" "$program_size" | gzip -d |
    dd of="$draft/gsh" bs=256k iflag=fullblock status=none &&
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

# Fills Deno's code cache for the program in $1, as packaging/code_cache.ts explains. Without it gsh
# only starts more slowly, so a failure does not count.
warm_up() {
  [[ ! -e $1.deno/warm ]] || return 0
  mkdir -p "$1.deno" "$draft" || return
  timeout 60 env -i -C "$draft" HOME="$draft" PATH="$PATH" "$1/scripts/warm_up" "$1/warm_up.gsh" &>/dev/null
  : >"$1.deno/warm"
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

# Runs in a subshell, and prints why it failed. Starts that come together wait for the first.
fill() {
  PATH=/usr/bin:/bin:$PATH draft=$1/draft
  unset TAR_OPTIONS GZIP POSIXLY_CORRECT
  [[ $1 != *[$'\x80'-$'\xff']* ]] || iconv -f UTF-8 -t UTF-8 <<<"$1" &>/dev/null ||
    { echo "its name is not UTF-8" && exit 1; }
  set -o pipefail
  umask 077
  mkdir -p "$1" && chmod go= "$1" && exec 9>>"$1/lock" && flock 9 || exit
  trap 'rm -rf "$draft"' EXIT
  rm -rf "$draft" && chmod u+x "$1/lock" || exit
  [[ -x $1/lock ]] || { echo "programs may not run there (noexec)" && exit 1; }
  unpack "$1/$runtime" write_runtime && unpack "$1/$program" write_program || exit
  warm_up "$1/$program" || exit
  prune "$1" || :
}

refuse() {
  if { archive "$runtime_size" "$program_size" && archive "$program_size" 0; } |
    gzip -t 2>&1 | grep -q '^gzip: stdin'; then
    echo "gsh: $0 is damaged or incomplete; copy it again"
  else
    echo "gsh: cannot unpack itself; set XDG_CACHE_HOME to a folder of yours with 100 MB free"
    printf '  %s\n' "$@"
  fi >&2
  exit 126
}

start_from_any_cache() {
  local cache reason reasons=() caches=()
  [[ ! ${XDG_CACHE_HOME-} ]] || caches+=("$XDG_CACHE_HOME/gsh")
  [[ ! ${HOME-} ]] || caches+=("$HOME/.cache/gsh")
  caches+=("${TMPDIR:-/tmp}/gsh-$EUID" "/var/tmp/gsh-$EUID")
  [[ ! ${XDG_RUNTIME_DIR-} ]] || caches+=("$XDG_RUNTIME_DIR/gsh")
  for cache in "${caches[@]}"; do
    if ! may_use "$cache"; then
      reason="not an absolute path of your own"
    elif is_ready "$cache" || reason=$(exec 2>&1 </dev/null && fill "$cache"); then
      start_from "$cache"
    fi
    reasons+=("$cache: ${reason%%$'\n'*}")
  done
  PATH=/usr/bin:/bin:$PATH refuse "${reasons[@]}"
}

start_from_any_cache
