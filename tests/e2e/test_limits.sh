#!/usr/bin/env bash
# Limits as a quality engineer reads, copies and edits them, and `judge`.
source tests/support/harness.sh

AH=AH1602B-TMI-JT
EDITS=$SCRATCH/edits

expect 0 modules --json
expect_json '[.modules[].id] == ["AH1602B-TMI-JT", "COG-T430MBWO-02", "COG1602A", "LT-1602F-102",
    "WH2004A-CFH-JT"]'
expect 0 limits 'ah1602b-tmi-jt#' --json
expect_json '.electrical[] | select(.name == "idd_ma") | .min == 1 and .max == 1.5 and .item == "1.5"'
expect_json '[.. | .source? // empty] | length > 100 and all(test("^(datasheet|house): ."))'
expect 2 limits AH1602
expect_err "there are AH1602B-TMI-JT, "

# edit MODULE FILE SED-SCRIPT: a fresh copy of the module's tables with that one change.
edit() {
    rm -rf "$EDITS"
    expect 0 limits "$1" --export "$EDITS"
    cp "$EDITS/$1/$2" "$SCRATCH/before"
    sed -i -E "$3" "$EDITS/$1/$2"
    ! cmp -s "$EDITS/$1/$2" "$SCRATCH/before" || fail "$3 changed nothing"
}

# refused MODULE FILE SED-SCRIPT MESSAGE
refused() {
    edit "$1" "$2" "$3"
    expect 2 limits "$1" --limits "$EDITS"
    expect_err "$EDITS/$1/$2"
    expect_err "$4"
}

refused $AH electrical.csv 's/,1.0,1.2,1.5,mA/,1.6,1.2,1.5,mA/' "line 4: the minimum of idd_ma"
refused $AH electrical.csv 's/,1.5,mA,5.0/,1.5,mA,7.5/' "above the absolute maximum of 7 V"
refused $AH electrical.csv 's/,4.5,5.0,5.5,V/,4.5,5.0,8,V/' "line 2: vdd_v reaches 8 V"
refused $AH electrical.csv 's/,1.5,mA,/,1.5,mAh,/' "the unit 'mAh' is unknown"
refused $AH electrical.csv 's/,1.5,mA,/,1.5,V,/' "idd_ma is in mA"
refused $AH electrical.csv 's/supply-current,1.5/supply-current,1.55/' "item '1.55' is not in"
refused $AH electrical.csv 's/major,datasheet: §5/major,/' "source must be"
refused $AH electrical.csv '/^idd_ma/d' "a row named idd_ma is needed"
refused $AH electrical.csv '1s/,check,/,step,/' "no header row has the column 'check'"
refused $AH geometry.csv 's/,56.2,/,65.2,/' "make it 56.20"
refused $AH defects.csv 's/spot,0.20,0.25/spot,0.15,0.25/' "overlaps an earlier one"
refused $AH defects.csv 's/spot,0.20,0.25/spot,0.30,0.25/' "no size is over 0.30 and up to 0.25"
refused $AH chips.csv 's|a/8|b/8|' "x_up_to is 'b/8'"
refused $AH inspection.csv 's/^1.2,/1.1,/' "item 1.1 is given twice"
refused $AH module.csv 's/0x00 0x40/0x00 0x08/' "rows do not overlap"
refused $AH module.csv 's/^aql_major,0.65/aql_major,0.6/' "not one of the standard's AQLs"
refused $AH module.csv 's/character-cob/nowhere/' "no such folder"
refused $AH module.csv "s/character-cob/$AH/" "goes in a circle"
refused COG1602A backlight.csv 's/,,,58,mA/,,,70,mA/' "above the absolute maximum of 60 mA"
refused COG-T430MBWO-02 registers.csv 's/^0x1100/1100/' "with the 0x"

# A spreadsheet takes items for numbers, and other units are converted.
edit $AH inspection.csv 's/^12\.10,/12.1,/; s/^0([457]),/\1,/'
sed -i 's/,1.0,1.2,1.5,mA/,1000,1200,1400,uA/' "$EDITS/$AH/electrical.csv"
expect 0 limits $AH --limits "$EDITS" --json
expect_json '(.inspection | map(.item) | index("12.10")) and .electrical[2].max == 1.4'
expect 2 limits $AH --export "$EDITS"
expect_err "may hold edits"

# One file in a shared folder reaches every module that is based on it; a stray one is called out.
rm -r "$EDITS"
mkdir -p "$EDITS/character-cob" "$EDITS/AH1602"
sed 's/spot,0.20,0.25,/spot,0.20,0.40,/; s/^3.1,spot,0.25,/3.1,spot,0.40,/' \
    limits/modules/character-cob/defects.csv >"$EDITS/character-cob/defects.csv"
cp "$EDITS/character-cob/defects.csv" "$EDITS/AH1602"
printf 'kind,x_mm,y_mm,length_mm,width_mm\nspot,2,5,0.4,0.3\nDisplay spot,9,5,0.1,0.1\n' \
    >"$SCRATCH/found.csv"
expect 1 judge --module WH2004A-CFH-JT "$SCRATCH/found.csv" --json
expect_json '.verdict == "fail" and .class == "minor" and (.findings | map(.class)) == ["minor", null]'
expect_json '.findings[0] | .kind == "spot" and .item == "3.1" and .size_mm == 0.35 and .x_mm == 2'
expect 0 judge --module WH2004A-CFH-JT "$SCRATCH/found.csv" --limits "$EDITS"
expect_err "AH1602/defects.csv is not used"

# bad_defect ROW MESSAGE
bad_defect() {
    printf 'kind,x_mm,y_mm,length_mm,width_mm,depth_mm,item\n%s\n' "$1" >"$SCRATCH/found.csv"
    expect 2 judge --module $AH "$SCRATCH/found.csv"
    expect_err "found.csv, line 2: $2"
}
bad_defect 'smudge,1,1,1,1' "kind is 'smudge'"
bad_defect 'spot,1,1,0.2,' "a spot needs a length and a width"
bad_defect 'spot,1,1,-0.2,0.2' "length_mm is negative"
bad_defect 'spot,,,0.2,0.2' "x_mm and y_mm are needed"
bad_defect 'chip,,,1,0.2' "a chip needs its depth"
bad_defect 'chip,,,5,0.2,0.2' "a chip of that size is allowed on two of the sides only"
bad_defect 'visual,,,,,,99' "$AH has no item '99'"
