#!/usr/bin/env bash
# The dashboards in Chromium: from a supplier down to a defect's picture, by keyboard alone.
source tests/browser/run.sh

browser_test dashboards
