#!/usr/bin/env bash
# The demo, as the README's first command runs it.
source tests/support/harness.sh

unset LCDQC_DB
expect 0 demo --json
expect_json '.units | group_by(.module) | length == 5 and all(map(.verdict) | index("pass") and index("fail"))'
expect_json '[.lots[].decision] == ["accepted", "rejected"]'
jq -r '(.units[] | select(.verdict == "fail").picture), .lots[].report' "$OUT" | while read -r file; do
    [[ -s $file ]] || fail "$file was not written"
done
[[ ! -e $XDG_DATA_HOME/lcdqc/station.db ]] || fail "the demo touched the station's database"
expect 0 verify --db "$XDG_DATA_HOME/lcdqc/demo.db"
