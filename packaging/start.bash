# shellcheck shell=bash
# The single-file gsh is this script, then unpack.bash, then two archives: the Deno runtime and the
# program. Each is unpacked once, into a folder of a private cache that is named after its content.
# An installation has them unpacked in PREFIX/lib/gsh, and its bin/gsh lacks the first archive.
# Bash reads a script as it goes, so an ordinary start never reads past this part.
# shellcheck disable=SC2154 # The build sets $runtime, $program and $runtime_size.

# Unpacked files all have one old date, so whatever was changed or removed since shows as a newer
# file or folder. These are bash's own tests: a start with a sound cache starts no process.
is_sound() {
  local file
  [[ -O $1 && -s $1/key && ! $1 -nt $1/key ]] || return
  for file in "$1"/**; do
    [[ ! $file -nt $1 ]] || return
  done
}

# holds_gsh FOLDER. On a file system mounted noexec, -x is false.
holds_gsh() {
  [[ $1 == /* && -x $1/$runtime/gsh && -s $1/$program/$module ]]
}

is_unpacked() {
  holds_gsh "$1" && [[ -O $1 ]] && is_sound "$1/$runtime" && is_sound "$1/$program"
}

# V8 reserves tens of gigabytes, so under any limit it has to be tried first.
has_address_space() {
  [[ ${limits[10]:26:1} != [0-9] ]]
}

shopt -s globstar
if ((runtime_size)); then
  folder=${caches[0]}
  is_unpacked "$folder"
else
  folder=${0%/*/*}/lib/gsh
  holds_gsh "$folder"
fi && [[ ${1-} != --unpack ]] && has_address_space && find_code_cache "$folder/$program" &&
  run_program "$folder/$program"
