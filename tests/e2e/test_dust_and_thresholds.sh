#!/usr/bin/env bash
# A wipe between two folders of frames, a site's own thresholds, and what `calibrate` learns.
source tests/support/harness.sh

M=AH1602B-TMI-JT
save() {
    expect "$1" test --module $M --serial S1 --seed 1 --jig virtual --checklist ok --json \
        --save-frames "$SCRATCH/$2" --fault spot=20,3,0.35 "${@:3}"
    rm "$SCRATCH/$2/side.png"
}

# With nobody to ask, the marks are listed and none counts.
save 3 dusty --fault dusty=60
expect_json '(.reason | contains("wipe")) and any(.findings[]; .kind == "spot" and .doubt == "dust")'
expect 0 unit S1 --json
expect_json 'any(.attempts[0].findings[]; .doubt == "dust" and .class == null)'
expect 3 grade --module $M "$SCRATCH/dusty"
expect_out 'may be loose dust: wipe'

# A wipe that moved nothing leaves every mark to count, and one that worked leaves the spot.
expect 1 grade --module $M "$SCRATCH/dusty" --before-wipe "$SCRATCH/dusty"
save 1 wiped --fault weak-dot=40,4
expect 1 grade --module $M "$SCRATCH/wiped" --before-wipe "$SCRATCH/dusty" --json
expect_json '[.findings[] | [.kind, .class]] == [["weak-dot", "major"], ["spot", "minor"]]'
expect_json '.smallest_spot_mm > 0.04 and .smallest_spot_mm < 0.1'
expect 2 grade --module $M "$SCRATCH/wiped" --before-wipe "$SCRATCH/absent"
cp "$SCRATCH/dusty/checker.png" "$SCRATCH/dusty/checker_inv.png"
expect 2 grade --module $M "$SCRATCH/wiped" --before-wipe "$SCRATCH/dusty"
expect_err 'the frames from before the wipe cannot be used'

TABLE=$SCRATCH/limits/$M/vision.csv
mkdir -p "$(dirname "$TABLE")"
printf 'name,value,source\nweak_dot_pct,70,house: a trial\n' >"$TABLE"
expect 1 grade --module $M --limits "$SCRATCH/limits" "$SCRATCH/wiped" --json
expect_json '[.findings[].kind] == ["spot"]'
expect 0 limits $M --limits "$SCRATCH/limits" --json
expect_json '.vision[] | select(.name == "weak_dot_pct") | .value == 70 and .usual == 25'

# refused ROW MESSAGE
refused() {
    printf 'name,value,source\nmura_semu,3,house: a trial\n%s\n' "$1" >"$TABLE"
    expect 2 limits $M --limits "$SCRATCH/limits"
    expect_err "vision.csv, line 3: $2"
}
refused 'weak_dot_pct,0.3,house: a share' 'weak_dot_pct must be from 5 to 90'
refused 'weak_dots,30,house: a slip' "no threshold is named 'weak_dots'"
refused 'mura_semu,5,house: again' 'mura_semu is given twice'

expect 0 calibrate --jig virtual --module $M --units 3 --json
expect_json '.units == 3 and .smallest_spot_mm < 0.1 and .smallest_line_mm < 0.04'
