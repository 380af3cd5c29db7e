#!/usr/bin/env bash
# From imported lots to reports, the suppliers' ranking and exports.
source tests/support/harness.sh

# rows LOT SUPPLIER RECEIVED UNITS MAJORS: a lot of 100, whose sample is 20 and rejects at 1 major.
rows() {
    local unit result
    for ((unit = 1; unit <= $4; unit++)); do
        result=pass,,
        ((unit > $5)) || result=fail,major,1.2
        echo "$1,$1-$unit,$result,$2,AH1602B-TMI-JT,100,$3,1.2$((unit % 7))"
    done
}

pdf_text() {
    pdftotext -layout "$1" "$OUT"
}

expect 0 suppliers --json
expect_json '.suppliers == []'

{
    echo lot,serial,verdict,class,item,supplier,module,lot_size,received,idd_ma
    rows A1 "样品 Müller" 2026-01-05 20 0
    rows B1 "-Sample B" 2026-01-06 20 1
    rows B2 "-Sample B" 2026-02-06 20 3
} >"$SCRATCH/history.csv"
"$LCDQC" import --close "$SCRATCH/history.csv" >/dev/null || (($? == 1))
expect 0 lot open C1 --module AH1602B-TMI-JT --supplier "Sample C" --size 100

expect 0 report A1 -o "$SCRATCH/a.pdf" -o "$SCRATCH/a.html" -o "$SCRATCH/a.xlsx" -o "$SCRATCH/a.csv" --json
expect_json '.files | length == 4'
unzip -tq "$SCRATCH/a.xlsx" >/dev/null || fail "the workbook is damaged"
pdf_text "$SCRATCH/a.pdf"
expect_out ACCEPTED
expect_out "样品 Müller"
expect_out "Cpk"
if grep -qE "VIRTUAL|Non-conformance" "$OUT"; then fail "a real, accepted lot is marked"; fi
if grep -q "Random draw" "$OUT"; then fail "imported units were not drawn by this station"; fi

expect 0 report B2 -o "$SCRATCH/b.pdf" --notice-date 2026-02-20
pdf_text "$SCRATCH/b.pdf"
expect_out "3 defective of 20 inspected"
expect_out "reply by 2026-03-06"
expect_out "B2-3"

expect 0 report C1 -o "$SCRATCH/c.pdf"
pdf_text "$SCRATCH/c.pdf"
expect_out "NO DECISION YET"
expect_out "seed $("$LCDQC" lot show C1 --json | jq -r .draw_seed)"

expect 2 report nothing -o "$SCRATCH/none.pdf"
expect 2 report A1 -o "$SCRATCH/none.pdf" -o "$SCRATCH/none.doc"
expect 2 report B2 -o "$SCRATCH/none.pdf" --notice-date soon
expect 2 report A1
[[ ! -e $SCRATCH/none.pdf ]] || fail "a refused report left a file"

expect 0 suppliers --json
expect_json '[.suppliers[].name] == ["样品 Müller", "-Sample B", "Sample C"]'
expect_json '.suppliers[0] | .lots_accepted == 1 and .dppm == 0 and .dppm_high > 168000 and .provisional'
expect_json '.suppliers[1] | .lots == 2 and .lots_accepted == 0 and .units == 40 and .grade == "D"'
expect_json '.suppliers[1] | .first_pass_yield == 0.9 and .dppm == 100000 and .severity == "tightened"'
expect_json '.suppliers[2] | .lots == 1 and .units == 0 and .dppm == null and .grade == null'
expect 0 suppliers --json --from 2026-02-06 --to 2026-02-06 --module 'ah1602b-tmi-jt#'
expect_json '[.suppliers[].dppm] == [150000]'
expect 0 suppliers --supplier "sample c"
expect_out "no data"
expect 2 suppliers --from 2026-02-30

expect 0 export --format csv --lot B1 -o "$SCRATCH/b1.csv" --json
expect_json '.attempts == 20'
sqlite3 -json :memory: ".import --csv $SCRATCH/b1.csv units" "SELECT * FROM units" >"$OUT"
expect_json 'length == 20 and (.[0] | .serial == "B1-1" and .class == "major" and .idd_ma == "1.21")'
expect_json 'all(.supplier == "\u0027-Sample B" and .virtual == "0")'
expect 0 export --format csv -o /dev/stdout
(($(wc -l <"$OUT") == 61)) || fail "not a header and 60 rows"
expect 2 export --format csv -o "$LCDQC_DB"
expect 2 export --format csv --lot nothing -o "$SCRATCH/b1.csv"
(
    ulimit -f 1
    expect 3 export --format csv -o "$SCRATCH/b1.csv"
)
(($(cat "$SCRATCH"/b1.csv* | wc -l) == 21)) || fail "a failed export changed the file or left a draft"

for _ in once again; do
    expect 0 export --format openhtf --lot B1 -o "$SCRATCH/htf"
done
jq -s . "$SCRATCH"/htf/* >"$OUT"
expect_json 'length == 20 and all(.metadata | .lot == "B1" and .supplier == "-Sample B")'
expect_json '[.[] | select(.outcome == "FAIL") | .dut_id] == ["B1-1"]'
expect 2 export --format openhtf -o "$SCRATCH/b1.csv"

printf '%s\n' lot,serial,verdict,class,item 'C1,1,NG,minor,Bent pin on the header' >"$SCRATCH/c.csv"
expect 0 import "$SCRATCH/c.csv"
expect 0 report C1 -o "$SCRATCH/c.html"
grep -q 'Bent pin on the header' "$SCRATCH/c.html" || fail "the report lacks the cause"
