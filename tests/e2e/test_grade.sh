#!/usr/bin/env bash
# `lcdqc grade` on frames that the virtual jig saved, whole and spoilt.
source tests/support/harness.sh

FRAMES=$SCRATCH/frames
GRADE=(grade --module COG1602A "$FRAMES")
expect 1 test --module COG1602A --serial S1 --jig virtual --checklist ok --save-frames "$FRAMES" \
    --fault spot=20,3,0.8 --fault bubble=40,8,0.5 --fault swapped-rows
rm -r "$LCDQC_DB"*

# The optional frames are used where they are there.
expect 1 "${GRADE[@]}" --json
expect_json '.class == "major" and ([.findings[].kind] | sort) == ["bubble", "spot", "wrong-picture"]'
expect_json '.not_judged == ["luminance", "color", "flicker", "response"]'

rm "$FRAMES"/{address,font,side}.png
mv "$FRAMES/on.png" "$FRAMES/ON.PNG"
expect 1 "${GRADE[@]}" --json --annotate "$SCRATCH/marked.png"
expect_json '.verdict == "fail" and .class == "minor" and (.reason | contains("item 2"))'
expect_json '.findings[0] | .kind == "spot" and .item == "2" and (.size_mm - 0.8 | fabs) < 0.02'
expect_json '.not_judged | contains(["font", "bubbles", "luminance"])'
expect_json 'any(.measurements[]; .name == "contrast_ratio" and .verdict == "pass")'
[[ $(head -c 4 "$SCRATCH/marked.png" | tail -c 3) == PNG ]] || fail "no picture was written"
[[ ! -e $LCDQC_DB ]] || fail "grade stored something"

expect 1 grade --module AH1602B-TMI-JT "$FRAMES"
expect_out 'wrong module: dark dots on a bright ground'
expect 2 "${GRADE[@]}" --annotate "$SCRATCH/nowhere/marked.png"
expect_err nowhere

mv "$FRAMES/off.png" "$SCRATCH/off.png"
expect 3 "${GRADE[@]}" --json
expect_json '.verdict == "incomplete" and .class == null and (.reason | contains("no frame of"))'

head -c 5000 "$SCRATCH/off.png" >"$FRAMES/off.png"
expect 2 "${GRADE[@]}"
expect_err off.png

cp "$SCRATCH/marked.png" "$FRAMES/off.png"
expect 2 "${GRADE[@]}"
expect_err 'same camera'

cp "$SCRATCH/off.png" "$FRAMES/off.jpg"
expect 2 "${GRADE[@]}"
expect_err 'remove one'

# One picture under every name proves nothing against the unit.
rm "$FRAMES"/*
for pattern in off on checker checker_inv; do cp "$SCRATCH/off.png" "$FRAMES/$pattern.png"; done
expect 3 "${GRADE[@]}"
expect_out 'the same picture'

rm "$FRAMES"/*
expect 3 "${GRADE[@]}"
expect 2 grade --module COG1602A "$SCRATCH/absent"
expect_err absent
