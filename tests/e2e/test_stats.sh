#!/usr/bin/env bash
# lcdqc stats, on files as people save them.
source tests/support/harness.sh

# Two subgroups, interleaved, with ranges of 2 and 4.
printf 'Currents\r\nBatch;Idd (mA)\r\na;1,0\r\nb;2,0\r\na;3,0\r\nb;6,0\r\nb;\r\n' >"$SCRATCH/idd.csv"
expect 0 stats capability "$SCRATCH/idd.csv" --column 'Idd (mA)' --subgroup Batch --min 0 --max 12 --json
expect_json '.n == 4 and .mean == 3 and .blank_rows == 1 and (.cp - 0.752 | fabs) < 1e-9'
expect_json '(.cpk - 0.376 | fabs) < 1e-9 and .control.range.centre == 3'
expect 0 stats capability "$SCRATCH/idd.csv" --column idd_ma --max 12
expect_out "need both limits"
expect 2 stats capability "$SCRATCH/idd.csv" --column volts
expect_err "volts"
expect 2 stats capability "$SCRATCH/idd.csv" --column idd_ma --min 2 --max 1
expect_err "--min must be below --max"

printf 'x\n5\n5\n' >"$SCRATCH/flat.csv"
expect 0 stats capability "$SCRATCH/flat.csv" --column x --min 0 --max 9 --json
expect_json '.mean == 5 and .cpk == null and .ppk == null and (.reason | contains("equal"))'

printf '%s\n' part,appraiser,trial,value 1,甲,1,0 1,甲,2,2 2,甲,1,10 2,甲,2,12 \
    1,乙,1,3 1,乙,2,5 2,乙,1,13 2,乙,2,15 >"$SCRATCH/gauge.csv"
iconv -f UTF-8 -t GBK "$SCRATCH/gauge.csv" >"$SCRATCH/gbk.csv"
expect 0 stats gauge "$SCRATCH/gbk.csv" --encoding GBK --json
expect_json '.ndc == 4 and (.grr * .grr - 5.7 | fabs) < 1e-9 and (.pv * .pv - 49.6 | fabs) < 1e-9'
expect 0 stats gauge "$SCRATCH/gauge.csv" --min 0 --max 200
expect_out "The gauge is acceptable"
expect 2 stats gauge "$SCRATCH/gauge.csv" --column value
sed '$d' "$SCRATCH/gauge.csv" >"$SCRATCH/short.csv"
expect 2 stats gauge "$SCRATCH/short.csv"
expect_err "short.csv: part 2 has 1 trials by appraiser 乙, not 2"

printf '%s\n' part,appraiser,result,reference 1,camera,yes,yes 2,camera,yes,no 3,camera,no,no \
    >"$SCRATCH/calls.csv"
expect 0 stats attribute "$SCRATCH/calls.csv" --json
expect_json '.miss_rate == null and (.reason | contains("good one"))'
expect 0 stats attribute "$SCRATCH/calls.csv" --good yes --json
expect_json '.miss_rate == 0.5 and .false_alarm_rate == 0 and .appraisers[0].name == "camera"'
expect 2 stats attribute "$SCRATCH/calls.csv" --good maybe
expect 2 stats astrology "$SCRATCH/calls.csv"
