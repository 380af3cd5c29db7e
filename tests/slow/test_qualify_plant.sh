#!/usr/bin/env bash
# Studies reach the plant's database, which gives the same answers as the station's.
source tests/support/qualify.sh
source tests/support/postgres.sh

same_at_plant() {
    expect "$@" --json
    mv "$OUT" "$SCRATCH/at-station"
    expect "$@" --json --db "$PLANT"
    cmp -s "$OUT" "$SCRATCH/at-station" || fail "the plant answers otherwise: ${*:2}"
}

expect 0 shift-check try --module "$MODULE"
expect 0 shift-check run
expect 0 lot open L1 --module "$MODULE" --supplier 'Sample supplier' --size 100
expect 0 test --module "$MODULE" --serial A --lot L1 --checklist ok
expect 1 shift-check run --fault meter-drift=5

postgres_create
expect 0 sync --set-up "$PLANT"
LCDQC_PLANT=$PLANT expect 0 sync
expect 0 verify --db "$PLANT"
same_at_plant 0 shift-check list
same_at_plant 1 shift-check show shift-2
expect_json '.lots[0].lot == "L1"'
same_at_plant 0 rejudge --module "$MODULE" --set idd_ma.max=1.01
expect_json '.lots[0].now == "rejected"'
same_at_plant 0 house-limits --module "$MODULE"
