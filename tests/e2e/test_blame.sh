#!/usr/bin/env bash
# Whose limit a failure breaks, and what follows from that for the lot and its supplier.
source tests/support/harness.sh
source tests/support/fault_table.sh
AH=AH1602B-TMI-JT WH=WH2004A-CFH-JT LT=LT-1602F-102 TFT=COG-T430MBWO-02

# Readings are taken as the datasheets mean them.
fault_row $TFT "open-string led-vf=12.4V --seed=1" "fail major 9.3" string
fault_row $TFT "led-vf=12.2V --seed=1" pass ""
fault_row $TFT "led-vf=14.0V --seed=1" pass ""
fault_row $TFT "controller-id=00000000" "fail major 1.4" no-response
fault_row $WH "vop=4.10V --seed=1" pass ""
fault_row $WH "vop=5.05V --seed=1" "fail major 1.8" "LCD supply"
fault_row COG1602A "vop=5.0V --seed=1" pass ""
expect_json '.measurements[] | select(.name == "vlcd_v") | .value > 4.9 and .value < 5.1'
fault_row $AH "contrast=1.6 --seed=1" binds "contrast ratio"
fault_row $LT "led=20mA --seed=1" pass ""
expect_json '.measurements[] | select(.name == "luminance_pct") | .value > 90'
expect_json 'all(.measurements[]; .basis == "datasheet" or .basis == "house")'

# A bound that is worked out from a house value is house; a part that does not work always binds.
fault_row $LT fails-below=4.6V "fail major 1.3" "(house limit)"
expect_json '.supplier_class == null and .findings[0].basis == "house"'
fault_row $TFT controller-id=00800055 "fail major 1.7" "(house limit)"
fault_row COG1602A fails-below=2.9V binds "2.70 V"
expect_json '.findings[0] | .basis == "datasheet" and (.source | contains("6.1"))'
fault_row COG1602A dead-dot=17,3 binds missing-dot
fault_row $WH led-short=red binds short
fault_row $WH "led=25mA,red dead-dot=17,3" binds missing-dot

# A picture that is faint or unsettled for a house reason is no evidence against the supplier.
fault_row $AH "vop=4.8V --seed=3" "fail major 1.8" "(house limit)"
expect_json '.supplier_class == null and .findings == []'
fault_row $AH "vop=1.8V --seed=3" free ""
fault_row COG1602A "response=3s --seed=3" free ""
fault_row $TFT "open-string led-vf=15.5V --seed=3" "fail major 9.3" string
expect_all_rows_right

# judged STATUS MODULE ROW...
judged() {
    printf '%s\n' kind,x_mm,y_mm,length_mm,width_mm,depth_mm "${@:3}" >"$SCRATCH/found.csv"
    expect "$1" judge --module "$2" "$SCRATCH/found.csv" --json
}
judged 0 $TFT spot,20,30,0.08,0.08, spot,21,30,0.08,0.08, line,20,31,1,0.015,
judged 1 $AH display-spot,20,3,0.1,0.1, display-spot,21,3,0.1,0.1, line,20,4,1,0.015,
expect_json 'all(.findings[]; .item == "2.2" and .binds_supplier)'
judged 0 $AH chip,20,-5,3,2.5,0.3
judged 1 $AH chip,-6,5,2,2.5,0.3
expect_json '.supplier_class == null and .findings[0].basis == "house"'
judged 1 $AH pad-chip,20,-5,30,0.6,2
expect_json '.supplier_class == "minor" and (.reason | contains("limit y 0.5"))'

# A failure stands through a wipe, and through an abort at the question.
at_terminal=(test --module "$AH" --jig virtual --seed 2 --checklist ask --json)
yes '' | "$LCDQC" "${at_terminal[@]}" --serial wiped --fault idd=1.5mA --fault dust-once=20,3,0.3 \
    >"$OUT" 2>"$ERR" || true
expect_json '.verdict == "fail" and .first_try.followed_by == "wipe" and .findings == []'
expect 0 unit wiped
expect_out "before a wipe: fail, supply current"
mkfifo "$SCRATCH/keys"
"$LCDQC" "${at_terminal[@]}" --serial aborted --fault idd=1.62mA --fault dust=20,3,0.3 \
    <>"$SCRATCH/keys" >"$OUT" 2>"$SCRATCH/asked" &
until grep -qs "Wipe the glass" "$SCRATCH/asked" || ! kill -0 $!; do sleep 0.05; done
kill -INT $!
wait $! || true
expect_json '.verdict == "fail" and .supplier_class == "major" and (.error | contains("signal"))'

# log LOT RED_MA...: imports a lot of 50 from Acme, whose sample is 20 units with these readings first.
log() {
    local readings=("${@:2}") i verdict
    echo lot,supplier,module,lot_size,received,serial,verdict,led_red_ma,idd_ma
    for i in {0..19}; do
        [[ -n ${readings[i]:-} ]] && verdict=fail || verdict=pass
        echo "$1,Acme,$WH,50,2026-03-01,$1-$i,$verdict,${readings[i]:-42,1.2}"
    done
}
take() {
    log "$@" >"$SCRATCH/log.csv"
    "$LCDQC" import "$SCRATCH/log.csv" --close >"$OUT" 2>"$ERR" || [[ $? == 1 ]] || fail "import failed"
    expect 1 lot show "$1" --json
}
take H1 55,1.2
take H2 55,1.2
expect_json '.decision == "rejected" and .supplier_decision == "accepted"
    and (.classes.major | .defectives == 1 and .supplier_defectives == 0)'
expect 0 switching show --supplier Acme --module $WH --json
expect_json '.classes.major | .severity == "normal" and .accepted_in_row == 2'
expect 0 suppliers --json
expect_json '.suppliers[0] | .grade == "A" and .defectives == 0 and .house_failures == 2'
expect 0 report H2 -o "$SCRATCH/report.html"
grep -q "OWN LIMITS" "$SCRATCH/report.html" || fail "the banner does not say whose rejection it is"
! grep -q "root cause" "$SCRATCH/report.html" || fail "a house limit demands a root cause"

# An agreed limit binds that supplier from then on, while its figures stay the same.
agreement=(--supplier acme --module "$WH" --by Quality)
expect 2 agree led_red_v "${agreement[@]}" --date 2026-01-05 --reference QA-17
expect_err "has no house limit 'led_red_v'"
expect 2 agree led_red_ma "${agreement[@]}" --date 2999-01-05 --reference QA-17
expect 0 agree led_red_ma "${agreement[@]}" --date 2026-01-05 --reference QA-17 --json
expect_json '[.limits[] | select(.basis == "agreed").limit] == ["led_red_ma"]'
take A1 55,1.2 42,1.7
expect_json '.supplier_decision == "rejected" and .classes.major.supplier_defectives == 2'
expect 0 report A1 -o "$SCRATCH/report.csv"
for requirement in "Red backlight current: 31.5 to 52.5 mA" "Supply current: 1.02 to 1.49 mA" QA-17; do
    grep -qF "$requirement" "$SCRATCH/report.csv" || fail "the notice lacks: $requirement"
done
expect 1 lot show H1 --json
expect_json '.supplier_decision == "accepted"'
expect 0 limits $WH --export "$SCRATCH/limits"
sed -i 's/31.5,42,52.5/31.5,42,50/' "$SCRATCH/limits/$WH/backlight.csv"
LCDQC_LIMITS=$SCRATCH/limits take A2 55,1.2
expect_json '.supplier_decision == "accepted"'
expect 0 agree led_red_ma --withdraw "${agreement[@]}" --reason "the contract ended"
take A3 55,1.2
expect_json '.supplier_decision == "accepted"'

# In a cold room the response time is our own affair, and a lot closed early has no second decision.
expect 0 lot open cold --module $AH --supplier Acme --size 50 --temperature 12 --json
expect_err "the room is at 12 °C"
expect 1 test --module $AH --serial C1 --lot cold --jig virtual --checklist ok --fault response=300ms --json
expect_json '.class == "minor" and .supplier_class == null'
expect 1 test --module $AH --serial C2 --lot cold --jig virtual --checklist ok --fault vop=4.5V
expect_out "The rejection is the buyer's own"
expect 1 lot close cold --json
expect_json '.decision == "rejected" and .supplier_decision == "open"'
expect 0 lot open damp --module $TFT --supplier Acme --size 50 --temperature 25 --humidity 80
expect_err "80 %"

# A house failure does not clear a unit that the camera never judged.
blurred=(test --module "$AH" --lot blurred --jig virtual --checklist ok --fault vop=4.4V --seed 1)
expect 0 lot open blurred --module $AH --supplier Blur --size 2 --virtual
expect 1 "${blurred[@]}" --serial B1 --fault out-of-focus --json
expect_json '.blame_unknown and .supplier_class == null'
expect 1 "${blurred[@]}" --serial B2
expect_out "not fully inspected"
expect 1 lot close blurred --json
expect_json '.supplier_decision == "open" and .classes.major.blame_unknown == 1'

# Nor does a minor failure, whether it binds or not.
expect 0 lot open hidden --module $AH --supplier Blur --size 2 --virtual
expect 1 "${blurred[@]/%blurred/hidden}" --serial B3 --fault out-of-focus --fault response=300ms --json
expect_json '.blame_unknown and .supplier_class == "minor"'
printf '%s\n' lot,supplier,module,lot_size,serial,verdict,class,supplier_class \
    "unchecked,Blur,$AH,100,U0,fail,minor,at least minor" >"$SCRATCH/log.csv"
seq -f 'unchecked,,,,U%g,pass,,' 19 >>"$SCRATCH/log.csv"
expect 0 import --close "$SCRATCH/log.csv"
expect 3 lot close unchecked
expect_err "U0 failed without being fully inspected"
expect 0 verify

# An export carries the blame to a database that knows neither the agreements nor the room.
decisions='map({id, supplier_decision, blamed: [.classes[] | .supplier_defectives, .blame_unknown]})
    | map(select(.id != "damp")) | sort_by(.id)'
expect 0 export --format csv -o "$SCRATCH/all.csv"
grep -v '^,' "$SCRATCH/all.csv" >"$SCRATCH/in-lots.csv"
before=$("$LCDQC" lot list --json | jq -c ".lots | $decisions")
export LCDQC_DB=$SCRATCH/other.db
"$LCDQC" import "$SCRATCH/in-lots.csv" --close >"$OUT" 2>"$ERR" || [[ $? == 1 ]] || fail "import failed"
expect 0 lot list --json
expect_json "(.lots | $decisions) == $before"

# A row may name the limit. One that names only a line with limits of both kinds gets a warning.
printf '%s\n' lot,supplier,module,lot_size,serial,verdict,class,item,supplier_class \
    "N,Acme,$AH,50,a,fail,minor,Uniformity_PCT," "N,,,,b,fail,minor,H1 Evenness," \
    N,,,,c,fail,major,idd_ma, N,,,,d,fail,major,8.1, >"$SCRATCH/named.csv"
expect 0 import "$SCRATCH/named.csv"
expect_err "may be blamed on the wrong side"
expect 1 lot show N --json
expect_json '[.units[].supplier_class] == [null, null, "major", "major"]'
echo N,,,,e,fail,minor,H1,major >>"$SCRATCH/named.csv"
expect 2 import "$SCRATCH/named.csv"
expect_err "line 6: supplier_class"
