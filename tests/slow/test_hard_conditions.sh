#!/usr/bin/env bash
# The program itself: two at once, another locale and time zone, huge inputs and a full disk.
if [[ -z ${IN_OWN_MOUNTS:-} ]] && unshare --map-root-user --mount true 2>/dev/null; then
    IN_OWN_MOUNTS=1 exec unshare --map-root-user --mount bash "$0"
fi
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

# Decimal commas and a dotless i, a day ahead of UTC.
[[ -z ${IN_OWN_MOUNTS:-} || $(stat -c %u /etc) == 0 ]] && ./run need locales
if [[ -e /usr/share/i18n/locales/tr_TR ]]; then
    localedef -i tr_TR -f UTF-8 "$SCRATCH/tr_TR.UTF-8"
    abroad() { LOCPATH=$SCRATCH LC_ALL=tr_TR.UTF-8 TZ='<+14>-14' "$@"; }
    [[ $(abroad locale decimal_point) == , ]] || fail "the locale is not in force"
    abroad expect 1 test --module AH1602B-TMI-JT --jig virtual --serial T1 --fault led=55.5mA --json
    expect_json '(.reason | test("55\\.[0-9] mA, limit 14\\.4")) and ((.tested_at | fromdate) - now | fabs) < 600'
    abroad expect 0 plan --lot-size 500 --aql 0.65 --level ii --severity TIGHTENED --json
    expect_json '.n == 125 and .ac == 1'
fi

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

if [[ -z ${IN_OWN_MOUNTS:-} ]]; then
    echo "skipped the full disk: this user cannot mount one"
    exit 0
fi
mkdir "$SCRATCH/disk"
mount -t tmpfs -o size=24M none "$SCRATCH/disk"
at_exit "umount '$SCRATCH/disk'"
export LCDQC_DB=$SCRATCH/disk/station.db
expect 1 "${UNIT[@]}" --serial F1
head -c 20M /dev/zero >"$SCRATCH/disk/filler"
expect 3 "${UNIT[@]}" --serial F2
expect_err "nearly full"
[[ ! -s $OUT ]] || fail "the unit was powered with nowhere to store its record"
cat /dev/zero >>"$SCRATCH/disk/filler" 2>/dev/null || true
expect 3 "${UNIT[@]}" --serial F2
expect_err "full"
rm "$SCRATCH/disk/filler"
expect 1 "${UNIT[@]}" --serial F2
expect 0 verify --json
expect_json '.records == 2'
