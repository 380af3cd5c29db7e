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

# The built-in tables' titles and checklists, and their kinds of finding, are in Chinese too.
expect 0 modules --json
for module in $(jq -r '.modules[].id' "$OUT"); do
    expect 0 limits "$module" --json
    jq -r '.inspection[] | "wording.\(.title)", "kind.\(.kinds[])",
        (select(.checker == "operator") | "wording.\(.criterion)")' "$OUT"
done | sort -u >"$SCRATCH/terms"
jq -r 'keys[]' station/web/static/shell/{zh,terms.zh}.json | sort |
    comm -13 - "$SCRATCH/terms" >"$OUT"
[[ -s $SCRATCH/terms && ! -s $OUT ]] || fail "these terms have no Chinese"

grep -rhoP --include='*.js' '\bt\("\K[^"]+' station/web/static | sort -u |
    comm -23 - "$SCRATCH/keys" >"$OUT"
[[ ! -s $OUT ]] || fail "these messages are used, and missing"
