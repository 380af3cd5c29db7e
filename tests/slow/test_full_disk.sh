#!/usr/bin/env bash
# A full disk stops the station before it powers a unit, and loses nothing.
if [[ -z ${IN_OWN_MOUNTS:-} ]] && unshare --map-root-user --mount true 2>/dev/null; then
    IN_OWN_MOUNTS=1 exec unshare --map-root-user --mount bash "$0"
fi
source tests/support/harness.sh
[[ -n ${IN_OWN_MOUNTS:-} ]] || skip "this user cannot mount a small disk"

UNIT=(test --module COG1602A --jig virtual --fault short)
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
