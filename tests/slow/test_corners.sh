#!/usr/bin/env bash
# A unit on the bounds of its datasheet has no failure that binds the supplier, and one that is just
# outside any of them has.
source tests/support/harness.sh
source tests/support/fault_table.sh

fault_table AH1602B-TMI-JT <<'ROWS'
idd=1.0mA led=14.4mA contrast=2 response=200ms fails-below=4.5V fails-above=5.5V vop=3V | free |
idd=1.5mA led=20mA contrast=2 response=200ms vop=4.5V                                   | free |
idd=1.0mA led=20mA contrast=6 response=50ms spot=20,3,0.25 line=40,5,2.5,0.05           | free |
idd=1.5mA led=14.4mA pinhole=17,3,0.25 bubble=40,5,1.0                                  | free |
idd=0.99mA         | binds | supply current
idd=1.51mA         | binds | supply current
led=14.3mA         | binds | backlight current
led=20.1mA         | binds | backlight current
contrast=1.9       | binds | contrast ratio
response=210ms     | binds | time
fails-below=4.55V  | binds | 4.50 V
fails-above=5.45V  | binds | 5.50 V
spot=20,3,0.28     | binds | spot
line=40,5,3.3,0.04 | binds | line
pinhole=17,3,0.3   | binds | display spot
bubble=40,5,1.1    | binds | bubble
ROWS

fault_table LT-1602F-102 <<'ROWS'
idd=1.0mA led=40mA response=200ms fails-above=5.5V vop=5V contrast=2.2 | free |
idd=1.5mA led=3mA response=200ms fails-below=4.9V vop=8V               | free |
idd=0.99mA        | binds | supply current
idd=1.51mA        | binds | supply current
led=40.2mA        | binds | backlight current
response=210ms    | binds | time
fails-above=5.45V | binds | 5.50 V
ROWS

fault_table WH2004A-CFH-JT <<'ROWS'
idd=1.02mA vop=4.05V contrast=2 response=200ms led=25mA fails-below=4.5V | free |
idd=1.49mA vop=5.0V contrast=2 response=200ms led=70mA fails-above=5.5V  | free |
idd=1.01mA        | binds | supply current
idd=1.5mA         | binds | supply current
vop=4.0V          | binds | LCD supply
vop=5.06V         | binds | LCD supply
contrast=1.85     | binds | contrast ratio
response=210ms    | binds | time
fails-below=4.55V | binds | 4.50 V
fails-above=5.45V | binds | 5.50 V
ROWS

# Its highest supply and LCD voltage are its absolute maximum ratings, which no test goes up to.
fault_table COG1602A <<'ROWS'
idd=226uA led-vf=2.8V vop=2.7V fails-below=2.7V fails-above=5.5V | free |
idd=15uA led-vf=3.2V vop=7V response=600ms                       | free |
idd=226uA led-vf=3.2V vop=5.9V spot=20,3,0.6 --bus=spi           | free |
idd=233uA         | binds | supply current
led-vf=2.79V      | binds | forward voltage
led-vf=3.21V      | binds | forward voltage
vop=2.65V         | binds | LCD voltage
fails-below=2.75V | binds | 2.70 V
fails-above=5.35V | binds | 5.39 V
spot=20,3,0.65    | binds | spot
ROWS

fault_table COG-T430MBWO-02 <<'ROWS'
led-vf=10.5V contrast=650 response=40ms fails-below=3.0V fails-above=3.6V dim=11 | free |
led-vf=15V contrast=650 idd=120mA spot=20,30,0.3 uneven=17                       | free |
contrast=600      | binds | contrast ratio
response=42ms     | binds | time
dim=17            | binds | luminance
uneven=28         | binds | uniformity
fails-below=3.05V | binds | 3.00 V
fails-above=3.55V | binds | 3.60 V
spot=20,30,0.33   | binds | spot
ROWS

expect_all_rows_right
