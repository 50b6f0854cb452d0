# shellcheck shell=bash
# The single-file gsh is this script, then unpack.bash, then two archives: the Deno runtime and the
# program. Each is unpacked once, into a folder of a private cache that is named after its content.
# Bash reads a script as it goes, so an ordinary start never reads past this part.
# shellcheck disable=SC2154 # The build sets $runtime and $program.

# Unpacked files all have one old date, so whatever was changed or removed since shows as a newer
# file or folder. These are bash's own tests: a start with a sound cache starts no process.
is_sound() {
  local file
  [[ -O $1 && -s $1/key && ! $1 -nt $1/key ]] || return
  for file in "$1"/**; do
    [[ ! $file -nt $1 ]] || return
  done
}

# On a file system mounted noexec, -x is false.
is_ready() {
  [[ -O $1 && -x $1/$runtime/gsh && -e $1/$program.deno/warm ]] &&
    is_sound "$1/$runtime" && is_sound "$1/$program"
}

start_from() {
  launch_bundle "$1/$runtime/gsh" "$1/$program.deno" "$1/$program/$module"
}

shopt -s globstar
cache=${XDG_CACHE_HOME:-${HOME:+$HOME/.cache}}/gsh
[[ $cache == /*/gsh ]] && is_ready "$cache" && start_from "$cache"
