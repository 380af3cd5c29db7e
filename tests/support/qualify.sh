# shellcheck shell=bash
# For tests of qualification on the virtual jig. Source it in place of harness.sh.
source tests/support/harness.sh

export LCDQC_JIG=virtual MODULE=AH1602B-TMI-JT

# expect_pdf STATUS NAME ARGUMENT...: the command writes a PDF, kept as $REPORTS/NAME.pdf if set.
expect_pdf() {
    local file=${REPORTS:-$SCRATCH}/$2.pdf
    expect "$1" "${@:3}" -o "$file"
    [[ $(head -c 5 "$file") == %PDF- ]] || fail "$file is no PDF"
}

# Study and reference units are in no yield, and the journal that holds them is whole.
expect_only_inspected() {
    expect 0 rejudge --module "$MODULE" --json
    expect_json ".units_seen == $1"
    expect 0 verify
}
