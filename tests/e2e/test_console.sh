#!/usr/bin/env bash
# The console's routes and those of lots and units, as a script would use them.
source tests/support/harness.sh
source tests/support/serve.sh

MODULE=COG1602A
LOT=L%2F1 # "L/1"

# await FILTER: follows the console's state until the filter is true of it.
await() {
    local after=
    while api_get 200 "/console?after=$after" && ! jq -e "$1" "$OUT" >/dev/null; do
        jq -e '.activity != "idle"' "$OUT" >/dev/null || fail "the jig went idle before: $1"
        after=$(jq .version "$OUT")
    done
}

# await_question KIND: sets QUESTION.
await_question() {
    await ".question.kind == \"$1\""
    QUESTION=$(jq .question.id "$OUT")
}

# answer true|false
answer() {
    api_post 200 /console/answer "{\"question\": $QUESTION, \"yes\": $1}"
}

# note STATUS ENTRIES
note() {
    api_post "$1" /console/findings "{\"question\": $QUESTION, \"findings\": $2}"
}

# open_lot STATUS NAME [MORE MEMBERS]
open_lot() {
    api_post "$1" /lots "{\"id\": \"$2\", \"module\": \"$MODULE\", \"supplier\": \"Sample\",
        \"size\": 3 ${3:+, $3}}"
}

# With no jig, nothing is tested. A bad jig file stops it at once.
echo nonsense >"$SCRATCH/jig.ini"
expect 2 serve --listen 127.0.0.1:0 --jig "$SCRATCH/jig.ini"
serve_start
sign_in operator-1
api_post 409 /console/test "{\"module\": \"$MODULE\", \"serial\": \"A1\"}"
expect_out "no jig is set"
serve_stop

serve_start --jig virtual
api_get 200 /modules
expect_json '.modules | length == 5'
api_get 200 /modules/cog1602a/faults
expect_json 'any(.faults[]; .example == "short")'
api_get 404 /modules/other
open_lot 401 L/1
sign_in operator-1
for bad in '"received": "soon"' '"humidity_pct": 101' '"temperature_c": "warm"' '"scheme": 1'; do
    open_lot 400 L/1 "$bad"
done
open_lot 200 L/1 '"temperature_c": "22,5"'
expect_json '.nature == "virtual" and .opened_by == "operator-1" and .temperature_c == 22.5'
open_lot 400 L/1
api_post 409 "/lots/$LOT/close" '{}'
api_get 404 /console/lot
api_get 404 /console/frame
api_post 200 /console/choice '{"lot": "L/1"}'
for bad in '{}' '{"lot": "none"}' '{"lot": "L/1", "serial": 1}' '{"lot": "L/1", "faults": ["x"]}'; do
    api_post 400 /console/test "$bad"
done

# A unit, with a defect that the operator notes and takes back, and one that stands
api_post 200 /console/test '{"lot": "L/1", "serial": " A1\r\n"}'
api_post 409 /console/test '{"lot": "L/1", "serial": "A2"}'
api_post 409 /console/choice '{}'
api_post 409 "/lots/$LOT/close" '{}'
expect_out "is on the jig"
expect 3 lot close L/1
expect_err "is on the jig"
await_question checklist
expect_json '.test.serial == "A1" and .steps[0].state == "ok" and .steps[-1] == null'
api_get 200 /console/frame
expect_header image/jpeg
note 400 '[{"item": "99"}]'
note 400 '[{"kind": "chip"}]'
note 400 '[{"item": "8", "x_mm": 1}]'
note 200 '[{"item": "H5"}]'
expect_json '.question.findings[0].class == "major"'
note 200 '[{"item": "11"}]'
api_post 409 /console/answer "{\"question\": $((QUESTION - 1)), \"yes\": true}"
answer true
api_post 409 /console/answer "{\"question\": $QUESTION, \"yes\": true}"
await .result
expect_json '.result | .verdict == "fail" and .item == "11" and .operator == "operator-1"'
FAILED=$(jq -r .result.uid "$OUT")
http 200 "$(jq -r .result.picture "$OUT")"
expect_header image/jpeg

# A repeated serial is asked about before anything is powered.
api_post 200 /console/test '{"lot": "L/1", "serial": "A1"}'
await_question repeat
expect_json '.question.verdict == "fail" and .steps == null'
note 409 '[]'
answer false
await '.activity == "idle"'
api_get 200 /units/A1
expect_json '.attempts | length == 1'
api_get 404 /units/A9

# A numbered unit without a verdict keeps its number.
api_post 200 /console/test '{"lot": "L/1", "faults": ["empty-socket"]}'
await_question reseat
api_post 200 /console/abort '{}'
await '.result.verdict == "error"'
api_get 200 /console/lot
expect_json '.owed == ["L/1-0002"] and .next_serial == "L/1-0002" and .decision == "rejected"'

# Set-up: a blurred camera has the lower figure.
sharpness() {
    api_post 200 /console/camera "{\"module\": \"$MODULE\", \"faults\": [$1]}"
    await .focus
    jq .focus.sharpness "$OUT"
    api_post 200 /console/abort '{}'
    await '.activity == "idle" and .failure == null'
}
sharp=$(sharpness '')
blurred=$(sharpness '"out-of-focus"')
jq -en "$sharp > 1.2 * $blurred" >/dev/null || fail "focus is $sharp, and $blurred when blurred"
api_post 200 /console/doctor "{\"module\": \"$MODULE\", \"faults\": [\"camera-unplugged\"]}"
await '.doctor.health == "problem"'

# Roles: each route that changes anything, against the role below the one it needs
"$LCDQC" user add person --role viewer <<<"sample password" >"$OUT"
for route in /console /console/frame /lots "/lots/$LOT/report" /units/A1 /modules \
    "/attempts/$FAILED/picture"; do
    api_get 401 "$route"
done
sign_in person "sample password"
api_get 200 "/attempts/$FAILED"
for route in /console/{choice,test,answer,findings,abort,camera,doctor} /lots "/lots/$LOT/close"; do
    api_post 403 "$route" '{}'
done
expect 0 user role person --role operator
for route in "/attempts/$FAILED"/{void,waive} "/lots/$LOT"/{disposition,switching}; do
    api_post 403 "$route" '{"reason": "why not"}'
done
open_lot 403 L2 '"level": "S-1"'

# The engineer
expect 0 user role person --role engineer
api_post 400 "/attempts/$FAILED/waive" '{}'
api_post 200 "/attempts/$FAILED/waive" '{"reason": "only the bezel"}'
expect_json '.waiver.by == "person" and .counts'
api_post 200 "/lots/$LOT/close" '{}'
expect_json '.closed and .decision == "rejected"'
api_post 400 "/attempts/$FAILED/void" '{"reason": "too late"}'
api_post 200 "/lots/$LOT/disposition" '{"disposition": "sort", "reason": "rust"}'
expect_json '.disposition == "sort"'
api_post 400 "/lots/$LOT/switching" '{"step": "approve-reduced", "reason": "too soon"}'
api_get 200 "/lots/$LOT/switching"
expect_json '.classes.major.severity == "normal"'
api_get 200 "/lots/$LOT/report?format=csv"
expect_header "filename=\"lot-L_1.csv\""
api_get 400 "/lots/$LOT/report?format=doc"
api_get 404 /lots/L2/report

open_lot 200 L2 '"scheme": "c0"'
api_get 200 '/lots?limit=1'
expect_json '[.lots[].id] == ["L2"] and .more and .suppliers == ["Sample"]'
api_get 200 '/lots?decision=rejected&supplier=sample&virtual=1&own=1'
expect_json '[.lots[].id] == ["L/1"] and (.more | not)'
api_get 200 '/lots?virtual=0'
expect_json '.lots == []'

# A signal in the middle of a test: the attempt is stored, and does not pass.
api_post 200 /console/test '{"lot": "L2", "serial": "B1"}'
await_question checklist
serve_stop
expect 0 unit B1 --json
expect_json '.attempts[0] | .verdict == "error" and .steps[-1].state == "ok"'
serve_start
sign_in person "sample password"
api_get 200 /units/B1
api_post 200 "/attempts/$(jq -r '.attempts[0].uid' "$OUT")/void" '{"reason": "a power cut"}'
expect_json '.void.reason == "a power cut"'
serve_stop
