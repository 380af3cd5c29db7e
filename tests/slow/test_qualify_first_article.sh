#!/usr/bin/env bash
# A first article from its sheet to its approval, and the warning on lots without one.
source tests/support/qualify.sh

open_lot() {
    expect 0 lot open "$1" --module "$MODULE" --supplier "$2" --size 50 --json "${@:3}"
}

enter() {
    expect "$1" first-article enter FA --by engineer-1 --json "${@:2}"
}

open_lot L1 'Sample A' --virtual
expect_json '.first_article.approved == false and .decision == "open"'
expect_err 'no approved first article'

expect 0 first-article open FA --module "$MODULE" --supplier 'Sample A' --serial S1
expect 2 first-article open FA --module "$MODULE" --serial S1
expect 2 first-article approve FA --by engineer-1
expect 3 first-article test FA --checklist skip
expect_err 'still due'
expect 0 first-article test FA --checklist ok --fault idd=1.3mA --json
expect_json '.lines[] | select(.key == "idd_ma")
    | .result == "pass" and (.values[0] - 1.3 | fabs) < 0.02'

for bad in idd_ma=1.2 nothing=1 module_width_mm=pass module_width_mm=wide 1.1=7 1.1=ng \
    pb_ppm=1,500 6.1=pass; do
    enter 2 --set 2.3=pass --set "$bad"
done
expect 2 first-article approve FA --by engineer-1
expect_err 'still open'

# Each open line at the very edge of its limit.
expect 0 first-article show FA --json
expect_json '.lines[] | select(.key == "2.3") | .result == "open"'
mapfile -t answers < <(jq -r '.lines[] | select(.result == "open") | "--set=\(.key)=\(
    if .how == "document" then "Sample declaration 7" else .max // .min // "pass" end)"' "$OUT")
enter 0 "${answers[@]}"
expect_json '.lines_open == 0 and .lines_failed == 0'
enter 0 --set 'module_width_mm=80,1 80,51' --set cd_ppm=101 --set 'pb_ppm=<100' \
    --set '5.6=n/a: it has none'
expect_json '[.lines[] | select(.result == "fail") | .key] == ["module_width_mm", "cd_ppm"]'
expect 2 first-article approve FA --by engineer-1 --reason 'it fits'
expect_err 'only as a deviation'
enter 0 --set cd_ppm=12
expect_pdf 0 first-article first-article approve FA --by engineer-1 --deviation --reason 'it fits'
enter 2 --set cd_ppm=1

open_lot L2 'sample a' --virtual
expect_json '.first_article == {approved: true, id: "FA", warning: null}'
open_lot L3 'Sample B' --virtual
expect_json '.first_article.approved == false'
open_lot L4 'Sample A' --real
expect_json '.first_article.approved == false'
expect 1 first-article reject FA --by engineer-1 --reason 'the frame has changed'
open_lot L5 'Sample A' --virtual
expect_json '.first_article.approved == false'

expect 0 backup "$SCRATCH/copy.db"
expect 0 first-article list --db "$SCRATCH/copy.db" --json
expect_json '.studies | map(.status) == ["rejected"]'
expect_only_inspected 0
