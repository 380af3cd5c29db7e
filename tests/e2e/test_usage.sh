#!/usr/bin/env bash
# What every command has in common.
source tests/support/harness.sh

expect 0 --help
mapfile -t commands < <(awk '/^  [a-z]/ { print $1 }' "$OUT")
((${#commands[@]} > 0)) || fail "no commands are listed"
for command in "${commands[@]}"; do
    expect 0 "$command" --help
    grep -A1 '^Example' "$OUT" | grep -q "lcdqc $command" || fail "$command has no example"
    expect 2 "$command" --json --no-such-flag
    expect_json '.error | contains("--no-such-flag")'
done

expect 2
expect 0 test --help
expect_out "lcdqc test --module AH1602B-TMI-JT --serial"
expect 2 frobnicate
expect_err "no command 'frobnicate'"

# Flags may stand before the command, but are never abbreviated or given twice.
expect 0 --json --db other.db version
expect_json '.version | test("^[0-9]+\\.[0-9]+")'
expect 2 version --js
expect 2 version --db a --db b
expect_err "given twice"
expect 2 version --db
expect_err "--db needs a value"
expect 2 version extra
expect_err "'extra'"

status=0
"$LCDQC" version >/dev/full 2>"$ERR" || status=$?
((status == 3)) || fail "output that was lost gave status $status"
