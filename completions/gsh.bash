# Completion for gsh and baz. Written by: gsh completions bash
# shellcheck shell=bash

_gsh_look_up() {
  case $1 in
    'gsh:commands') offer='words run check compile var update bootstrap baz plugin expose generate completions help' ;;
    'gsh:options') offer='words --command --runline --from --errexit --nounset --xtrace --option --single --interactive --login --trace --noprofile --norc --version --help' ;;
    'gsh:--command' | 'gsh:-c') offer='nothing' ;;
    'gsh:--runline' | 'gsh:-r') offer='nothing' ;;
    'gsh:--from' | 'gsh:-f') offer='nothing' ;;
    'gsh:--option' | 'gsh:-o') offer='nothing' ;;
    'gsh:1') offer='file' ;;
    'gsh:more') offer='file' ;;
    'gsh run:options') offer='words --eval --ext --quiet --verbose --shell --prefix --postfix --cwd --env --prefer-local --repl --version --install --registry --experimental --help' ;;
    'gsh run:--eval' | 'gsh run:-e') offer='nothing' ;;
    'gsh run:--ext') offer='nothing' ;;
    'gsh run:--shell') offer='file' ;;
    'gsh run:--prefix') offer='nothing' ;;
    'gsh run:--postfix') offer='nothing' ;;
    'gsh run:--cwd') offer='folder' ;;
    'gsh run:--env') offer='file' ;;
    'gsh run:--registry') offer='nothing' ;;
    'gsh run:1') offer='file' ;;
    'gsh run:more') offer='file' ;;
    'gsh check:options') offer='words --strict --json --help' ;;
    'gsh check:more') offer='file' ;;
    'gsh compile:options') offer='words --output --help' ;;
    'gsh compile:--output' | 'gsh compile:-o') offer='file' ;;
    'gsh compile:1') offer='file' ;;
    'gsh var:commands') offer='words get set list help' ;;
    'gsh var:options') offer='words --help' ;;
    'gsh var get:options') offer='words --json --help' ;;
    'gsh var get:1') offer='names NAME' ;;
    'gsh var set:options') offer='words --json --help' ;;
    'gsh var set:1') offer='names NAME' ;;
    'gsh var set:2') offer='nothing' ;;
    'gsh var list:options') offer='words --help' ;;
    'gsh update:options') offer='words --yes --dry-run --rollback --help' ;;
    'gsh bootstrap:options') offer='words --yes --dry-run --check --init --add --prune --update --host --copy --undo --help' ;;
    'gsh bootstrap:--add') offer='file' ;;
    'gsh bootstrap:--host') offer='nothing' ;;
    'gsh bootstrap:1') offer='folder' ;;
    'gsh baz:commands') offer='words setup unsetup install uninstall list update rollback info enable disable configure new check doctor upgrade version help' ;;
    'gsh baz:options') offer='words --version --help' ;;
    'gsh baz setup:options') offer='words --bashrc --help' ;;
    'gsh baz unsetup:options') offer='words --yes --help' ;;
    'gsh baz install:commands') offer='words local git help' ;;
    'gsh baz install:options') offer='words --yes --use --after --lazy --help' ;;
    'gsh baz install:--use') offer='nothing' ;;
    'gsh baz install:--after') offer='names after' ;;
    'gsh baz install:--lazy') offer='nothing' ;;
    'gsh baz install:more') offer='folder' ;;
    'gsh baz install local:options') offer='words --yes --use --after --lazy --help' ;;
    'gsh baz install local:--use') offer='nothing' ;;
    'gsh baz install local:--after') offer='names after' ;;
    'gsh baz install local:--lazy') offer='nothing' ;;
    'gsh baz install local:more') offer='folder' ;;
    'gsh baz install git:options') offer='words --yes --use --after --lazy --help' ;;
    'gsh baz install git:--use') offer='nothing' ;;
    'gsh baz install git:--after') offer='names after' ;;
    'gsh baz install git:--lazy') offer='nothing' ;;
    'gsh baz install git:more') offer='nothing' ;;
    'gsh baz uninstall:options') offer='words --yes --skip-hooks --help' ;;
    'gsh baz uninstall:more') offer='names NAME' ;;
    'gsh baz list:options') offer='words --json --help' ;;
    'gsh baz update:options') offer='words --force --yes --help' ;;
    'gsh baz update:more') offer='names NAME' ;;
    'gsh baz rollback:options') offer='words --yes --help' ;;
    'gsh baz rollback:more') offer='names NAME' ;;
    'gsh baz info:commands') offer='words exist local git help' ;;
    'gsh baz info:options') offer='words --help' ;;
    'gsh baz info exist:options') offer='words --help' ;;
    'gsh baz info exist:more') offer='names NAME' ;;
    'gsh baz info local:options') offer='words --help' ;;
    'gsh baz info local:more') offer='folder' ;;
    'gsh baz info git:options') offer='words --help' ;;
    'gsh baz info git:more') offer='nothing' ;;
    'gsh baz enable:options') offer='words --help' ;;
    'gsh baz enable:more') offer='names NAME' ;;
    'gsh baz disable:options') offer='words --help' ;;
    'gsh baz disable:more') offer='names NAME' ;;
    'gsh baz configure:options') offer='words --use --after --lazy --help' ;;
    'gsh baz configure:--use') offer='nothing' ;;
    'gsh baz configure:--after') offer='names after' ;;
    'gsh baz configure:--lazy') offer='nothing' ;;
    'gsh baz configure:1') offer='names NAME' ;;
    'gsh baz new:options') offer='words --help' ;;
    'gsh baz new:1') offer='nothing' ;;
    'gsh baz check:options') offer='words --help' ;;
    'gsh baz check:more') offer='folder' ;;
    'gsh baz doctor:options') offer='words --help' ;;
    'gsh baz upgrade:options') offer='words --help' ;;
    'gsh baz version:options') offer='words --help' ;;
    'gsh plugin:commands') offer='words list info install update rollback uninstall enable disable config new call help' ;;
    'gsh plugin:options') offer='words --help' ;;
    'gsh plugin list:options') offer='words --json --help' ;;
    'gsh plugin info:options') offer='words --help' ;;
    'gsh plugin info:1') offer='names PLUGIN' ;;
    'gsh plugin install:options') offer='words --yes --help' ;;
    'gsh plugin install:more') offer='folder' ;;
    'gsh plugin update:options') offer='words --force --yes --help' ;;
    'gsh plugin update:more') offer='names PLUGIN' ;;
    'gsh plugin rollback:options') offer='words --yes --help' ;;
    'gsh plugin rollback:more') offer='names PLUGIN' ;;
    'gsh plugin uninstall:options') offer='words --yes --help' ;;
    'gsh plugin uninstall:more') offer='names PLUGIN' ;;
    'gsh plugin enable:options') offer='words --help' ;;
    'gsh plugin enable:more') offer='names PLUGIN' ;;
    'gsh plugin disable:options') offer='words --help' ;;
    'gsh plugin disable:more') offer='names PLUGIN' ;;
    'gsh plugin config:options') offer='words --unset --help' ;;
    'gsh plugin config:--unset') offer='nothing' ;;
    'gsh plugin config:1') offer='names PLUGIN' ;;
    'gsh plugin config:more') offer='nothing' ;;
    'gsh plugin new:options') offer='words --help' ;;
    'gsh plugin new:1') offer='nothing' ;;
    'gsh plugin call:options') offer='words --help' ;;
    'gsh plugin call:1') offer='nothing' ;;
    'gsh plugin call:more') offer='file' ;;
    'gsh expose:options') offer='words --as --key --keymap --remove --list --help' ;;
    'gsh expose:--as') offer='nothing' ;;
    'gsh expose:--key') offer='nothing' ;;
    'gsh expose:--keymap') offer='words emacs emacs-standard emacs-meta emacs-ctlx vi vi-move vi-command vi-insert' ;;
    'gsh expose:more') offer='nothing' ;;
    'gsh generate:options') offer='words --out --help' ;;
    'gsh generate:--out' | 'gsh generate:-o') offer='folder' ;;
    'gsh generate:1') offer='words loader completions keybinds' ;;
    'gsh completions:options') offer='words --help' ;;
    'gsh completions:1') offer='words bash zsh fish' ;;
    *) offer= ;;
  esac
}

# Takes the word being typed, the program, and the words between them.
_gsh_walk() {
  local current=$1 word option='' position=1
  route=gsh
  [[ ${2##*/} != baz ]] || route='gsh baz'
  shift 2
  for word; do
    _gsh_look_up "${route}:commands"
    if [[ $word == = || ($word == help && -n $offer) ]]; then
      continue
    elif [[ -n $option ]]; then
      option=
    elif [[ $word == -* ]]; then
      _gsh_look_up "${route}:$word"
      [[ -z $offer ]] || option=$word
    elif [[ $position == 1 && "${offer#words} " == *" $word "* ]]; then
      route="$route $word"
    else
      position=$((position + 1))
    fi
  done
  offers=()
  if [[ -n $option ]]; then
    _gsh_look_up "${route}:$option"
  elif [[ $current == -* ]]; then
    _gsh_look_up "${route}:options"
  else
    _gsh_look_up "${route}:commands"
    [[ $position != 1 ]] || offers+=("$offer")
    _gsh_look_up "${route}:$position"
    [[ -n $offer ]] || _gsh_look_up "${route}:more"
  fi
  offers+=("$offer")
}

_gsh_names() {
  [[ $1 != \~/* ]] || set -- "$HOME/${1#??}" "$2"
  if [[ ${1##*/} == baz ]]; then
    command "$1" names "$route" "$2"
  else
    command "$1" baz names "$route" "$2"
  fi 2>/dev/null </dev/null
}

# Bash breaks words at colons, which the paths of plugins have. This mends them, into `words`.
_gsh_mend_words() {
  local word last='' rest=${COMP_LINE-}
  words=()
  for word in "${COMP_WORDS[@]:0:COMP_CWORD+1}"; do
    if [[ $last && $rest != [[:blank:]]* && ($word == :* || $last == *:) ]]; then
      words[-1]+=$word
    else
      words+=("$word")
    fi
    last=$word rest=${rest#*"$word"}
  done
}

# Offers the lines of stdin that fit, less the `lead` that readline will not replace.
_gsh_add() {
  local word
  while IFS= read -r word; do
    [[ $word == "$lead$current"* ]] || continue
    printf -v word %q "${word#"$lead"}"
    COMPREPLY+=("$word")
  done
}

_gsh() {
  local route offer offers words lead='' current=${2-${COMP_WORDS[COMP_CWORD]}} IFS=$' \t\n'
  _gsh_mend_words
  [[ $current == *:* ]] || lead=${words[-1]%"${words[-1]##*:}"}
  _gsh_walk "$lead$current" "${words[@]:0:${#words[@]}-1}"
  COMPREPLY=()
  for offer in "${offers[@]}"; do
    case $offer in
      words*) _gsh_add < <(compgen -W "${offer#words }") ;;
      names*) _gsh_add < <(_gsh_names "${words[0]}" "${offer#names }") ;;
      file | folder)
        compopt -o filenames 2>/dev/null
        mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -A "${offer/folder/directory}" -- "$current")
        ;;
    esac
  done
}

complete -F _gsh gsh baz
