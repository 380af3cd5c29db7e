#!/usr/bin/env bash
# No file includes itself by way of others. .ci/lint checks the direction between folders.
source tests/support/harness.sh

grep -rHoP --include='*.[ch]' --include='*.[ch]pp' --exclude-dir=node_modules '^#include "\K[^"]+' \
    base limits db reports fixtures station tests | tr : ' ' >"$SCRATCH/includes"
grep -qx 'base/text.c base/text.h' "$SCRATCH/includes" || fail "the sources were not found"
tsort "$SCRATCH/includes" >/dev/null 2>"$ERR" || fail "these files include each other"
