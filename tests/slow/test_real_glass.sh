#!/usr/bin/env bash
# Grades frames made from photographs of real modules, as they are and with planted defects.
source tests/support/harness.sh
needs_shared real-glass/score.py
./run need python3-opencv

/usr/bin/python3 -B ../shared/real-glass/score.py "$LCDQC" || fail "real glass was graded wrongly"
