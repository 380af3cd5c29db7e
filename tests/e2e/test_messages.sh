#!/usr/bin/env bash
# Every feature of the pages says the same things in English and in Chinese.
source tests/support/harness.sh

# Each key, with the placeholders of its message.
outline() {
    jq -r 'to_entries[] | "\(.key) \([.value | scan("\\{\\w+\\}")] | unique)"' "$1" | sort
}

for folder in station/web/static/*/; do
    outline "$folder/en.json" >"$SCRATCH/en"
    outline "$folder/zh.json" >"$SCRATCH/zh"
    diff "$SCRATCH/en" "$SCRATCH/zh" >"$OUT" || fail "the languages differ in $folder"
done

# All features share one set of keys.
jq -r 'keys[]' station/web/static/*/en.json | sort >"$SCRATCH/keys"
uniq -d "$SCRATCH/keys" >"$OUT"
[[ ! -s $OUT ]] || fail "these keys are in two features"

grep -rhoP --include='*.js' '\bt\("\K[^"]+' station/web/static | sort -u |
    comm -23 - "$SCRATCH/keys" >"$OUT"
[[ ! -s $OUT ]] || fail "these messages are used, and missing"
