#!/usr/bin/env bash
# sigrok's decoders read the virtual jig's I2C and SPI traces as the datasheets' bytes.
source tests/support/harness.sh
./run need sigrok-cli

TRACE=$SCRATCH/bus.vcd
SPI=spi:clk=SCL:mosi=SDA:cs=CSB:cpol=1:cpha=1

# decode DECODER ANNOTATIONS: leaves the last word of each annotation in $OUT, on one line.
decode() {
    sigrok-cli -I vcd:compress=100 -i "$TRACE" -P "$1" -A "$2" |
        awk '{ printf "%s ", $NF }' >"$OUT"
}

# The ST7032 at 3.0 V: function set twice, 1/4 bias, then the booster with a gain of 2 and contrast
# 57, which make 2 x 3.0 x (57 + 36) / 100 = 5.58 V; then clear, entry mode and display on.
ST7032_START="38 39 1C 79 57 6C 38 01 06 0C"

expect 0 test --module COG1602A --serial i2c --jig virtual --checklist ok --trace "$TRACE"
decode i2c:scl=SCL:sda=SDA i2c=address-write:data-write:nack:warnings
expect_out "Write 3E 00 ${ST7032_START// / Write 3E 00 } "
expect_out "Write 3E 40 1F Write 3E 40 1F "
grep -qE '^(Write 3E [04]0 [0-9A-F]{2} )+$' "$OUT" || fail "a transfer is not of three acknowledged bytes"

expect 0 test --module COG1602A --serial spi --jig virtual --bus spi --checklist ok --trace "$TRACE"
decode "$SPI" spi=mosi-data:warnings
expect_out "$ST7032_START "
# Decoded as if it were a data line, RS must be low for instructions and high for a glyph's rows.
decode "$SPI:miso=RS" spi=mosi-data:miso-data
expect_out "00 38 00 39 "
expect_out "FF 1F FF 1F "

expect 0 test --module COG-T430MBWO-02 --serial tft --jig virtual --checklist ok --trace "$TRACE"
decode "$SPI:miso=SDO" spi=mosi-data:warnings
expect_out "20 A1 00 00 C0 00 20 A1 00 01 C0 00 "
grep -qE '20 11 00 00 .*20 29 00 00 .*20 28 00 00 20 10 00 00 $' "$OUT" ||
    fail "the panel is not woken, switched on, switched off and put to sleep in turn"
decode "$SPI:miso=SDO" spi=miso-data
[[ $(cut -d ' ' -f 6,12,18,24 "$OUT") == "01 8B 80 09" ]] || fail "the ID is not on SDO"

expect 1 test --module LT-1602F-102 --serial pins --jig virtual --fault idd=2mA --trace "$TRACE"
sigrok-cli -I vcd:compress=100 -i "$TRACE" --show | awk '/: logic/ { printf "%s", $2 }' >"$OUT"
expect_out "DB0:DB1:DB2:DB3:DB4:DB5:DB6:DB7:RS:RW:E:"
