#!/usr/bin/env bash
# Qualification in Chromium: a first article, a soak, a change of limit and a shift check.
source tests/browser/run.sh

browser_test qualify
