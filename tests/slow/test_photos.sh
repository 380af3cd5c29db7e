#!/usr/bin/env bash
# Reads the photographs of real modules, with corners and without.
source tests/support/harness.sh
needs_shared photos/score.py
./run need python3

/usr/bin/python3 -B ../shared/photos/score.py "$LCDQC" | tee "$OUT" || fail "too many misread"
if grep -q 'kwisscram' "$OUT"; then fail "a checkerboard was not read dot for dot"; fi
