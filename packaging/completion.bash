# shellcheck shell=bash
# Completes commands, flags and their values from the program's own help. Anything else is a file.

_sidestep() {
    local program=$1 word=$2 previous=$3 command=${COMP_WORDS[1]} help choices=
    program=${program/#\~/$HOME}
    if ((COMP_CWORD == 1)); then
        choices="--help --version $("$program" --help | sed -n '/^Subcommands:/,/^$/s/^  \([a-z]*\) .*/\1/p')"
    elif [[ $word == -* || $previous == --* ]]; then
        help=$("$program" "$command" --help 2>/dev/null)
        if [[ $word == -* ]]; then
            choices=$(grep -oE '^  -[^ ]+' <<<"$help" | grep -oE -- '--[a-z-]+')
        elif [[ $help =~ $previous\ ([a-z]+(\|[a-z]+)+) ]]; then
            choices=${BASH_REMATCH[1]//|/ }
        fi
    fi
    if [[ $previous == --profile || $previous == profile ]] && [[ $word != -* ]]; then
        choices=$("$program" profile --help | sed -n 's/^  NAME.*  //p' | sed 's/,\| or//g')
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _sidestep sidestep
