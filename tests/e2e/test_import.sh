#!/usr/bin/env bash
# Results from spreadsheets: as they are really saved, all or nothing, and repeatable.
# shellcheck source=tests/support/harness.sh
source tests/support/harness.sh

FILE=$SCRATCH/results.csv
HEADER=lot,supplier,module,lot_size,received,serial,verdict,class
LOT='Sample supplier,AH1602B-TMI-JT,2'

sheet() {
    printf '%s\n' "$@" >"$FILE"
}

fresh() {
    rm -f "$LCDQC_DB"
}

# refused CAUSE [FLAG]...: the import fails, and leaves the journal as it was.
refused() {
    expect 0 pictures --prune
    expect 0 verify --json
    cp "$OUT" "$SCRATCH/before"
    expect 2 import "${@:2}" "$FILE"
    expect_err "$1"
    expect 0 verify --json
    cmp -s "$OUT" "$SCRATCH/before" || fail "a refused import stored something"
}

# Lots go by receipt and units by time, whatever the order of the rows.
sheet "$HEADER,item,tested_at,idd_ma,remark" \
    "C,$LOT,2026-03-03,C1,pass,,,,1.2," \
    "A,$LOT,2026-03-01,A1,pass,,,2026-03-01 09:00,1.2,retest" \
    "A,,,,,A1,fail,major,,2026-03-01 08:00,1.62," \
    "B,$LOT,2026-03-02,B1,NG,,1.1,,," \
    "B,$LOT,2026-03-02,B1,NG,,1.1,,,"
expect 0 import --close --json "$FILE"
expect_json '.imported == 5 and [.lots[].decision] == ["rejected", "rejected", "open"]'
expect_json '.lots[2].classes.major.severity == "tightened"'
expect_json '.warnings == ["lot C stays open: its sample is short by 1",
    "these columns were not read: remark"]'
expect 0 waive A1 --by engineer-1 --reason sample --json
expect_json '.attempt == 1 and .imported and .item == "1.5" and .measurements[0].verdict == "fail"'
expect 0 verify --json
head=$(jq -r .head "$OUT")
TZ=CST-8 expect 0 import --close --json "$FILE"
expect_json '.imported == 0 and .already_there == 5'
expect 0 verify --json
expect_json ".head == \"$head\""

good="N,$LOT,2026-04-01,N1,pass,"
sheet "$HEADER" "$good" "N,$LOT,2026-04-01,N2,maybe," && refused "line 3: the verdict"
sheet "$HEADER" "$good" "N,$LOT,2026-04-01,N2,fail," && refused "line 3: a fail needs its class"
sheet "$HEADER" "$good" "N,$LOT,2026-04-01,N2,pass,major" && refused "line 3: the class is major"
sheet "$HEADER" "$good" "N,$LOT,2026-04-02,N2,pass," && refused "line 3: lot N has the received"
sheet "$HEADER" "$good" "N,,,,,,pass," && refused "line 3: the serial is missing"
sheet "$HEADER" "$good" "N,,,,,1.23457E+11,pass," && refused "lost digits"
sheet "$HEADER" "$good" "N,,,,,N2,pass," "N,,,,,N3,pass," && refused "3 different serials"
sheet "$HEADER" "$good" "X,,,,,X1,pass," && refused "line 3: lot X: there is no such lot"
sheet "$HEADER" "$good" "A,,,,,A2,pass," && refused "lot A is closed"
sheet "$HEADER" "C,Another,,,,C2,pass," && refused "contradicts"
sheet lot,serial,verdict,virtual C,C2,pass,1 && refused "never share a lot"
sheet "$HEADER" "N,$LOT,01/04/2026,N1,pass," && refused "2026-04-01 or 2026-01-04"
expect 0 import --date-order mdy --json "$FILE"
expect_json '.lots[0].received == "2026-01-04"'

# What is taken as the file has it, but may count otherwise than its author thinks.
fresh
sheet "$HEADER,item,tested_at,idd_ma" "D,${LOT}00,2026-03-01,007,pass,,,2026-03-01 09:00,1.6" \
    "D,,,,,8,fail,minor,,2026-03-01 09:01,1.6" "D,,,,,9,fail,minor,1.1,2026-03-01 09:02,"
expect 0 import --json "$FILE"
expect_json '.warnings | length == 2 and (.[0] | test("as passes: 1, the first on line 2"))
    and (.[1] | test("as minor: 2, the first on line 3"))'
sheet lot,serial,verdict,class,tested_at "D,7,pass,,2026-03-01 08:00" \
    "D,007,fail,major,2026-03-01 10:00" "D,8,fail,minor,2026-03-01 10:01"
expect 0 import --json "$FILE"
expect_json '.warnings | length == 4 and (.[0] | test("007 failed in a later row"))
    and (.[1] | test("007 and 7")) and (.[2] | test("retests.*: 1, the first on line 3"))
    and (.[3] | test("dated before.*: 1, the first on line 2"))'

# A spreadsheet saves item 12.10, which is major, as 12.1, which is minor.
sheet lot,serial,verdict,class,item D,10,fail,,12.1 && refused "12.10"
sheet lot,serial,verdict,class,item D,10,fail,major,12.1
expect 0 import "$FILE"
expect 0 unit 10 --json
expect_json '.attempts[0].item == "12.10"'

fresh
printf '%s\r\n' 'Wareneingang März' '' 'Lot;Supplier;Module;Lot size;Received;Serial;Verdict;Class;IDD (mA)' \
    'L;Muster Müller;ah1602b-tmi-jt#;2;01.03.2026;1;OK;;1,2' ';;;;;;;;' 'L;;;;;2;Ng;MAJOR;1,62' |
    iconv -f UTF-8 -t UTF-16 >"$FILE"
expect 0 import --json "$FILE"
expect_json '.lots[0] | .supplier == "Muster Müller" and .classes.major.defectives == 1'
iconv -f UTF-16 -t CP1252 "$FILE" >"$SCRATCH/windows.csv"
expect 0 import --encoding CP1252 --json "$SCRATCH/windows.csv"
expect_json '.already_there == 2'

fresh
sheet "$HEADER"
for day in 1 2 3 4 5 6 7 8; do echo "S$day,$LOT,2026-05-0$day,$day,fail,major" >>"$FILE"; done
refused "is stopped" --close
expect 0 import --close --past-stop "$FILE"
expect 0 switching corrective-action --supplier 'sample supplier' --module AH1602B-TMI-JT \
    --by engineer-1 --reason '8D report received' --json
expect_json '.classes.major | .severity == "tightened" and (.stopped | not)'

# The lot that stops inspection is itself taken.
fresh
sed -i '$d' "$FILE"
expect 0 import --close "$FILE"
expect 2 lot open next --module AH1602B-TMI-JT --supplier 'Sample supplier' --size 100

# Rows are prepared ahead in chunks: a long file ends well wherever it ends or goes wrong.
fresh
sheet "$HEADER" 'L,Sample supplier,AH1602B-TMI-JT,5000,2026-06-01,0,pass,'
seq -f 'L,,,,,%g,pass,' 319 >>"$FILE"
expect 0 import --json "$FILE"
expect_json '.imported == 320 and .lots[0].classes.major.inspected == 200'
echo 'L,,,,,320,maybe,' >>"$FILE" && refused "line 322: the verdict"
expect 0 lot close L
sed -i '3s/pass/error/' "$FILE" && refused "line 3: lot L is closed"

# Lots of one day go by their times, and an export brings them to another database as they were.
fresh
sheet "$HEADER,order,resubmits,sampling_scheme,inspection_level" \
    "again,$LOT,2026-07-01 14:00,1,fail,major,,first,c0," \
    "first,$LOT,2026-07-01 09:00,1,fail,major,PO-1,,,III"
expect 0 import --close "$FILE"
expect 0 export --format csv -o "$FILE"
fresh
expect 0 import --close --json "$FILE"
expect_json '[.lots[] | [.id, .order, .resubmits, .scheme, .level]] ==
    [["first", "PO-1", null, "mil-std-105e", "III"], ["again", null, "first", "c0", "II"]]'

# A supplier keeps one history, in whatever case its accents are typed.
fresh
sheet "$HEADER" 'A,Muster Müller,COG1602A,2,2026-08-01,1,fail,major' 'A,MUSTER MÜLLER,,,,2,pass,'
expect 0 import --close "$FILE"
sheet "$HEADER" 'B,MUSTER MÜLLER,COG1602A,2,2026-08-02,1,fail,major' \
    'C,muster müller,COG1602A,2,2026-08-03,1,pass,' 'D,Muster Möller,COG1602A,2,2026-08-04,1,pass,'
expect 0 import --close --json "$FILE"
expect_json '[.lots[].classes.major.severity] == ["normal", "tightened", "normal"]'
expect 0 lot open E --module COG1602A --supplier 'MUSTER MÜLLER' --size 100 --json
expect_json '.supplier == "Muster Müller" and .classes.major.severity == "tightened"'

sheet lot,serial,verdict,class E,1,fail,major
expect 0 import "$FILE"
expect 0 lot open F --module COG1602A --supplier 'Muster Müller' --size 100
expect_err 'lot E is rejected but not closed'
