#!/usr/bin/env bash
# Sync, and the plant's dashboards, against a PostgreSQL with default settings on this machine.
# UNITS=N changes the size of the plant's history; 0 leaves the dashboards out.
# shellcheck source=tests/support/harness.sh
source tests/support/harness.sh
# shellcheck source=tests/support/postgres.sh
source tests/support/postgres.sh

LOAD=$(dirname "$LCDQC")/tests/plant/plant_load
LOTS=125
RECORDS=$((LOTS * 80 + 1))
UNITS=${UNITS:-1000000}

size_of_plant() {
    plant_sql "SELECT pg_database_size(current_database())"
}

# The processor time of the server's processes that have ended, in ms.
server_cpu_ms() {
    awk -v hz="$(getconf CLK_TCK)" '{ print int(($16 + $17) * 1000 / hz) }' \
        "/proc/$(head -n 1 "$POSTGRES_HOME/data/postmaster.pid")/stat"
}

postgres_create
expect 0 sync --set-up "$PLANT"
expect 0 test --module AH1602B-TMI-JT --serial A1 --jig virtual --checklist ok
"$LOAD" repeat "$LCDQC_DB" $LOTS
empty=$(size_of_plant) before_ms=$(server_cpu_ms)
TIMEFORMAT='%R %U %S'
{ time expect 0 sync "$PLANT" --json; } 2>"$SCRATCH/times"
expect_json ".records_sent == $RECORDS"
bytes=$(($(size_of_plant) - empty))
awk -v n=$RECORDS -v server_ms=$(($(server_cpu_ms) - before_ms)) '{
    printf "sync of %d whole records: %d a second (target 2000); CPU %.2f s here, %.2f s in the server\n",
        n, n / $1, $2 + $3, server_ms / 1000 }' "$SCRATCH/times"
echo "bytes a record: $((bytes / RECORDS)) at the plant, $(($(stat -c %s "$LCDQC_DB") / RECORDS)) at the station"
((UNITS)) || exit 0

plant_sql "CREATE DATABASE large"
PLANT=${PLANT/\/plant?//large?}
"$LOAD" seed "$SCRATCH/seed.db" "$UNITS" >"$SCRATCH/grow.sql"
expect 0 sync "$PLANT" --db "$SCRATCH/seed.db"
sql_on "$PLANT" -c ANALYZE -f "$SCRATCH/grow.sql" -c 'VACUUM ANALYZE' 2>/dev/null
echo "the plant's dashboards at $(plant_sql "SELECT count(*) FROM attempts") units:"
"$LOAD" time "$PLANT"
