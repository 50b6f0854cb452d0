// Completion for gsh and baz themselves. Every shell gets the same table, made from the command
// tree, and a short function of its own that walks the typed words through it.
//
// A key is a command's words and then `:commands`, `:options`, an option that takes a value, the
// number of an argument, or `:more`. Its value is `words` and a list, `file`, `folder`, `nothing`,
// or `names` and what to ask the hidden command `baz names` for.
import { writeAll } from "../../os/descriptors.ts";
import { optionsOf } from "../help.ts";
import {
  type ArgumentSpec,
  type Branch,
  branches,
  type Call,
  type CommandSpec,
  type OptionSpec,
  visibleCommands,
} from "../spec.ts";

type Row = [keys: string[], offer: string];

function offerFor({ name, choices, complete }: ArgumentSpec | OptionSpec): string {
  if (choices) return `words ${choices.join(" ")}`;
  return typeof complete === "function" ? `names ${name}` : complete ?? "nothing";
}

function spellings({ name, short }: OptionSpec): string[] {
  return [`--${name}`, ...short ? [`-${short}`] : []];
}

function rowsOf({ path, spec }: Branch): Row[] {
  const keyOf = (slot: string) => `${path.join(" ")}:${slot}`;
  const row = (slots: string[], offer: string): Row => [slots.map(keyOf), offer];
  const commands = visibleCommands(spec).map(({ name }) => name);
  const options = optionsOf(spec);
  return [
    ...commands.length > 0 ? [row(["commands"], `words ${[...commands, "help"].join(" ")}`)] : [],
    row(["options"], `words ${options.map(({ name }) => `--${name}`).join(" ")}`),
    ...options.filter(({ value }) => value).map((option) =>
      row(spellings(option), offerFor(option))
    ),
    ...(spec.arguments ?? []).map((argument, i) =>
      row([argument.many ? "more" : String(i + 1)], offerFor(argument))
    ),
  ];
}

function caseArms(
  root: CommandSpec,
  render: (patterns: string[], offer: string) => string,
): string {
  return branches(root).flatMap(rowsOf)
    .map(([keys, offer]) => render(keys.map((key) => `'${key}'`), `'${offer}'`)).join("\n");
}

/**
 * Both bash and zsh understand this; zsh would take `$route:c` for a modifier. The caller has
 * `offer`, `route` and `offers` as its locals.
 */
function bourneFunctions(root: CommandSpec): string {
  return `_gsh_look_up() {
  case $1 in
${caseArms(root, (patterns, offer) => `    ${patterns.join(" | ")}) offer=${offer} ;;`)}
    *) offer= ;;
  esac
}

# Takes the word being typed, the program, and the words between them.
_gsh_walk() {
  local current=$1 word option='' position=1
  route=gsh
  [[ \${2##*/} != baz ]] || route='gsh baz'
  shift 2
  for word; do
    _gsh_look_up "\${route}:commands"
    if [[ $word == = || ($word == help && -n $offer) ]]; then
      continue
    elif [[ -n $option ]]; then
      option=
    elif [[ $word == -* ]]; then
      _gsh_look_up "\${route}:$word"
      [[ -z $offer ]] || option=$word
    elif [[ $position == 1 && "\${offer#words} " == *" $word "* ]]; then
      route="$route $word"
    else
      position=$((position + 1))
    fi
  done
  offers=()
  if [[ -n $option ]]; then
    _gsh_look_up "\${route}:$option"
  elif [[ $current == -* ]]; then
    _gsh_look_up "\${route}:options"
  else
    _gsh_look_up "\${route}:commands"
    [[ $position != 1 ]] || offers+=("$offer")
    _gsh_look_up "\${route}:$position"
    [[ -n $offer ]] || _gsh_look_up "\${route}:more"
  fi
  offers+=("$offer")
}

_gsh_names() {
  [[ $1 != \\~/* ]] || set -- "$HOME/\${1#??}" "$2"
  if [[ \${1##*/} == baz ]]; then
    command "$1" names "$route" "$2"
  else
    command "$1" baz names "$route" "$2"
  fi 2>/dev/null </dev/null
}`;
}

const NOTICE = "# Completion for gsh and baz. Written by: gsh completions";

function bashScript(root: CommandSpec): string {
  return `${NOTICE} bash
# shellcheck shell=bash

${bourneFunctions(root)}

# Bash breaks words at colons, which the paths of plugins have. This mends them, into \`words\`.
_gsh_mend_words() {
  local word last='' rest=\${COMP_LINE-}
  words=()
  for word in "\${COMP_WORDS[@]:0:COMP_CWORD+1}"; do
    if [[ $last && $rest != [[:blank:]]* && ($word == :* || $last == *:) ]]; then
      words[-1]+=$word
    else
      words+=("$word")
    fi
    last=$word rest=\${rest#*"$word"}
  done
}

# Offers the lines of stdin that fit, less the \`lead\` that readline will not replace.
_gsh_add() {
  local word
  while IFS= read -r word; do
    [[ $word == "$lead$current"* ]] || continue
    printf -v word %q "\${word#"$lead"}"
    COMPREPLY+=("$word")
  done
}

_gsh() {
  local route offer offers words lead='' current=\${2-\${COMP_WORDS[COMP_CWORD]}} IFS=$' \\t\\n'
  _gsh_mend_words
  [[ $current == *:* ]] || lead=\${words[-1]%"\${words[-1]##*:}"}
  _gsh_walk "$lead$current" "\${words[@]:0:\${#words[@]}-1}"
  COMPREPLY=()
  for offer in "\${offers[@]}"; do
    case $offer in
      words*) _gsh_add < <(compgen -W "\${offer#words }") ;;
      names*) _gsh_add < <(_gsh_names "\${words[0]}" "\${offer#names }") ;;
      file | folder)
        compopt -o filenames 2>/dev/null
        mapfile -t -O "\${#COMPREPLY[@]}" COMPREPLY < <(compgen -A "\${offer/folder/directory}" -- "$current")
        ;;
    esac
  done
}

complete -F _gsh gsh baz
`;
}

function zshScript(root: CommandSpec): string {
  return `#compdef gsh baz
${NOTICE} zsh

${bourneFunctions(root)}

_gsh() {
  local route offer offers
  _gsh_walk "$PREFIX" "\${(@)words[1,CURRENT-1]}"
  for offer in $offers; do
    case $offer in
      words*) compadd -- \${=offer#words } ;;
      names*) compadd -- \${(f)"$(_gsh_names "$words[1]" "\${offer#names }")"} ;;
      file) _files ;;
      folder) _files -/ ;;
    esac
  done
}

if [[ $funcstack[1] == _gsh ]]; then
  _gsh "$@"
else
  compdef _gsh gsh baz
fi
`;
}

function fishScript(root: CommandSpec): string {
  return `${NOTICE} fish

function __gsh_look_up
    switch $argv[1]
${
    caseArms(root, (patterns, offer) =>
      `        case ${patterns.join(" ")}\n            echo ${offer}`)
  }
    end
end

function __gsh_offers --argument-names route option position current
    if test -n "$option"
        __gsh_look_up "$route:$option"
    else if string match -q -- '-*' $current
        __gsh_look_up "$route:options"
    else
        test $position = 1; and __gsh_look_up "$route:commands"
        __gsh_look_up "$route:$position" | string match '*'; or __gsh_look_up "$route:more"
    end
end

function __gsh_complete
    set -l words (commandline -opc)
    set -l current (commandline -ct)
    set -l route gsh
    set -l names $words[1] baz names
    set -l option ''
    set -l position 1
    if string match -qr '(^|/)baz$' -- $words[1]
        set route 'gsh baz'
        set -e names[2]
    end
    for word in $words[2..]
        set -l commands (__gsh_look_up "$route:commands" | string split ' ')[2..]
        if test -n "$option"
            set option ''
        else if string match -q -- '-*' $word
            __gsh_look_up "$route:$word" | string length -q; and set option $word
        else if test $position = 1; and contains -- $word $commands
            test $word = help; or set route "$route $word"
        else
            set position (math $position + 1)
        end
    end
    for offer in (__gsh_offers $route $option $position "$current")
        set -l parts (string split ' ' -- $offer)
        switch $parts[1]
            case words
                printf '%s\\n' $parts[2..]
            case names
                command $names $route $parts[2] 2>/dev/null </dev/null
            case file
                __fish_complete_path $current
            case folder
                __fish_complete_directories $current
        end
    end
end

complete -c gsh -c baz -f -a '(__gsh_complete)'
`;
}

const SCRIPTS: Readonly<Record<string, (root: CommandSpec) => string>> = {
  bash: bashScript,
  zsh: zshScript,
  fish: fishScript,
};

export function printScript({ root, args: [shell] }: Call): void {
  writeAll(1, SCRIPTS[shell](root));
}
