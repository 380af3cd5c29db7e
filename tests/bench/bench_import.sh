#!/usr/bin/env bash
# Importing 100,000 rows as 1,250 lots that are opened and closed.
# shellcheck source=tests/support/harness.sh
source tests/support/harness.sh

awk 'BEGIN {
    print "lot,supplier,module,lot_size,received,serial,verdict,class,tested_at,operator,idd_ma,led_ma"
    srand(1)
    for (row = 0; row < 100000; row++) {
        lot = int(row / 80)
        day = sprintf("%d-%02d-%02d", 2020 + int(lot / 336), 1 + int(lot / 28) % 12, 1 + lot % 28)
        printf "L%d,Sample supplier %d,AH1602B-TMI-JT,1000,%s,S%07d,%s,%s %02d:%02d,operator-1,%.3f,%.1f\n",
            lot, lot % 5, day, row, row % 97 ? "pass," : "fail,minor", day, 8 + int(row % 80 / 60),
            row % 80 % 60, 1.1 + rand() * 0.3, 15 + rand() * 5
    }
}' >"$SCRATCH/rows.csv"

timed() {
    local TIMEFORMAT="$1: %R s, of which CPU %U s + %S s"
    time expect 0 "${@:2}" --json
}

cut -d , -f 1-8 "$SCRATCH/rows.csv" >"$SCRATCH/plain.csv"
timed "import of 100,000 verdicts (target 5 s)" import --close "$SCRATCH/plain.csv" --db "$SCRATCH/plain.db"
expect_json '.imported == 100000'
timed "each with a time and two readings" import --close "$SCRATCH/rows.csv"
expect_json '.imported == 100000 and all(.lots[]; .closed)'
timed "the same again" import --close "$SCRATCH/rows.csv"
expect_json '.imported == 0'
timed "verify" verify
echo "database: $(du -m "$LCDQC_DB" | cut -f 1) MiB"
