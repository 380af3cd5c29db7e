#!/usr/bin/env bash
# `judge` against the reference cases.
source tests/support/harness.sh

needs_shared criteria/score.py
python3 -B ../shared/criteria/score.py "$LCDQC"
