# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Bash completion for tfttest. Commands, options and operands come from its help.

# The first word of each indented line under the heading that begins with $1.
_tfttest_section() {
    sed -n "/^$1/,/^\$/s/^  \([a-z]\+\).*/\1/p"
}

_tfttest_devices() {
    local card
    for card in /dev/dri/card*; do
        [[ -e $card ]] && echo "$card ${card##*/}"
    done
}

_tfttest_connectors() {
    local connector
    for connector in /sys/class/drm/card*-*; do
        [[ -e $connector ]] && echo "${connector#*-}"
    done
}

_tfttest_pictures() {
    compopt -o filenames 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -d -- "$1"; compgen -f -- "$1" | grep -i '\.png$')
}

_tfttest() {
    local program=$1 word=$2 previous=$3 command=${COMP_WORDS[1]} choices

    # Bash splits --format=rgb565 into three words.
    if [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi

    if ((COMP_CWORD == 1)); then
        choices="$("$program" --help | _tfttest_section Commands) --help --version"
    else
        case $previous in
        -d | --device) choices=$(_tfttest_devices) ;;
        -c | --connector) choices=$(_tfttest_connectors) ;;
        -f | --format) choices="xrgb8888 argb8888 rgb565" ;;
        --fit) choices="contain cover stretch none" ;;
        --rotate) choices="0 90 180 270" ;;
        --input) choices=$(compgen -G '/dev/input/event*') ;;
        -t | --time | --frames | --size) choices= ;;
        --output)
            compopt -o filenames 2>/dev/null
            mapfile -t COMPREPLY < <(compgen -f -- "$word")
            return
            ;;
        --save | --screenshot)
            _tfttest_pictures "$word"
            return
            ;;
        *)
            choices=$("$program" "$command" --help 2>/dev/null)
            if [[ $word == -* ]]; then
                choices=$(sed -n 's/^  .\{4\}\(--[a-z]\+\).*/\1/p' <<<"$choices")
            elif [[ $command == show || $command == screenshot ]]; then
                _tfttest_pictures "$word"
                return
            else
                choices=$(_tfttest_section '\(Patterns\|Workloads\)' <<<"$choices")
            fi
            ;;
        esac
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -F _tfttest tfttest
