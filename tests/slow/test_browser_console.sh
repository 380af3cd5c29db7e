#!/usr/bin/env bash
# The console in Chromium: a lot from sign-in to report, by keyboard alone.
source tests/browser/run.sh

browser_test console
