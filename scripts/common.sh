# shellcheck shell=bash
# What the other scripts begin with.

set -euo pipefail
root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}

say() { printf '== %s\n' "$*" >&2; }

fail() {
    printf '%s: %s\n' "${0##*/}" "$*" >&2
    exit 1
}

# A script's help is the comment at its top.
usage() { sed -n '2,/^[^#]/s/^# \?//p' "$0"; }

# Tries a command each second, up to the given number of times.
wait_until() {
    local tries=$1
    shift
    until "$@" >/dev/null 2>&1; do
        ((--tries > 0)) || fail "gave up waiting for: $*"
        sleep 1
    done
}

# The files of the project, committed or not, that match the given patterns. Each ends with a NUL.
project_files() {
    git -C "$root" ls-files -z --cached --others --exclude-standard --deduplicate -- "$@"
}

if [[ ${1:-} == --help || ${1:-} == -h ]]; then
    usage
    exit 0
fi
