# shellcheck shell=bash disable=SC2154 # `lcdqc help completion` puts _lcdqc_flags above this
_lcdqc() {
    local word=${COMP_WORDS[COMP_CWORD]} choices=
    if ((COMP_CWORD == 1)); then
        choices=${!_lcdqc_flags[*]}
    elif [[ $word == -* ]]; then
        choices=${_lcdqc_flags[${COMP_WORDS[1]}]:-}
    else
        case ${COMP_WORDS[COMP_CWORD - 1]} in
        --module | limits) choices=$("${COMP_WORDS[0]}" modules 2>/dev/null | cut -d ' ' -f 1) ;;
        --checklist) choices='ask ok skip' ;;
        --jig) choices=virtual ;;
        esac
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _lcdqc lcdqc
