#!/usr/bin/env bash
# Plans, and a lot's way from opening to its disposition and a backup.
# shellcheck source=tests/support/harness.sh
source tests/support/harness.sh

MODULE=AH1602B-TMI-JT
SIGNED=(--by engineer-1 --reason 'as agreed')

# results LOT FIRST LAST VERDICT,CLASS
results() {
    echo lot,serial,verdict,class >"$SCRATCH/rows.csv"
    seq -f "$1,$1-%g,$4" "$2" "$3" >>"$SCRATCH/rows.csv"
    expect 0 import "$SCRATCH/rows.csv"
}

expect 0 plan --lot-size 281 --aql 0.65 --json
expect_json '[.letter, .n, .ac, .re] == ["H", 80, 1, 2] and (.oc | length) == 9 and .aoql > 0'
expect 0 plan --lot-size 1000 --module cog-t430mbwo-02 --severity tightened --json
expect_json '.classes | keys == ["major", "minor", "total"] and .major.n == 125'
expect 0 plan --lot-size 1000 --aql 0.65 --c0
expect_out 'n 47, Ac 0, Re 1'
expect 2 plan --lot-size 1000 --aql 0.7
expect 2 plan --lot-size 1000
expect 2 plan --lot-size 1000 --aql 1 --level IV

expect 0 lot list --json
expect_json '.lots == []'
expect 2 lot show A
expect 2 verify
[[ ! -e $LCDQC_DB ]] || fail "reading made a database"

open=(--module "$MODULE" --supplier 'Sample supplier' --size 200)
expect 2 lot open A "${open[@]}" --received 2026-02-30
expect 2 lot open A "${open[@]}" --humidity 140
expect 0 lot open A "${open[@]}" --order PO-1 --date-code 2609 --temperature 23 --json
expect_json '.decision == "open" and .order == "PO-1" and .temperature_c == 23'
expect_json '(.draw | unique | length) == 32 and .next_position == .draw[0]'
expect_json '.classes.major | [.severity, .n, .ac, .re, .inspected] == ["normal", 20, 0, 1, 0]'
expect 2 lot open A "${open[@]}"

results A 1 1 fail,major
expect 1 lot show A
expect 2 void A-1 --by engineer-1
expect 0 void A-1 "${SIGNED[@]}" --json
expect_json '.void.by == "engineer-1" and (.counts | not)'
results A 2 32 pass,
expect 3 lot close A --json
expect_json '.decision == "open" and .units_needed == 1 and .next_position == .spares[0]'
results A 33 33 pass,
expect 0 lot close A
expect_out 'ACCEPTED'
expect 0 lot close A

expect 0 lot open B "${open[@]}"
results B 1 3 fail,minor
expect 0 waive B-1 "${SIGNED[@]}"
expect 2 lot dispose B --as return "${SIGNED[@]}"
expect 1 lot close B
expect 0 lot dispose B --as use-as-is "${SIGNED[@]}" --json
expect_json '.decision == "rejected" and .disposition == "use-as-is"'
expect 0 lot open B2 "${open[@]}" --resubmits B
expect 0 lot list --json
expect_json '[.lots[].decision] == ["accepted", "rejected", "open"]'
expect 2 switching approve-reduced --supplier 'Sample supplier' --module "$MODULE" "${SIGNED[@]}"
expect_err 'not on offer'

expect 0 pictures --keep-days 30 --json
expect_json '.keep_days == 30'
expect 0 verify --json
head=$(jq -r .head "$OUT")
expect 0 backup -o "$SCRATCH/copy.db"
expect 2 backup --restore "$SCRATCH/copy.db"
rm "$LCDQC_DB"
expect 0 backup --restore "$SCRATCH/copy.db"
expect 0 verify --head "$head"
expect 1 verify --head 0000
expect 1 lot show B
