#!/usr/bin/env bash
# `test` and `unit`, as an operator and a script use them.
source tests/support/harness.sh

UNIT=(test --module 'ah1602b-tmi-jt#' --jig virtual)

expect 2 test --module COG1602A --serial S1
expect_err "no jig is configured"
expect 2 "${UNIT[@]}" --serial ' '
expect 2 "${UNIT[@]}" --serial S1 --fault no-such-fault
expect 2 "${UNIT[@]}" --serial S1 --lot no-such-lot
expect 2 "${UNIT[@]}" --serial S1 --trace "$SCRATCH/no/such/folder.vcd"
expect 2 test --module COG1602A --serial S1 --jig line.ini --fault short
expect_err "--fault is for --jig virtual alone"
expect 0 unit S1 --json
expect_json '.attempts == []'

expect 1 "${UNIT[@]}" --serial $'\x02S1\r' --fault open=DB5 --operator operator-1
expect_out "FAIL: bus line: DB5"
expect 3 "${UNIT[@]}" --serial S1 --fault empty-socket --json
expect_json '.verdict == "error" and .class == null and (.reason | contains("socket is empty"))'

# Without a terminal nobody answers the checklist. The frames that it saves grade the same.
expect 3 "${UNIT[@]}" --serial S1 --fault spot=21.3,3.1,0.15 --save-frames "$SCRATCH/frames" --json
expect_json '.verdict == "incomplete" and [.checks[] | select(.status == "not_done").name] == ["visual"]'
expect_json '.findings | length == 1 and (.[0] | .class == null and (.size_mm - 0.15 | fabs) < 0.02)'
expect 0 grade --module AH1602B-TMI-JT "$SCRATCH/frames" --json
expect_json '.findings | length == 1 and (.[0].x_mm - 21.3 | fabs) < 0.1'

# answer SERIAL STATUS LINE...: tests a unit with those answers to the checklist.
answer() {
    local status=0
    printf '%s\n' "${@:3}" | "$LCDQC" "${UNIT[@]}" --serial "$1" --checklist ask --json \
        >"$OUT" 2>"$ERR" || status=$?
    ((status == $2)) || fail "answers ${*:3} gave status $status"
}
answer S1 0 S2 6.1.1 'two' '2 0,3 0.5' ''
expect_err "There is no item 'S2'"
expect_json '.findings | length == 1 and (.[0] | .kind == "chip" and .by_operator and .class == null)'
answer S2 1 12.9 skip
expect_json '.class == "major" and .item == "12.9"'

expect 0 unit S1 --json
expect_json '[.attempts[].verdict] == ["fail", "error", "incomplete", "pass"]'
expect_json '.attempts[0].operator == "operator-1" and all(.attempts[]; .virtual)'
expect_json '.attempts[3] | (.items | length) == 51 and all(.items[]; .status == "measured" or .status == "operator")'
expect_json '.attempts[3].measurements[] | select(.name == "idd_ma") |
    .unit == "mA" and .min == 1 and .max == 1.5 and .verdict == "pass" and .source == "datasheet: §5"'
picture=$(jq -r '.attempts[0].picture' "$OUT")
[[ $(head -c 2 "$picture" | od -An -tx1) == " ff d8" ]] || fail "$picture is not a JPEG"
expect 0 unit S1
expect_out "attempt 4 of 4: pass (virtual jig)"

expect 0 doctor --jig virtual --module COG1602A --json
expect_json '.health == "ok" and any(.findings[]; .topic == "camera" and (.message | test("mm a pixel")))'
expect 3 doctor --jig virtual --module COG1602A --fault out-of-focus
expect_out "focus"
expect 0 calibrate --jig virtual --module COG1602A --days 30 --json
expect_json '(.expires | fromdate) - (.date | fromdate) | . > 29 * 86400 and . <= 30 * 86400'
expect 2 calibrate --jig virtual --module COG1602A --fault dead-row=3
