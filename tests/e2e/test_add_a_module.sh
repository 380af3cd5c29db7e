#!/usr/bin/env bash
# Follows docs/add-a-module.md to the letter.
source tests/support/harness.sh

awk '/```sh/ { inside = 1; next } /```/ { inside = 0 } inside' docs/add-a-module.md >"$SCRATCH/steps.sh"
cd "$SCRATCH"
PATH=$(dirname "$LCDQC"):$PATH bash -e steps.sh >"$OUT" 2>"$ERR" </dev/null || fail "a step failed"
expect_out "16x4 characters"

expect 0 unit T1 --json
expect_json '.attempts[0] | .verdict == "pass" and .module == "EXAMPLE-1604"'
expect_json '.attempts[0].measurements[] | select(.name == "idd_ma") | .max == 1.8'
expect 0 unit T2 --json
expect_json '.attempts[0].findings | length == 1 and .[0].kind == "missing-dot" and .[0].y_mm > 16'
