# Completion for gsh and baz. Written by: gsh completions fish

function __gsh_look_up
    switch $argv[1]
        case 'gsh:commands'
            echo 'words run check compile var update bootstrap baz plugin expose generate completions help'
        case 'gsh:options'
            echo 'words --command --single --interactive --login --trace --norc --version --help'
        case 'gsh:--command' 'gsh:-c'
            echo 'nothing'
        case 'gsh:1'
            echo 'file'
        case 'gsh:more'
            echo 'file'
        case 'gsh run:options'
            echo 'words --help'
        case 'gsh run:1'
            echo 'file'
        case 'gsh run:more'
            echo 'file'
        case 'gsh check:options'
            echo 'words --help'
        case 'gsh check:more'
            echo 'file'
        case 'gsh compile:options'
            echo 'words --output --help'
        case 'gsh compile:--output' 'gsh compile:-o'
            echo 'file'
        case 'gsh compile:1'
            echo 'file'
        case 'gsh var:commands'
            echo 'words get set list help'
        case 'gsh var:options'
            echo 'words --help'
        case 'gsh var get:options'
            echo 'words --json --help'
        case 'gsh var get:1'
            echo 'names NAME'
        case 'gsh var set:options'
            echo 'words --json --help'
        case 'gsh var set:1'
            echo 'names NAME'
        case 'gsh var set:2'
            echo 'nothing'
        case 'gsh var list:options'
            echo 'words --help'
        case 'gsh update:options'
            echo 'words --yes --dry-run --rollback --help'
        case 'gsh bootstrap:options'
            echo 'words --yes --dry-run --update --undo --help'
        case 'gsh bootstrap:1'
            echo 'folder'
        case 'gsh baz:commands'
            echo 'words setup unsetup install uninstall list update rollback info enable disable new check doctor upgrade version help'
        case 'gsh baz:options'
            echo 'words --version --help'
        case 'gsh baz setup:options'
            echo 'words --bashrc --help'
        case 'gsh baz unsetup:options'
            echo 'words --yes --help'
        case 'gsh baz install:commands'
            echo 'words local git help'
        case 'gsh baz install:options'
            echo 'words --help'
        case 'gsh baz install local:options'
            echo 'words --yes --help'
        case 'gsh baz install local:more'
            echo 'folder'
        case 'gsh baz install git:options'
            echo 'words --yes --help'
        case 'gsh baz install git:more'
            echo 'nothing'
        case 'gsh baz uninstall:options'
            echo 'words --yes --skip-hooks --help'
        case 'gsh baz uninstall:more'
            echo 'names NAME'
        case 'gsh baz list:options'
            echo 'words --json --help'
        case 'gsh baz update:options'
            echo 'words --yes --help'
        case 'gsh baz update:more'
            echo 'names NAME'
        case 'gsh baz rollback:options'
            echo 'words --yes --help'
        case 'gsh baz rollback:more'
            echo 'names NAME'
        case 'gsh baz info:commands'
            echo 'words exist local git help'
        case 'gsh baz info:options'
            echo 'words --help'
        case 'gsh baz info exist:options'
            echo 'words --help'
        case 'gsh baz info exist:more'
            echo 'names NAME'
        case 'gsh baz info local:options'
            echo 'words --help'
        case 'gsh baz info local:more'
            echo 'folder'
        case 'gsh baz info git:options'
            echo 'words --help'
        case 'gsh baz info git:more'
            echo 'nothing'
        case 'gsh baz enable:options'
            echo 'words --help'
        case 'gsh baz enable:more'
            echo 'names NAME'
        case 'gsh baz disable:options'
            echo 'words --help'
        case 'gsh baz disable:more'
            echo 'names NAME'
        case 'gsh baz new:options'
            echo 'words --help'
        case 'gsh baz new:1'
            echo 'nothing'
        case 'gsh baz check:options'
            echo 'words --help'
        case 'gsh baz check:more'
            echo 'folder'
        case 'gsh baz doctor:options'
            echo 'words --help'
        case 'gsh baz upgrade:options'
            echo 'words --help'
        case 'gsh baz version:options'
            echo 'words --help'
        case 'gsh plugin:commands'
            echo 'words list info enable disable config new call help'
        case 'gsh plugin:options'
            echo 'words --help'
        case 'gsh plugin list:options'
            echo 'words --json --help'
        case 'gsh plugin info:options'
            echo 'words --help'
        case 'gsh plugin info:1'
            echo 'names PLUGIN'
        case 'gsh plugin enable:options'
            echo 'words --help'
        case 'gsh plugin enable:more'
            echo 'names PLUGIN'
        case 'gsh plugin disable:options'
            echo 'words --help'
        case 'gsh plugin disable:more'
            echo 'names PLUGIN'
        case 'gsh plugin config:options'
            echo 'words --unset --help'
        case 'gsh plugin config:--unset'
            echo 'nothing'
        case 'gsh plugin config:1'
            echo 'names PLUGIN'
        case 'gsh plugin config:more'
            echo 'nothing'
        case 'gsh plugin new:options'
            echo 'words --help'
        case 'gsh plugin new:1'
            echo 'nothing'
        case 'gsh plugin call:options'
            echo 'words --help'
        case 'gsh plugin call:1'
            echo 'nothing'
        case 'gsh plugin call:more'
            echo 'file'
        case 'gsh expose:options'
            echo 'words --as --key --keymap --remove --list --help'
        case 'gsh expose:--as'
            echo 'nothing'
        case 'gsh expose:--key'
            echo 'nothing'
        case 'gsh expose:--keymap'
            echo 'words emacs emacs-standard emacs-meta emacs-ctlx vi vi-move vi-command vi-insert'
        case 'gsh expose:more'
            echo 'nothing'
        case 'gsh generate:options'
            echo 'words --out --help'
        case 'gsh generate:--out' 'gsh generate:-o'
            echo 'folder'
        case 'gsh generate:1'
            echo 'words loader completions keybinds'
        case 'gsh completions:options'
            echo 'words --help'
        case 'gsh completions:1'
            echo 'words bash zsh fish'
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
                printf '%s\n' $parts[2..]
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
