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
    until [[ -d $folder/node_modules/deno ]]; do
      [[ $folder == */* ]] || fail "cannot find the packages that gsh needs; run npm install in $root"
      folder=${folder%/*}
    done
    modules=$folder/node_modules
  fi
}

# An installation ends by writing this file.
dependencies_are_current() {
  [[ -f $modules/.package-lock.json && ! $root/package-lock.json -nt $modules/.package-lock.json ]]
}

install_dependencies() {
  # Under `npm install --global git+URL`, npm would pass that option on.
  local installer=(npm ci --global=false --prefix . --include={dev,optional} --ignore-scripts)
  installer+=(--no-audit --no-fund)
  if ! command -v npm >/dev/null; then
    deno_on_path || fail "npm or Deno 2.9 is needed once, to install gsh's dependencies"
    installer=("$deno" install)
  fi
  (
    cd "$root" && flock 9 || exit
    dependencies_are_current && exit
    [[ ! -t 2 ]] || echo "gsh: installing Deno and the npm dependencies into $modules"
    "${installer[@]}" --quiet >/dev/null && touch "$modules/.package-lock.json"
  ) 9<"$root/package.json" </dev/null >&2 || fail "cannot install the dependencies in $root"
}

# These two set $deno, or fail.
pinned_deno() {
  for deno in "$modules"/{,deno/node_modules/,.deno/node_modules/}@deno/linux-*-glibc/deno; do
    [[ ! -x $deno ]] || return 0
  done
  return 1
}

deno_on_path() {
  hash deno 2>/dev/null && deno=${BASH_CMDS[deno]} || return
  # npm's own `deno` command is a wrapper that starts Node first.
  [[ $deno != */node_modules/.bin/* ]] &&
    [[ $("$deno" --version </dev/null 2>&1) =~ ^deno\ 2\.([0-9]+)\. ]] && ((BASH_REMATCH[1] >= 9))
}

no_deno() {
  fail "npm has no Deno for this machine; put Deno 2.9 or a later 2.x on PATH"
}
