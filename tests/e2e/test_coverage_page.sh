#!/usr/bin/env bash
# docs/coverage.md is what the built-in tables say. UPDATE=1 writes it afresh.
source tests/support/harness.sh

expect 0 modules --json
for module in $(jq -r '.modules[].id' "$OUT"); do
    "$LCDQC" limits "$module" --json
done | jq -rs '
    def row: "| " + join(" | ") + " |";
    def how: if .checker == "none" then "not applicable: " + .note
        elif .checker == "operator" then "operator" + (if .sized_kinds != [] then ", by size" else "" end)
        else .checker + ": " + (.checks | join(", ")) end;
    "# Every datasheet line, and how it is checked\n",
    "Items that start with H are house lines. [Testing a unit](testing.md) says what each check does,",
    "and `lcdqc limits MODULE` gives the numbers. Reliability tests, RoHS, logic levels and dimensions",
    "qualify a part and are not checked on each unit: see [Qualification](qualification.md).\n",
    (["Modules", "Item", "Criterion", "Class", "Checked by"] | row),
    (["---", "---", "---", "---", "---"] | row),
    (group_by(.inspection | map(del(.class, .source))) | sort_by(.[0].id)[] | . as $alike |
        .[0].inspection | to_entries[] | .key as $at | .value | .class as $class |
        [if $at == 0 then "**\($alike | map(.id) | join(", "))**" else "" end, .item,
         "\(.title): \(.criterion)",
         ([$class, ($alike[] | select(.inspection[$at].class != $class) |
             "\(.inspection[$at].class) on \(.id)")] | join("; ")), how] | row)
' >"$SCRATCH/coverage.md"

[[ -z ${UPDATE:-} ]] || cp "$SCRATCH/coverage.md" docs/coverage.md
diff docs/coverage.md "$SCRATCH/coverage.md" >"$OUT" || fail "it is out of date: UPDATE=1 bash $0"
