#!/usr/bin/env bash
# Decimal commas and a dotless i, a day ahead of UTC.
source tests/support/harness.sh
./run need locales
[[ -e /usr/share/i18n/locales/tr_TR ]] || skip "the Turkish locale is not installed"

localedef -i tr_TR -f UTF-8 "$SCRATCH/tr_TR.UTF-8"
abroad() { LOCPATH=$SCRATCH LC_ALL=tr_TR.UTF-8 TZ='<+14>-14' "$@"; }
[[ $(abroad locale decimal_point) == , ]] || fail "the locale is not in force"
abroad expect 1 test --module AH1602B-TMI-JT --jig virtual --serial T1 --fault led=55.5mA --json
expect_json '(.reason | test("55\\.[0-9] mA, limit 14\\.4")) and ((.tested_at | fromdate) - now | fabs) < 600'
abroad expect 0 plan --lot-size 500 --aql 0.65 --level ii --severity TIGHTENED --json
expect_json '.n == 125 and .ac == 1'
