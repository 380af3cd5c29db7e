#!/usr/bin/env bash
# A meter that drifts blocks the command line and the console alike.
source tests/support/qualify.sh
source tests/support/serve.sh

inspect() {
    expect "$1" test --module "$MODULE" --serial "$2" --lot L1 --checklist ok
}

expect 0 shift-check status --json
expect_json '.state == "off"'
expect 2 shift-check run
expect 0 shift-check try --module "$MODULE"
expect 0 lot open L1 --module "$MODULE" --supplier 'Sample supplier' --size 100
inspect 3 A
expect_err 'has not had its shift check'
expect 0 shift-check run --operator operator-1
inspect 0 A
inspect 2 REF-BAD
expect_err "is a reference unit"

expect_pdf 1 shift-check shift-check run --fault meter-drift=5 --checklist ok --json
expect_json '[.readings[] | select(.verdict == "fail") | .name] == ["idd_ma", "led_ma"]'
expect_json '.lots | map([.lot, .units]) == [["L1", 1]]'
inspect 3 B
expect_err 'Tested since the last good one: L1'

serve_start --jig virtual
sign_in operator-1
api_post 409 /console/test '{"lot": "L1", "serial": "B"}'
expect_json '.error | contains("drifted")'
serve_stop

expect 0 shift-check run
expect 0 shift-check status --json
expect_json '.state == "good" and .lots == []'
sed -i 's/every_hours = 8/every_hours = 0.0001/' "$LCDQC_DB-virtual.ini"
sleep 1
inspect 3 B
expect_err 'overdue'
expect 0 shift-check try --off
expect 0 shift-check status
expect_only_inspected 1
