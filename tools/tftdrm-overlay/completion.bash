# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Bash completion for tftdrm-overlay. Commands and options come from its help, and the names of
# panels and buses from its list.

# The buses of the panel $1 in the list on standard input. A chip or module has those of dcs.
_tftdrm_overlay_buses() {
    awk -v panel="$1" '/^Chips/ { named = 1 }
        !named && /^  / { buses[$1] = buses[$1] substr($0, length($1) + 3) }
        END { print buses[panel in buses ? panel : "dcs"] }'
}

_tftdrm_overlay() {
    local word=$2 previous=$3 tool=("$1") operands=() index choices

    # The options before the command go to the tool too. Some options take a value.
    for ((index = 1; index < COMP_CWORD; index++)); do
        case ${COMP_WORDS[index]} in
        --root | --overlays) tool+=("${COMP_WORDS[@]:index++:2}") ;;
        --init | --board | --only) ((index++)) ;;
        -*) ;;
        *) operands+=("${COMP_WORDS[index]}") ;;
        esac
    done

    case $previous:$word:${operands[0]:-}:${#operands[@]} in
    --board:*) choices=$("${tool[@]}" list 2>/dev/null | grep -x '[-a-z0-9]\+') ;;
    --only:*) return ;;
    --root:* | --overlays:* | --init:*) choices= ;;
    *:-*:*:*)
        choices=$("$1" "${operands[@]:0:1}" --help 2>/dev/null |
            sed -n 's/^  \(-h, \)\?\(--[-a-z]\+\).*/\2/p')
        ;;
    *:0) choices=$("$1" --help | sed -n 's/^    \([a-z][-a-z]*\).*/\1/p') ;;
    *:enable:1) choices=$("${tool[@]}" list 2>/dev/null | sed -n 's/^  \([^ ]\+\).*/\1/p') ;;
    *:enable:2) choices=$("${tool[@]}" list 2>/dev/null | _tftdrm_overlay_buses "${operands[1]}") ;;
    *:main-screen:1) choices="on off" ;;
    *:compile:* | *:decompile:*) choices= ;;
    *) return ;;
    esac

    if [[ -z $choices ]]; then
        compopt -o filenames 2>/dev/null
        mapfile -t COMPREPLY < <(compgen -f -- "$word")
    else
        mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word" | sort -u)
    fi
}

complete -F _tftdrm_overlay tftdrm-overlay
