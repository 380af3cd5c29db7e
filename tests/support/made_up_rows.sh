# shellcheck shell=bash

# made_up_rows PREFIX LOTS: a sheet for `lcdqc import`, of whole samples of 80 units with readings.
# One supplier's name tries the case, the order and the escaping of text; every ninth lot is bad.
made_up_rows() {
    awk -v prefix="$1" -v lots="$2" 'BEGIN {
        print "lot,supplier,module,lot_size,received,serial,verdict,class,item,idd_ma,led_ma"
        split("Sample B|sample a|Sample \303\204\\N \346\240\267|Sample_C", suppliers, "|")
        for (lot = 0; lot < lots; lot++)
            for (unit = 0; unit < 80; unit++) {
                bad = lot % 9 == 4 ? unit % 8 == 0 : (lot * 80 + unit) % 251 == 7
                printf "%s%d,%s,AH1602B-TMI-JT,1000,2026-%02d-%02d,%s%d-%d,%s,%.3f,%.1f\n",
                    prefix, lot, suppliers[1 + lot % 4], 1 + int(lot / 28) % 12, 1 + lot % 28,
                    prefix, lot, unit, bad ? "fail,minor,3.1" : "pass,,", 1.1 + unit % 30 / 100,
                    15 + (lot + unit) % 5
            }
    }'
}
