#!/usr/bin/env bash
# The badge that shows what is waiting, in a real browser.
source tests/browser/run.sh

browser_test plant
