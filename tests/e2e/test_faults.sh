#!/usr/bin/env bash
# Each virtual fault gives its verdict, class, item and exit status. tests/slow/ has the rest.
source tests/support/harness.sh
source tests/support/fault_table.sh

fault_table LT-1602F-102 <<'ROWS'
idd=1.6mA                | fail major 1.5 | supply current
idd=0.9mA                | fail major 1.5 | supply current
led=55mA                 | fail major 1.5 | backlight current
led-short                | fail major *   | backlight
short                    | fail major 1.5 | short
short=900                | fail major 1.5 | short
no-backlight             | fail major *   | backlight
no-display               | fail major 1.4 | no-display
dead-controller          | fail major 1.4 | no-response
dead-dot=17,3            | fail major 1.2 | missing-dot
spot=20,3,0.4            | fail minor 3.1 | spot
open=DB5                 | fail major 1.3 | DB5 is open
stuck-low=DB7            | fail major 1.3 | DB7 is stuck low
bridge=DB2,DB3           | fail major 1.3 | DB2 is shorted to DB3
open=RS                  | fail major 1.3 | RS is open
open=E                   | fail major 1.4 | E is open
open=DB6 --bus=parallel4 | fail major 1.3 | DB6 is open
bad-ram                  | fail major 1.3 | DDRAM
module=WH2004A-CFH-JT    | fail major *   |
module=COG1602A          | fail major *   |
empty-socket             | error          | socket
camera-unplugged         | error          | camera
meter-unplugged          | error          | meter
meter-unplugged=900      | error          | meter
supply-unplugged         | error          | supply
supply-unplugged=900     | error          |
lid-open                 | error          | lid
lid-open=900             | error          | lid
ROWS

fault_table AH1602B-TMI-JT <<'ROWS'
idd=1.49mA led=19.8mA | pass           |
led=20.2mA            | fail major 1.5 | backlight current
led=14mA              | fail major 1.5 | backlight current
module=LT-1602F-102   | fail major *   |
ROWS

fault_table WH2004A-CFH-JT <<'ROWS'
led=30mA,green    | fail major 1.5 | green
no-backlight=blue | fail major *   | blue
ROWS

fault_table COG1602A <<'ROWS'
idd=240uA           | fail major H1  | supply current
led=55mA            | fail major H1  | backlight
led-vf=3.2V         | fail major H1  | forward voltage
short               | fail major H1  | short
open=SDA            | error          | pull-ups
--seed=1            | pass           |
open=SDA            | fail major 1.1 | pull-ups
stuck-low=SCL       | fail major 1.1 | SCL is stuck low
open=SDA --bus=spi  | fail major 1.1 | no-display
module=LT-1602F-102 | fail major *   |
empty-socket        | error          | socket
ROWS

fault_table COG-T430MBWO-02 <<'ROWS'
short                  | fail major 1.5 | short
no-display             | fail major 1.4 | no-response
open=SDO               | fail major 1.4 | SDO
controller-id=00800055 | fail major 1.7 | 00 80 00 55
empty-socket           | error          | socket
ROWS

expect 2 test --module COG1602A --serial bad --jig virtual --fault open=DB5
expect_err "fault 'open=DB5'"
expect_all_rows_right
