#!/usr/bin/env bash
# Logs as quality engineers keep them: no way of writing a bad lot down gets it accepted.
source tests/support/harness.sh

AH=AH1602B-TMI-JT
FILE=$SCRATCH/log.csv

# log SIZE ROW...: a lot L of that size. Each ROW is serial,verdict,class,tested_at.
log() {
    local row
    echo lot,supplier,module,lot_size,received,order,serial,verdict,class,tested_at >"$FILE"
    for row in "${@:2}"; do echo "L,Acme,$AH,$1,${RECEIVED:-2026-03-02},${ORDER:-PO-1},$row"; done >>"$FILE"
}

passes() {
    seq -f 'P%g,pass,,' "$1"
}

# comes_to DECISION: imports the log into a new database.
comes_to() {
    rm -f "$LCDQC_DB"
    expect 0 import --close --json "$FILE"
    expect_json ".lots[0].decision == \"$1\""
}

# A lot of 100 has 20 units in each class's sample, and is rejected at one major or two minors.
mapfile -t good < <(passes 19)
log 100 S1,pass,, S1,fail,major, "${good[@]}" && comes_to rejected
log 100 "S1,fail,minor,2026-03-02 08:30" "S1,fail,major,2026-03-02 08:31" "${good[@]}" && comes_to rejected
log 100 N/A,fail,minor, N/A,fail,minor, "${good[@]}" && comes_to rejected
expect 0 import --json "$FILE"
expect_json '.imported == 0'
log 100 4410020030040050000,pass,, 4410020030040050000,fail,major,
expect 2 import "$FILE"
expect_err "line 3: the serial 4410020030040050000 is there twice"
log 100 4410020030040050001,pass,, 4410020030040050000,pass,, 4410020030040050000,fail,major, && comes_to rejected
log 100 S1,ABORTED,, S2,不良,major, && comes_to rejected

# Failures that the plan leaves out keep the lot open, until someone answers for it.
log 100 "${good[@]}" P20,pass,, X1,fail,major, && comes_to open
expect_json '.warnings[0] | contains("X1 failed beyond the largest sample")'
expect 3 lot close L --by engineer-1
expect 2 lot close L --reason "it was dropped"
expect 0 lot close L --by engineer-1 --reason "it was dropped" --json
expect_json '.decision == "accepted" and .closing_reason == "it was dropped"'
expect 0 report L -o "$SCRATCH/report.html"
grep -q "it was dropped" "$SCRATCH/report.html" || fail "the report lacks the reason"
expect 0 verify
log 100 "${good[@]}" P20,pass,, X1,fail,minor, && comes_to accepted

# A changed row is a correction once the first is voided.
rm "$LCDQC_DB"
log 100 S1,pass,, "${good[@]}" && expect 0 import "$FILE"
log 100 S1,fail,major, "${good[@]}" && expect 0 import --close --json "$FILE"
expect_json '.lots[0].decision == "open"'
RECEIVED=2026-04-01 log 100 B1,fail,major, && expect 2 import "$FILE"
ORDER=PO-2 log 100 B1,fail,major, && expect 2 import "$FILE"
expect_err "another delivery"
expect 0 void S1 --by engineer-1 --reason "a typing error"
expect 1 lot close L

# A lot of 1000 has samples of 80. Neither shuffling its rows nor splitting them accepts it.
mapfile -t rows < <(passes 90 && echo P7,fail,major, && echo X1,fail,major,)
for seed in {1..8}; do
    mapfile -t shuffled < <(printf '%s\n' "${rows[@]}" | shuf --random-source=<(seq "$((seed * 7919))" 3 999999))
    rm "$LCDQC_DB"
    log 1000 "${shuffled[@]:0:seed*11}" && expect 0 import "$FILE"
    log 1000 "${shuffled[@]:seed*11}" && expect 0 import --close --json "$FILE"
    expect_json '.lots[0].decision != "accepted"'
done

# A lot of 200 has 20 units in its major sample and 32 in its minor one.
mapfile -t many < <(passes 31)
log 200 "${many[@]}" X1,fail,major, && comes_to open
expect_json '.warnings[0] | contains("order of the rows")'
mapfile -t timed < <(seq -f 'P%g,pass,,2026-03-02 09:00' 31)
log 200 "${timed[@]}" "X1,fail,major,2026-03-02 09:00" && comes_to open
log 200 "${timed[@]}" "X1,fail,major,2026-03-02 08:00" P32,pass,, && comes_to open
log 200 "${timed[@]}" "X1,fail,major,2026-03-02 09:01" && comes_to accepted

# Rows that can be counted in two ways are left to a person.
log 100 "${good[@]}" unreadable,fail,minor, unreadable,fail,minor, && comes_to open
expect_json '.warnings[0] | contains("line 22: several rows share a serial")'
log 100 N/A,fail,minor, && comes_to open
log 100 "${good[@]}" -,fail,minor, && expect 0 import --close --json "$FILE"
expect_json '.lots[0].decision == "open" and (.warnings[0] | contains("an earlier import"))'
printf '%s\n' lot,supplier,module,lot_size,serial,verdict,item "L,Acme,$AH,2,S1,pass,1.1" \
    L,,,,S2,pass,1.1 L,,,,S2,error,1.5 >"$FILE" && comes_to open

RECEIVED=25.12.28 log 100 S1,pass,, && expect 2 import "$FILE"
expect_err "ambiguous"
rm "$LCDQC_DB"
RECEIVED=2099-01-01 log 100 S1,fail,major, && expect 0 import "$FILE"
expect_err "in the future"
expect_err "do not count toward switching yet"

# A stopped supplier stays stopped under another spelling, and cannot be put on reduced.
rm "$LCDQC_DB"
echo lot,supplier,module,lot_size,received,serial,verdict,class >"$FILE"
for lot in {10..19}; do
    verdict=fail,major && ((lot == 12 || lot == 14 || lot == 16)) && verdict=pass,
    echo "L$lot,Acme Displays,$AH,2,2026-01-$lot,a,$verdict"
    echo "L$lot,,,,,b,pass,"
done >>"$FILE"
expect 0 import --close "$FILE"
for name in "Acme  Displays" "acme displays." "Ａｃｍｅ Displays"; do
    expect 2 lot open next --module $AH --supplier "$name" --size 100
    expect_err "is stopped"
done
expect 2 switching approve-reduced --module $AH --supplier "Acme Displays" --by engineer-1 --reason "ten lots"
expect_err "is stopped"
