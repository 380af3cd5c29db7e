# shellcheck shell=bash
# For tests that drive the program as a user would. Source it first; tests run from the project's
# root, and get a scratch folder, a home and a database of their own.
set -euo pipefail

LCDQC=${LCDQC:-$PWD/build/lcdqc}
SCRATCH=$(mktemp -d)
export LCDQC_DB=$SCRATCH/station.db XDG_DATA_HOME=$SCRATCH/data XDG_CONFIG_HOME=$SCRATCH/config
unset LCDQC_JIG LCDQC_LIMITS LCDQC_PLANT
# A sanitizer's report must not pass for one of our exit statuses.
export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99
OUT=$SCRATCH/stdout
ERR=$SCRATCH/stderr
exit_steps=()

# at_exit COMMAND: runs it when the test ends, however it ends; the last given runs first.
at_exit() {
    exit_steps=("$1" "${exit_steps[@]}")
}

clean_up() {
    local step
    for step in "${exit_steps[@]}"; do eval "$step" || true; done
    rm -rf "$SCRATCH"
}
trap clean_up EXIT

fail() {
    echo "FAILED at line ${BASH_LINENO[-2]}: $*" >&2
    tail -n 60 "$OUT" "$ERR" >&2 2>/dev/null || true
    exit 1
}

# expect STATUS ARGUMENT...: runs lcdqc, which must exit with STATUS. Its output is in $OUT and $ERR.
expect() {
    local want=$1 status=0
    shift
    "$LCDQC" "$@" >"$OUT" 2>"$ERR" </dev/null || status=$?
    ((status == want)) || fail "lcdqc $* exited with $status, not $want"
}

# expect_json [JQ OPTION]... FILTER: the filter must be true of the last output.
expect_json() {
    jq -e "$@" "$OUT" >/dev/null || fail "not true of the output: $*"
}

expect_out() {
    grep -qF -- "$1" "$OUT" || fail "the output lacks: $1"
}

expect_err() {
    grep -qF -- "$1" "$ERR" || fail "standard error lacks: $1"
}

# skip REASON: ends the test as skipped, which fails CI.
skip() {
    echo "skipped: $*"
    exit 77
}

# needs_shared PATH: skips the test unless the reference material beside the checkout has it.
needs_shared() {
    [[ -e ../shared/$1 ]] || skip "../shared/$1 is not there"
}
