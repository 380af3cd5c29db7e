#!/usr/bin/env bash
# The faults of a TFT that take the backlight, the camera or the light sensor to find.
source tests/support/harness.sh
source tests/support/fault_table.sh

fault_table COG-T430MBWO-02 <<'ROWS'
idd=120mA                                             | fail major 1.5 | supply current
led-vf=15V                                            | fail major H1  | forward voltage
led-short                                             | fail major 1.5 | short
open-string                                           | fail major 9.3 | string
no-backlight                                          | fail major *   | backlight
blank                                                 | fail major 1.4 | no-display
dead-dot=100,200 bright-pixel=300,600,green           | pass           | display-spot
dead-pixel=9,9,red dead-pixel=99,99 dead-pixel=199,199,blue bright-pixel=299,299,red bright-pixel=399,399 stuck-dot=479,799 | fail minor 2.1 | display-spot
dead-row=400                                          | fail major 1.1 | missing-row
stuck-column=17                                       | fail major 1.1 | stuck-column
open=DB5                                              | fail major 1.3 | B5
stuck-high=R0                                         | fail major 1.3 | R0
bridge=G3,G4                                          | fail major 1.3 | G3
swapped-colors                                        | fail major 1.3 | swapped-colors
spot=20,30,0.4                                        | fail minor 3.1 | spot
line=20,30,4,0.04,30                                  | fail minor 3.2 | line
bubble=20,30,1.2                                      | fail minor 04  | bubble
mura=30,50,4                                          | fail minor H3  | mura
contrast=500                                          | fail major H2  | contrast
uneven=35                                             | fail minor H3  |
flicker=25                                            | fail major 1.8 | flicker
backlight-flicker=25                                  | fail minor 9.1 | flicker
response=60ms                                         | fail minor H4  | time
ROWS

expect_all_rows_right
