#!/usr/bin/env bash
# `read`, on a drawn 8x2 module that shows "Lot 47|passed" with one dot of the L missing.
source tests/support/harness.sh

photo=tests/data/drawn_8x2.jpg
corners=111,115,292,132,290,205,101,196

expect 0 read --size 8x2 --json "$photo"
expect_json '.text == ["Lot 47  ", "passed  "] and .polarity == "positive"'
expect_json '(.dots | length) == 16 and all(.dots[]; test("^[01]{40}$"))'
expect_json '[.dots[0:8][][0:5]] == ["10000", "10000", "10000", "00000", "10000", "10000", "11111", "00000"]'
expect_json '.inexact_cells == [[0, 0]] and .doubtful_dots == [] and (has("wrong_dots") | not)'
expect_json '(.corners[0][0] - 109 | fabs) < 1.5 and (.corners[2][1] - 207 | fabs) < 1.5'

given=(read "$photo" --size 8x2 --corners "$corners")
expect 1 "${given[@]}" --expect 'Lot 47  |passed  ' --json
expect_json '.wrong_dots == [[0, 3]]'
expect 1 "${given[@]}" --expect 'Lot 47|passed' --dots
expect_out '|passed  |'
expect_out 'dot 0,3 is off and should be on (row 1, character 1)'
expect_out '##### .###. ..##.'
expect 0 "${given[@]}" --expect '?ot 47|passed' --json
expect_json '.wrong_dots == []'

expect 3 read --size 40x4 --json "$photo"
expect_json '.error | contains("40x4")'
expect 3 read --size 40x4 --corners "$corners" "$photo"
expect_err '3 pixels a dot'

# refused REASON ARGUMENT...
refused() {
    expect 2 read "${@:2}"
    expect_err "$1"
}
refused '--size' "$photo"
for size in 16 0x2 41x2 16x5 16x2x1 1.5x2 x ''; do
    refused '--size' --size "$size" "$photo"
done
for bad in 1,2,3 "$corners,5" "${corners/111/nan}" "${corners/111/}"; do
    refused 'eight numbers' --size 8x2 --corners "$bad" "$photo"
done
refused 'outside the picture' --size 8x2 --corners "${corners/292/1e9}" "$photo"
refused 'clockwise' --size 8x2 --corners 111,115,292,132,101,196,290,205 "$photo"
refused 'clockwise' --size 8x2 --corners 5,5,5,5,5,5,5,5 "$photo"
refused 'has 2 rows, not 1' --size 8x2 --expect 'Lot 47' "$photo"
refused 'row 2 is longer' --size 8x2 --expect 'Lot 47|passed at last' "$photo"
refused 'character 2 of row 1 is not in the font' --size 8x2 --expect 'Lö|' "$photo"
refused 'cannot open' --size 8x2 "$SCRATCH/none.jpg"
refused 'not a PNG or JPEG' --size 8x2 "$0"
head -c 9000 "$photo" >"$SCRATCH/cut.jpg"
refused 'damaged' --size 8x2 "$SCRATCH/cut.jpg"
