#!/usr/bin/env bash
# Gauge and attribute studies, of a station that is sound and of one that is not.
source tests/support/qualify.sh

expect 2 gauge open G --module "$MODULE" --serial A --serial B --appraiser one --reading vdd_v
expect 0 gauge open G --module "$MODULE" --serial A --serial B --appraiser operator-1 \
    --appraiser operator-2 --trials 2 --reading idd_ma --reading led_v
expect 0 gauge test G --appraiser operator-1 --json
expect_json '.status == "open" and (.pending | map(.appraiser) | unique) == ["operator-2"]'

# The second appraiser's meter reads 5 % high: reproducibility suffers, and repeatability does not.
expect_pdf 1 gauge gauge test G --fault meter-drift=5 --json
expect_json '.readings[0] | .ev > 0 and 6 * .ev / 0.5 < 0.1 and (.av - 0.043 | fabs) < 0.005
    and .rating == "unacceptable"'
cp "$OUT" "$SCRATCH/study.json"
jq -r '"part,appraiser,value", (.readings[0].values[] | "\(.serial),\(.appraiser),\(.value)")' \
    "$OUT" >"$SCRATCH/gauge.csv"
expect 0 stats gauge "$SCRATCH/gauge.csv" --min 1 --max 1.5 --json
# shellcheck disable=SC2016
expect_json --slurpfile study "$SCRATCH/study.json" \
    '.grr_percent_tolerance - $study[0].readings[0].grr_percent_tolerance | fabs < 1e-6'

# One of the two bad units shows no fault, so half of the bad are missed.
expect 0 attribute open T --module "$MODULE" --good A --bad B --bad C --trials 2
expect 3 attribute test T --serial A --fault empty-socket
expect 0 attribute test T --serial B --fault dead-dot=17,3
expect_pdf 1 attribute attribute test T --json
expect_json '.agreement | .miss_rate == 0.5 and .false_alarm_rate == 0
    and (.cohen_kappa - 0.4 | fabs) < 1e-9'
expect_only_inspected 0
