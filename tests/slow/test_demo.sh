#!/usr/bin/env bash
# The demo, as the README's first command runs it.
source tests/support/harness.sh
source tests/support/serve.sh

unset LCDQC_DB
expect 0 demo --json
expect_json '.units | group_by(.module) | length == 5 and all(map(.verdict) | index("pass") and index("fail"))'
expect_json '.history_lots_added > 0 and (.serve | startswith("lcdqc serve"))'
expect_json '[.lots[].decision] == ["accepted", "rejected"]'
jq -r '(.units[] | select(.verdict == "fail").picture), .lots[].report' "$OUT" | while read -r file; do
    [[ -s $file ]] || fail "$file was not written"
done
[[ ! -e $XDG_DATA_HOME/lcdqc/station.db ]] || fail "the demo touched the station's database"
expect 0 verify --db "$XDG_DATA_HOME/lcdqc/demo.db"

# Its sample history is virtual, and tells what its suppliers' names promise.
serve_start --db "$XDG_DATA_HOME/lcdqc/demo.db"
api_get 200 /dashboards/attention
expect_json '.virtual and [.rows[] | [.kind, .supplier]] == [["tightened", "Sample C (tightened)"],
    ["defectives", "Sample C (tightened)"], ["drift", "Sample B (drifting)"],
    ["calibration", null], ["station-errors", null]] and .rows[2].failed == 0'
api_get 200 '/dashboards/units?show=failed&supplier=Sample+C+(tightened)'
api_get 200 "/attempts/$(jq -r 'first(.rows[] | select(.picture)).uid' "$OUT")/picture"
api_get 200 '/dashboards/ranking?virtual=0'
expect_json '.rows == []'
serve_stop TERM

# On a terminal it goes on to serve, and a second run adds no second history.
mkfifo "$SCRATCH/keys"
script -qefc "exec '$LCDQC' demo --listen 127.0.0.1:0" /dev/null <"$SCRATCH/keys" >"$SCRATCH/said" &
SERVER_PID=$!
exec 3>"$SCRATCH/keys"
until URL=$(grep -oE 'http://[^/]+' "$SCRATCH/said"); do
    kill -0 "$SERVER_PID" 2>/dev/null || fail "the demo ended: $(cat "$SCRATCH/said")"
    sleep 0.2
done
api_get 200 '/dashboards/ranking?supplier=Sample+D+(new)'
expect_json '.rows[0].lots == 2 and .rows[0].rank == null'
printf '\003' >&3
wait "$SERVER_PID" || fail "Ctrl-C did not end the demo cleanly"
SERVER_PID=
