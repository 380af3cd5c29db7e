#!/usr/bin/env bash
# Static libraries link without complaint when two files define one name, and the wrong one runs.
source tests/support/harness.sh

nm -g --defined-only "${LCDQC_BUILD:-build}"/*/lib*.a | awk 'NF == 3 && $2 ~ /[TDRB]/ { print $3 }' |
    sort >"$SCRATCH/names"
grep -qx module_open "$SCRATCH/names" || fail "the libraries were not found"
twice=$(uniq -d "$SCRATCH/names")
[[ -z $twice ]] || fail "defined twice: $twice"
