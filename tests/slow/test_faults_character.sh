#!/usr/bin/env bash
# The faults of character modules that take the camera or the light sensor to find.
source tests/support/harness.sh
source tests/support/fault_table.sh

fault_table LT-1602F-102 <<'ROWS'
stuck-dot=0,0           | fail major 1.3 | stuck-dot
weak-dot=79,15          | fail major 1.1 | weak-dot
shorted-dots=17,3       | fail major 1.3 | shorted-dots
dead-row=0              | fail major 1.1 | missing-row
stuck-row=9             | fail major 1.3 | stuck-row
weak-row=3              | fail major 1.1 | weak-row
shorted-rows=3          | fail major 1.3 | shorted-rows
dead-column=79          | fail major 1.1 | missing-column
stuck-column=17         | fail major 1.3 | stuck-column
weak-column=17          | fail major 1.1 | weak-column
shorted-columns=17      | fail major 1.3 | shorted-columns
dead-character=3,0      | fail major 1.2 | missing-character
stuck-character=15,1    | fail major 1.3 | stuck-character
weak-character=3,0      | fail major 1.1 | weak-character
wrong-font              | fail major 1.7 | wrong-font
swapped-rows            | fail major 1.3 | wrong-picture
bad-address             | fail major 1.3 | wrong-picture
contrast=2              | fail major 1.8 | contrast
vop=5.2V                | fail major 1.8 | LCD supply
fails-below=4.8V        | fail major 1.3 | 4.5
fails-above=5.2V        | fail major 1.3 | 5.
response=300ms          | fail minor H2  | time
response=600ms          | fail minor H2  | time
dim=50                  | fail minor H1  | luminance
backlight-color=yellow  | fail major 8.3 | backlight-color
backlight-flicker=25    | fail major 8.1 | flicker
age=10                  | pass           |
age=100                 | fail major *   |
meter-drift=40          | fail major 1.5 | current
bright-spot=20,3,0.4    | fail minor 3.1 | spot
pinhole=17,3,0.15       | pass           | display-spot
pinhole=17,3,0.35       | fail minor 2.1 | display-spot
deformed-dot=17,3,0.35  | fail minor 2.1 | deformed-dot
out-of-focus            | incomplete     | focus
ROWS

fault_table AH1602B-TMI-JT <<'ROWS'
dead-dot=40,8              | fail major 1.2 | missing-dot
spot=20,3,0.22             | pass           | spot
spot=20,3,0.28             | fail minor 3.1 | spot
spot=-3,5,0.4              | fail minor 3.1 | spot
line=20,3,2,0.04           | pass           | line
line=20,3,4,0.04,30        | fail minor 3.2 | line
scratch=20,3,4,0.04,20     | fail minor 05  | scratch
bubble=20,5,0.7            | pass           | bubble
bubble=20,5,1.2            | fail minor 04  | bubble
mura=20,5,4                | fail minor H1  | mura
uneven=60                  | fail minor H1  |
dust=20,3,0.4              | incomplete     | wipe
dust-once=20,3,0.4         | incomplete     | wipe
bad-contact                | fail major 1.4 | no-response
dusty=40                   | incomplete     | wipe
lens-dust=20,3,0.6         | pass           |
no-display                 | fail major 1.4 | no-display
ROWS

fault_table WH2004A-CFH-JT <<'ROWS'
dead-dot=99,31            | fail major 1.2 | missing-dot
spot=35,10,0.3            | fail minor 3.1 | spot
swapped-rows              | fail major 1.3 | wrong-picture
backlight-color=blue,red  | fail major 8.3 | red
no-display                | fail major 1.4 | no-display
module=LT-1602F-102       | fail major *   |
ROWS

fault_table COG1602A <<'ROWS'
dead-dot=17,3             | fail major H2  | missing-dot
dead-column=17 --bus=spi  | fail major 1.2 | missing-column
dead-row=3                | fail major 1.3 | missing-row
no-display                | fail major 1.1 | no-display
no-backlight              | fail major *   | backlight
stuck-low=RS --bus=spi    | fail major *   |
fails-below=3V            | fail major H2  | 2.7
bad-ram                   | fail major *   |
spot=20,3,0.5             | pass           | spot
spot=20,3,0.7             | fail minor 2   | spot
line=25,5,12,0.05,10      | fail minor 3   | line
pinhole=17,3,0.35         | fail minor 4   | display-spot
touching-dots=17,3        | fail minor 4   | touching-dots
mura=20,5,3               | fail minor 5   | mura
bubble=20,5,1.5           | fail minor 6   | bubble
scratch=25,5,12,0.05,10   | fail minor 7   | scratch
ROWS

expect_all_rows_right
