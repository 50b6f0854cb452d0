# shellcheck shell=bash
# Finds Deno and the npm dependencies for the checkout in $root, and installs them if need be.

: "${root:?}"

fail() {
  echo "gsh: $*" >&2
  exit 1
}

# Sets $modules to the node_modules that holds our dependencies. npm may have put them above us.
find_modules() {
  modules=$root/node_modules
  if [[ -f $root/package-lock.json ]]; then
    dependencies_are_current || install_dependencies
  else
    local folder=$root
    until [[ -d $folder/node_modules/zx ]]; do
      [[ $folder == */* ]] || fail "cannot find the packages that gsh needs; run npm install in $root"
      folder=${folder%/*}
    done
    modules=$folder/node_modules
  fi
}

# npm writes its own lock file last.
dependencies_are_current() {
  [[ -f $modules/.package-lock.json && ! $root/package-lock.json -nt $modules/.package-lock.json ]]
}

install_dependencies() {
  command -v npm >/dev/null || fail "npm is needed once, to install Deno and gsh's dependencies"
  (
    cd "$root" && flock 9 || exit
    dependencies_are_current && exit
    [[ ! -t 2 ]] || echo "gsh: installing Deno and the npm dependencies into $modules"
    npm ci --include=dev --include=optional --ignore-scripts --no-audit --no-fund --loglevel=error \
      >/dev/null
  ) 9<"$root/package.json" </dev/null >&2 || fail "npm could not install the dependencies in $root"
}

# Sets $deno to the pinned Deno or, where npm has none for this machine, to a suitable one on PATH.
find_deno() {
  find_modules
  for deno in "$modules"/{,deno/node_modules/}@deno/linux-*-glibc/deno; do
    [[ ! -x $deno ]] || return 0
  done
  deno=$(command -v deno) && is_suitable "$deno" && return
  fail "npm has no Deno for this machine; put Deno 2.9 or a later 2.x on PATH"
}

is_suitable() {
  [[ $("$1" --version </dev/null) =~ ^deno\ 2\.([0-9]+)\. ]] && ((BASH_REMATCH[1] >= 9))
}
