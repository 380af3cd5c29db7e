#!/usr/bin/env bash
# The hook, the stable views, /metrics, and what can be shown of the plant without a server.
# shellcheck source=tests/support/harness.sh
source tests/support/harness.sh
# shellcheck source=tests/support/serve.sh
source tests/support/serve.sh
# shellcheck source=tests/support/made_up_rows.sh
source tests/support/made_up_rows.sh
# shellcheck source=tests/support/stable_views.sh
source tests/support/stable_views.sh

MODULE=AH1602B-TMI-JT
HOOK=$SCRATCH/hook.ini
TOLD=$SCRATCH/told.json

# hook_is COMMAND [LINE]
hook_is() {
    printf '[hook]\ncommand = %s\n%s\n' "$1" "${2:-}" >"$HOOK"
}

expect_told() {
    jq -e -s "$1" "$TOLD" >/dev/null || fail "not true of what the hook was told: $1"
}

made_up_rows L 10 >"$SCRATCH/rows.csv"
expect 0 import "$SCRATCH/rows.csv"

# A record reaches it once stored, with its words as written and no descriptor or password of ours.
cat >"$SCRATCH/tell" <<'SCRIPT'
#!/bin/sh
cat >>told.json
echo "noise"
printf '%s|' "$@" "${PGPASSWORD:-}" >words
sqlite3 "$LCDQC_DB" "SELECT count(*) FROM units WHERE serial = 'A1'" >stored
ls -l /proc/self/fd >descriptors
SCRIPT
chmod +x "$SCRATCH/tell"
# shellcheck disable=SC2016 # no shell may expand it
hook_is './tell "two words" $HOME'
PGPASSWORD=sample expect 1 test --module $MODULE --serial A1 --jig virtual --checklist ok \
    --fault spot=30,8,0.6 --hook "$HOOK" --json 7<"$SCRATCH/rows.csv"
expect_json '.verdict == "fail"'
expect_told 'length == 1 and (.[0] | .event == "record" and .serial == "A1" and .virtual and .counts)'
# shellcheck disable=SC2016
[[ $(<"$SCRATCH/words") == 'two words|$HOME||' ]] || fail "its words were $(<"$SCRATCH/words")"
[[ $(<"$SCRATCH/stored") == 1 ]] || fail "the hook ran before the record was stored"
! grep -E 'rows.csv|station.db' "$SCRATCH/descriptors" || fail "the hook inherited a descriptor"

# A lot reaches the jig file's hook when it is closed, and only then.
LCDQC_JIG=$HOOK expect 0 lot close L0
LCDQC_JIG=$HOOK expect 0 lot close L0
expect_told 'length == 2 and (.[1] | .event == "lot" and .id == "L0" and .decision == "accepted")'
hook_is ./tell 'on = record'
expect 0 lot close L1 --hook "$HOOK"
expect_told 'length == 2'

# However it fails, the lot is closed, the failure is told, and the call is kept.
# expect_failure LOT COMMAND MESSAGE
expect_failure() {
    hook_is "$2" 'timeout_s = 1'
    expect 0 lot close "$1" --hook "$HOOK" --json
    expect_json '.closed'
    expect_err "$3"
}
expect_failure L2 "sh -c 'cat; echo out of labels; exit 4'" "exited with 4"
expect_err "out of labels"
expect_failure L3 true "did not read its input"
expect_failure L5 ./absent "could not be started"
expect_failure L6 "sh -c 'sleep 600 & echo \$! >pid; yes'" "had not finished after 1 s"
[[ $(cut -d ' ' -f 3 "/proc/$(<"$SCRATCH/pid")/stat" 2>/dev/null) != S ]] || fail "its child lives on"
expect 0 hook list --json
expect_json '[.failed[].name] | sort == ["L2", "L3", "L5", "L6"]'
hook_is false
expect 3 hook retry L2 --hook "$HOOK"
expect 0 hook dismiss L3
hook_is ./tell
expect 0 hook retry L2 --hook "$HOOK"
expect_told 'length == 3 and .[2].id == "L2"'

for bad in 'lp | tee' 'lp "label' "''"; do
    hook_is "$bad"
    expect 2 lot close L7 --hook "$HOOK"
    expect_err "hook.ini, line 2"
done

# The console runs it too.
hook_is ./tell
serve_start --jig virtual --hook "$HOOK" --sync "postgresql:///plant?host=$SCRATCH"
sign_in operator-1
api_post 200 /lots/L7/close '{}'
api_post 200 /console/test "{\"module\": \"$MODULE\", \"serial\": \"A2\", \"faults\": [\"short\"]}"
for _ in {1..600}; do
    grep -q '"A2"' "$TOLD" && break
    sleep 0.1
done
expect_told '.[3].id == "L7" and .[4].serial == "A2"'

# A plant that is out of reach held none of that up, and shows.
api_get 200 /sync
expect_json '.in_use and .records_waiting == 802 and .hooks_failed == 2 and (.failure | test("cannot reach"))'
http 200 /metrics
expect_header "text/plain; version=0.0.4"
expect_out "lcdqc_sync_records_waiting 802"
expect_out "lcdqc_sync_failing 1"
expect_out "module=\"$MODULE\",is_virtual=\"0\",result=\"minor\"} $(grep -c ,fail, "$SCRATCH/rows.csv")"
! grep -vE '^(# (HELP|TYPE) lcdqc_\w+ .+|lcdqc_\w+(\{(\w+="[^"]*",?)+\})? [0-9]+)$' "$OUT" ||
    fail "a line is not in Prometheus's format"
serve_stop

expect 0 void A1 --by engineer-1 --reason "wrong unit"
expect_views_agree "$LCDQC_DB"
expect_views_show "$LCDQC_DB" A1

# No password is taken, or shown.
for address in "postgresql://u:s3cret@/d?host=$SCRATCH" "postgresql://u:s3cret/x@/d?host=$SCRATCH" \
    "host=$SCRATCH password = s3cret" "postgresql:///d?host=$SCRATCH&pass%77ord=s3cret"; do
    for command in sync 'suppliers --db' 'verify --db' 'serve --listen 127.0.0.1:0 --sync'; do
        # shellcheck disable=SC2086 # the command's words
        expect 2 $command "$address"
        expect_err ".pgpass or PGPASSWORD"
        ! grep s3cret "$OUT" "$ERR" || fail "the password was shown"
    done
done
expect 2 sync "host=$SCRATCH" password=s3cret
! grep s3cret "$ERR" || fail "the password was shown"
expect 2 sync
expect_err LCDQC_PLANT
expect 2 import "$SCRATCH/rows.csv" --db "host=$SCRATCH"
expect_err "station's own database"
expect 2 test --module $MODULE --serial A3 --jig virtual --db "host=$SCRATCH"
expect_err "station's own database"
