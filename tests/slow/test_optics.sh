#!/usr/bin/env bash
# Grades units from a renderer that was written apart from the virtual jig: one case of each sort.
# For all of them, run ../shared/optics/score.py itself.
source tests/support/harness.sh
needs_shared optics/score.py
./run need python3-opencv

for case in 'AH1602B-TMI-JT two-allowed-spots' 'AH1602B-TMI-JT light-leak' \
    'LT-1602F-102 allowed-line' 'LT-1602F-102 weak-column' 'COG1602A one-allowed-spot' \
    'WH2004A-CFH-JT stuck-dot' 'COG-T430MBWO-02 two-allowed-spots'; do
    /usr/bin/python3 -B ../shared/optics/score.py "$LCDQC" --cache "$SCRATCH/optics" --only "$case" ||
        fail "$case was graded wrongly"
done

for set in usual-glass webcam; do
    for case in 'LT-1602F-102 two-allowed-spots' 'AH1602B-TMI-JT allowed-line' 'COG1602A dark-patch'; do
        /usr/bin/python3 -B ../shared/optics/score.py "$LCDQC" --cache "$SCRATCH/optics" --set $set --only "$case" ||
            fail "$case was graded wrongly in the set $set"
    done
done
