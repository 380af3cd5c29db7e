#!/usr/bin/env bash
# Stations and a real PostgreSQL: syncing through failures, and reading the plant's database.
# shellcheck source=tests/support/harness.sh
source tests/support/harness.sh
# shellcheck source=tests/support/postgres.sh
source tests/support/postgres.sh
# shellcheck source=tests/support/serve.sh
source tests/support/serve.sh
# shellcheck source=tests/support/made_up_rows.sh
source tests/support/made_up_rows.sh
# shellcheck source=tests/support/stable_views.sh
source tests/support/stable_views.sh

MODULE=AH1602B-TMI-JT
STATIONS=("$SCRATCH"/{a,b,c,d}.db)
A=${STATIONS[0]} B=${STATIONS[1]}
LOTS=15
pids=()

# wait_until COMMAND...
wait_until() {
    for _ in {1..3000}; do
        "$@" && return
        sleep 0.02
    done
    fail "this never held: $*"
}

plant_says() {
    [[ $(plant_sql "$1") == t ]]
}

# The roles of docs/plant.md, as written there, with a password by libpq's own means.
set_up() {
    postgres_create
    expect 2 suppliers --db "$PLANT"
    expect_err "sync --set-up"
    expect 0 sync --set-up "$PLANT"
    # shellcheck disable=SC2016 # a Markdown fence
    sed -n '/^```sql/,/^```/{/^```/!p}' docs/plant.md | sql_on "$PLANT"
    plant_sql "ALTER ROLE station1 PASSWORD 'sample'; ALTER ROLE lcdqc_web PASSWORD 'sample';
               ALTER ROLE lcdqc_views PASSWORD 'sample'"
    printf '[plant]\nhost=%s\ndbname=plant\nuser=station1\n' "$PGHOST" >"$PGSERVICEFILE"
    export LCDQC_PLANT=service=plant
    READER=${PLANT/owner/lcdqc_web}
    PGPASSWORD=wrong expect 3 sync --db "$A"
    expect_err "authentication failed"
    install -m 600 <(echo '*:*:*:*:sample') "$PGPASSFILE"
}

# A parameter that a statement leaves out has no type to be inferred from.
every_statement_prepares() {
    awk 'function prepare(  types, i) {
             for (i = 1; i <= 20; i++)
                 types = types (i > 1 ? "," : "") (sql ~ "\\$" i "[^0-9]" ? "unknown" : "text")
             if (sql ~ /[^\n]/ && sql !~ /(^|\n)(BEGIN|COMMIT|ROLLBACK|SET)/)
                 printf "PREPARE \"%s\" (%s) AS %s\n", name, types, sql
             sql = ""
         }
         /^-- name: / { prepare(); name = FILENAME "/" $3 }
         !/^--/ && FILENAME !~ /sqlite.sql$/ { sql = sql $0 "\n" }
         END { prepare(); print "SELECT count(*) FROM pg_prepared_statements;" }' db/sql/*.sql |
        sql_on "$PLANT" >"$OUT"
    (($(<"$OUT") > 100)) || fail "too few statements were found"
}

fill_stations() {
    local i
    for i in "${!STATIONS[@]}"; do
        made_up_rows "S$i-" $LOTS >"$SCRATCH/rows.csv"
        expect 0 import --close "$SCRATCH/rows.csv" --db "${STATIONS[i]}"
    done
    local unit=(--module "$MODULE" --serial V1 --lot V --jig virtual --checklist ok --db "$A")
    expect 0 lot open V --module $MODULE --supplier 'Sample V' --size 2 --db "$A"
    expect 1 test "${unit[@]}" --fault spot=30,8,0.6
    expect 0 void V1 --by engineer-1 --reason "wrong unit" --db "$A"
    expect 1 test "${unit[@]}" --fault spot=20,6,0.7
    expect 0 backup "$SCRATCH/unsynced.db" --db "$A"
    echo 'sample password' | "$LCDQC" user add engineer-1 --role engineer --db "$B" >/dev/null
}

start_syncs() {
    local station
    pids=()
    for station in "$@"; do
        "$LCDQC" sync --db "$station" >>"$SCRATCH/syncs.log" 2>&1 &
        pids+=($!)
    done
}

# expect_syncs STATUS...
expect_syncs() {
    local i status wanted=("$@")
    for i in "${!pids[@]}"; do
        status=0
        wait "${pids[i]}" 2>/dev/null || status=$?
        ((status == wanted[i])) || fail "sync $i exited with $status: $(<"$SCRATCH/syncs.log")"
    done
}

# Each sync's second transaction waits at this gate with its rows sent, so that what follows
# happens midway on any machine.
close_gate() {
    plant_sql "CREATE FUNCTION gate() RETURNS trigger LANGUAGE plpgsql AS
               'BEGIN PERFORM pg_sleep(600); RETURN NEW; END';
               CREATE TRIGGER gate BEFORE UPDATE ON stations FOR EACH ROW
               WHEN (OLD.last_seq > 0 AND NEW.last_seq > OLD.last_seq) EXECUTE FUNCTION gate()"
}

at_gate() {
    [[ $(sql_on 'user=admin dbname=plant' -c \
        "SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep'") == "$1" ]]
}

sync_through_failures() {
    close_gate
    start_syncs "${STATIONS[@]}"
    wait_until at_gate 4
    kill -KILL "${pids[3]}"
    # A plant that does not answer holds up no work at the station, and is given up on.
    expect 0 lot open Meanwhile --module $MODULE --supplier 'Sample B' --size 10 --db "$B"
    expect 3 sync --timeout 1 --db "$B"
    expect_err "has not answered for 1 s"
    postgres_crash
    expect_syncs 3 3 3 137
    expect 0 sync --status --json --db "$B"
    expect_json ".failure != null and .records_waiting > 0 and .records_waiting < $LOTS * 80"

    postgres_start
    plant_says "SELECT count(*) = 4 * 500 FROM journal" || fail "an unfinished transaction shows"
    plant_sql "DROP TRIGGER gate ON stations"
    start_syncs "${STATIONS[@]}" "$A"
    expect_syncs 0 0 0 0 0
    start_syncs "${STATIONS[@]}"
    expect_syncs 0 0 0 0
    expect 0 sync --json --db "$A"
    expect_json '.entries_sent + .history_received + .entries_waiting + .pictures_waiting == 0'
}

# Sorts rows, and writes their numbers in one way.
alike() {
    awk -F '|' -v OFS='|' '{
        for (i = 1; i <= NF; i++) if ($i ~ /^-?[0-9]+\.[0-9]+$/) $i = sprintf("%.7g", $i)
        print }' | LC_ALL=C sort
}

every_record_is_there_once() {
    local station view
    for view in units measurements findings lots; do
        for station in "${STATIONS[@]}"; do sqlite3 "$station" "SELECT * FROM $view"; done |
            alike >"$SCRATCH/together"
        sql_on "${PLANT/owner/lcdqc_views}" -c "SELECT * FROM $view" | alike |
            diff - "$SCRATCH/together" >"$OUT" ||
            fail "the plant's $view are not the stations' together"
    done
    plant_says "SELECT count(*) = 4 * $LOTS * 80 + 2 FROM units" || fail "records are missing"
    plant_says "SELECT count(*) = 0 FROM users" || fail "a user was synced"
    expect_views_agree "$READER"
    expect_views_show "$READER" V1
    expect 0 verify --json --db "$A"
    expect 0 verify --json --db "$READER" --head "$(jq -r .head "$OUT")"
    expect_json '.pictures == 2'
    ! plant_sql "DELETE FROM journal" 2>"$ERR" || fail "the journal could be deleted"
}

# Prints each view's rows, a line for each view.
read_dashboards() {
    local view filter="supplier=sample+%C3%84%5CN+%E6%A0%B7&module=$MODULE&virtual=0"
    for view in "ranking?virtual=0" "pareto?$filter" "units?$filter&limit=50000"; do
        api_get 200 "/dashboards/$view"
        jq -c .rows "$OUT"
    done
}

dashboards_add_up() {
    local station
    for station in "${STATIONS[@]}"; do
        LCDQC_PLANT='' serve_start --db "$station"
        [[ $station != "$B" ]] || sign_in engineer-1 'sample password'
        read_dashboards
        serve_stop
    done >"$SCRATCH/together"
    serve_start --db "$READER"
    read_dashboards >"$SCRATCH/plant"
    # shellcheck disable=SC2016 # jq's variables
    jq -e -n --slurpfile parts "$SCRATCH/together" --slurpfile whole "$SCRATCH/plant" '
        def together($view): [range(4) as $station | $parts[3 * $station + $view][]];
        def sums(key; figures): group_by(key) | map([(.[0] | key), (map([figures]) | transpose | map(add))]);
        def ranking: sums(.name; .lots, .lots_accepted, .lots_rejected, .units, .defectives);
        def pareto: sums(.item; .units, .lots);
        all($whole[]; length > 0) and (together(0) | ranking) == ($whole[0] | ranking)
        and (together(1) | pareto) == ($whole[1] | pareto) and (together(2) | sort) == ($whole[2] | sort)
    ' >/dev/null || fail "the plant's dashboards are not the stations' together"
}

# With the server that dashboards_add_up left running.
the_plant_is_served() {
    api_get 200 /units/V1
    api_get 200 "/attempts/$(jq -r '.attempts[1].uid' "$OUT")/picture"
    sha256sum "$A"-pictures/*/* | grep -q "$(sha256sum <"$OUT" | cut -d ' ' -f 1)" ||
        fail "the picture is not the station's"
    postgres_crash
    postgres_start
    http 200 /metrics
    (($(grep -c '^lcdqc_journal_entries_total' "$OUT") == 4)) || fail "a station has no metrics"
    sign_in operator-1
    api_post 400 /lots/V/close '{}'
    expect_out "station's own database"
    serve_stop
}

# One station alone at a plant: every figure must then be that station's, to the last row.
same_code_same_figures() {
    local alone=${PLANT/\/plant?//alone?} station=$SCRATCH/unsynced.db db view
    plant_sql "CREATE DATABASE alone"
    expect 0 sync "$alone" --db "$station"
    local filter="supplier=sample+v&module=$MODULE&measurement=idd_ma&q=v1&serial=v1"
    for db in "$station" "$alone"; do
        expect 0 report V -o "$SCRATCH/report.csv" --db "$db"
        expect 0 export --format csv -o "$SCRATCH/units.csv" --db "$db"
        expect 0 export --format openhtf --lot V -o "$SCRATCH/htf" --db "$db"
        {
            grep -v "$(date -u +%Y-%m-%d)" "$SCRATCH/report.csv"
            cat "$SCRATCH/units.csv" "$SCRATCH"/htf/*
            "$LCDQC" suppliers --json --db "$db"
            LCDQC_PLANT='' serve_start --db "$db"
            for view in "${VIEWS[@]}"; do
                api_get 200 "/dashboards/$view?$filter&virtual=1"
                cat "$OUT"
                api_get 200 "/dashboards/$view?${filter/sample+v/sample+b}&virtual=0"
                cat "$OUT"
            done
            serve_stop
        } | sed -E 's/([0-9]\.[0-9]{6})[0-9]+/\1/g' >"$SCRATCH/figures.${#db}"
    done
    diff "$SCRATCH"/figures.* >"$OUT" || fail "the plant's figures differ from the station's"
}

a_serial_reads_oldest_first() {
    local i days=(03 01 04 02)
    for i in "${!STATIONS[@]}"; do
        printf '%s\n' lot,supplier,module,lot_size,received,serial,verdict,class,tested_at \
            "Same,Sample T,$MODULE,10,2026-01-01,T1,pass,,2026-01-${days[i]} 12:00" >"$SCRATCH/rows.csv"
        expect 0 import "$SCRATCH/rows.csv" --db "${STATIONS[i]}"
        expect 0 sync --db "${STATIONS[i]}"
    done
    expect 0 unit T1 --json --db "$READER"
    expect_json '[.attempts[].tested_at] | length == 4 and . == sort'
    expect 2 lot show Same --db "$READER"
    expect_err "several stations"
}

# reject_lot STATION NAME
reject_lot() {
    made_up_rows "$2" 5 | sed -n "1p; /^${2}4,/s/Sample B/Sample É/p" >"$SCRATCH/rows.csv"
    expect 0 import --close "$SCRATCH/rows.csv" --db "$1"
}

switching_follows_the_supplier() {
    local station
    reject_lot "$A" Early
    reject_lot "$B" Late
    for station in "$B" "$A" "${STATIONS[@]}"; do expect 0 sync --db "$station"; done
    for station in "$READER" "${STATIONS[@]}"; do
        expect 0 switching show --supplier 'Sample É' --module $MODULE --json --db "$station"
        expect_json '.classes.minor | .severity == "tightened" and (.reason | endswith("Early4"))'
    done
    expect 0 lot open Next --module $MODULE --supplier 'sample é' --size 1000 --db "${STATIONS[2]}"
    expect_out tightened
    expect 0 verify --db "${STATIONS[2]}"
}

restores_and_forks_are_seen() {
    local restored=$SCRATCH/restored.db
    expect 0 backup "$SCRATCH/forked.db" --db "$A"
    expect 0 backup "$restored" --db "$A"
    expect 1 test --module $MODULE --serial V2 --jig virtual --fault spot=30,8,0.6 --db "$A"
    serve_start --db "$A"
    reject_lot "$A" After
    wait_until plant_says "SELECT count(*) = 1 FROM lots WHERE lot = 'After4' AND closed_at <> ''"
    serve_stop
    expect 0 sync --db "$A"

    expect 2 sync --db "$restored"
    expect_err "sync --recover"
    expect 0 sync --recover --json --db "$restored"
    expect_json '.records_recovered == 81'
    expect 0 verify --json --db "$restored"
    expect_json '.pictures == 3'

    reject_lot "$SCRATCH/forked.db" Fork
    expect 2 sync --recover --db "$SCRATCH/forked.db"
    expect_err "has forked"
    expect_err "(Fork4)"
    expect 0 export --format csv --lot Fork4 -o "$SCRATCH/fork.csv" --db "$SCRATCH/forked.db"
    expect 0 import "$SCRATCH/fork.csv" --db "$SCRATCH/new.db"
    expect 0 sync --json --db "$SCRATCH/new.db"
    expect_json '.records_sent == 80'

    reject_lot "$B" Edited
    sqlite3 "$B" "DROP TRIGGER journal_never_edited;
                  UPDATE journal SET body = replace(body, 'fail', 'pass') WHERE body LIKE '%Edited4-0\"%'"
    expect 3 sync --db "$B"
    expect_err "not as it was stored"
}

mapfile -t VIEWS < <(grep -oP '^\s*\{(\.name = )?"\K[a-z-]+' reports/dashboard/views.c)
((${#VIEWS[@]} > 8)) || fail "the dashboards' views were not found"
for step in set_up every_statement_prepares fill_stations sync_through_failures \
    every_record_is_there_once dashboards_add_up the_plant_is_served same_code_same_figures \
    a_serial_reads_oldest_first switching_follows_the_supplier restores_and_forks_are_seen; do
    echo "$step, at $SECONDS s"
    $step
done
