# shellcheck shell=bash
# Tests a virtual unit for each row of a table. Source it after harness.sh.

declare -A STATUS_OF=([pass]=0 [fail]=1 [incomplete]=3 [error]=3 [binds]=1 [free]=0)
wrong_rows=0

# Whether a record is as a row expects. The words may stand in its reason or in any finding.
# The outcomes "binds" and "free" ask only whether a failure binds the supplier.
# shellcheck disable=SC2016
ROW_HOLDS='
    ([.verdict, .class, .item] | map(select(. != null)) | join(" ")) as $outcome
    | ($want == (if .supplier_class then "binds" else "free" end)
       or $outcome == $want or ($want | endswith("*")) and ($outcome | startswith($want[:-1])))
      and ([.reason, (.findings[] | .kind, .detail)] | join(" ") | contains($words))'

# fault_row MODULE FAULTS OUTCOME WORDS: an item of * is any; a fault that starts with -- is a flag.
fault_row() {
    local module=$1 outcome=$3 words=$4 fault faults status=0
    local command=(test --module "$module" --serial "$2" --jig virtual --checklist ok)
    read -ra faults <<<"$2"
    for fault in "${faults[@]}"; do
        [[ $fault == --* ]] && command+=("$fault") || command+=(--fault "$fault")
    done
    "$LCDQC" "${command[@]}" --json >"$OUT" 2>"$ERR" </dev/null || status=$?
    ((status == STATUS_OF[${outcome%% *}])) || [[ $outcome == free && $status != 2 ]] &&
        jq -e --arg want "$outcome" --arg words "$words" "$ROW_HOLDS" "$OUT" >/dev/null && return
    wrong_rows=$((wrong_rows + 1))
    echo "lcdqc ${command[*]@Q}" | tr -d "'" >&2
    echo "  should give $outcome ($words), but exited with $status:" \
        "$(jq -r '"\(.verdict): \(.reason) \([.findings[:6][].kind])"' "$OUT") $(head -n 20 "$ERR")" >&2
}

# fault_table MODULE: reads rows of "FAULTS | VERDICT [CLASS ITEM] | WORDS".
fault_table() {
    local faults outcome words
    while IFS='|' read -r faults outcome words; do
        read -r faults <<<"$faults"
        read -r outcome <<<"$outcome"
        read -r words <<<"$words"
        fault_row "$1" "$faults" "$outcome" "$words"
    done
}

# Every table is run to its end first, so that one run shows all that is wrong.
expect_all_rows_right() {
    ((wrong_rows == 0)) || { echo "FAILED: $wrong_rows rows were wrong" >&2 && exit 1; }
}
