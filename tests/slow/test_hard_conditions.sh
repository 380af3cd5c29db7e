#!/usr/bin/env bash
# The program itself: two at once, and huge inputs.
source tests/support/harness.sh

UNIT=(test --module COG1602A --jig virtual --fault short)

# Both make the database, and each stores all its units.
for station in A B; do
    for unit in 1 2 3 4; do
        "$LCDQC" "${UNIT[@]}" --serial "$station$unit" --json 2>&1 </dev/null || true
    done >"$SCRATCH/$station" &
done
wait
jq -se 'map(.verdict) == [range(8) | "fail"]' "$SCRATCH/A" "$SCRATCH/B" >/dev/null || fail "$(cat "$SCRATCH"/[AB])"
expect 0 verify --json
expect_json '.records == 8 and .pictures == 8'

# refused_in_little_memory MESSAGE ARGUMENT...
refused_in_little_memory() {
    (ulimit -d 400000 && expect 2 "${@:2}") || exit 1
    expect_err "$1"
}
truncate -s 5G "$SCRATCH/huge.csv"
refused_in_little_memory "larger than the limit" import "$SCRATCH/huge.csv"
refused_in_little_memory "larger than the limit" judge --module COG1602A /dev/zero
refused_in_little_memory "larger than the limit" read --size 16x2 "$SCRATCH/huge.csv"
refused_in_little_memory "larger than the limit" doctor --jig "$SCRATCH/huge.csv"
{ echo value && head -c 60M <(yes 1); } >"$SCRATCH/long.csv"
refused_in_little_memory "more rows than the limit" stats capability "$SCRATCH/long.csv" --column value
{ echo value && head -c 60M <(yes ,,,,,,,1 | tr -d '\n'); } >"$SCRATCH/wide.csv"
refused_in_little_memory "more columns than the limit" stats capability "$SCRATCH/wide.csv" --column value
