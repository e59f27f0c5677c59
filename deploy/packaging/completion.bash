# shellcheck shell=bash
# Completion for cleave and cleave-node, from their own help. In zsh, run bashcompinit first.

_cleave_words() {
    local program=$1 word=$2 previous=$3 command=${COMP_WORDS[1]}
    if [[ $program == *cleave-node ]]; then
        [[ $word == -* ]] && "$program" --help | awk '/^  -/ { print $1 }'
    elif ((COMP_CWORD == 1)); then
        "$program" --help | awk '/^Examples/ { exit } /^  [a-z]/ { print $1 }'
    elif [[ $word == -* ]]; then
        "$program" "$command" --help | awk '/^  -/ { print $1 }'
    elif [[ $previous == --method ]]; then
        "$program" list | awk -v p="${COMP_WORDS[2]}" '/^[^ ]/ { on = $1 == p } on && /^  [a-z]/ { print $1 }'
    elif [[ $previous == --merge-weights ]]; then
        echo min max sum
    elif ((COMP_CWORD == 2)) && [[ $command == gen ]]; then
        "$program" gen --help | awk '/^Examples/ { exit } /^  [a-z]/ { print $1 }'
    elif ((COMP_CWORD == 2)) && [[ $command =~ ^(run|verify|sweep)$ ]]; then
        "$program" list | awk '/^$/ { exit } /^[a-z]/ { print $1 }'
    fi
}

_cleave() {
    # shellcheck disable=SC2207 # The words hold no spaces, and zsh has no mapfile.
    COMPREPLY=($(compgen -W "$(_cleave_words "$@" 2>/dev/null)" -- "$2"))
}

complete -o default -F _cleave cleave cleave-node
