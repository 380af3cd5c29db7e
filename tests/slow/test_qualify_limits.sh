#!/usr/bin/env bash
# Judging stored units and lots again, and proposing limits from them.
source tests/support/qualify.sh

rejudge() {
    expect 0 rejudge --module "$MODULE" --json "$@"
}

# lot NAME STATUS FAULT: two units, of which the second has the fault.
lot() {
    expect 0 lot open "$1" --module "$MODULE" --supplier "Sample $1" --size 2
    expect 0 test --module "$MODULE" --lot "$1" --serial "$1-1" --checklist ok --fault idd=1.2mA
    expect "$2" test --module "$MODULE" --lot "$1" --serial "$1-2" --checklist ok --fault "$3"
    expect "$2" lot close "$1"
}

lot HIGH 0 idd=1.45mA
lot OVER 1 idd=1.55mA
lot LED 1 led=22mA
expect 0 verify --json
before=$(cat "$OUT")

rejudge
expect_json '.units_seen == 6 and .virtual and .changed + .not_rejudged + .lots + .edits == []'
rejudge --set idd_ma.max=1.4
expect_json '(.changed | map([.serial, .now])) == [["HIGH-2", "major"]]'
expect_json '.lots | map([.lot, .was, .now]) == [["HIGH", "accepted", "rejected"]]'

# The backlight's failure ended its test, so forgiving it does not pass the unit.
mkdir -p "$SCRATCH/edited/$MODULE"
sed 's/1.0,1.2,1.5/1.0,1.2,1.6/' "limits/modules/$MODULE/electrical.csv" \
    >"$SCRATCH/edited/$MODULE/electrical.csv"
expect_pdf 0 rejudge rejudge --module "$MODULE" --limits "$SCRATCH/edited" \
    --set led_ma.max=25 --json
expect_json '.lots | map([.lot, .now]) | sort == [["LED", "unknown"], ["OVER", "accepted"]]'
expect_json '.not_rejudged | map(.serial) == ["LED-2"]'
for bad in idd_ma=1 vdd_v.max=5 idd_ma.max=x idd_ma.min=2; do
    expect 2 rejudge --module "$MODULE" --set "$bad"
done
expect 0 verify --json
[[ $(cat "$OUT") == "$before" ]] || fail "the journal has changed"

# Real units from a spreadsheet: 40 that read 3.6 or 3.8 V by turns, and a lot without readings.
{
    echo lot,supplier,module,lot_size,received,serial,verdict,class,vlcd_v
    for unit in {1..40}; do
        echo "OLD,Sample old,$MODULE,40,2025-01-01,O$unit,pass,,3.$((6 + unit % 2 * 2))"
    done
    echo "BARE,Sample old,$MODULE,2,2025-01-02,B1,pass,,"
    echo "BARE,Sample old,$MODULE,2,2025-01-02,B2,pass,,"
} >"$SCRATCH/old.csv"
expect 0 import --close "$SCRATCH/old.csv"
rejudge --set vlcd_v.max=3.7
expect_json '.virtual == false and (.changed | length) == 20'
expect_json '.lots | map([.lot, .now]) == [["OLD", "rejected"], ["BARE", "unknown"]]'
expect_json '.not_rejudged | length == 2 and all(.reason | contains("imported with no reading"))'

# 3.7 +- 4 x 0.1013
expect_pdf 0 house-limits house-limits --module "$MODULE" --json
expect_json '.readings[] | select(.name == "vlcd_v")
    | [.proposed_min, .proposed_max] == [3.29, 4.11]'
expect_json '.readings | all(.name != "idd_ma")'
expect 0 house-limits --module "$MODULE" --virtual --json
expect_json '.readings | all(.proposed == null and .units == 4)'
