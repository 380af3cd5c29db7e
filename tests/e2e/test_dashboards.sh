#!/usr/bin/env bash
# The dashboards' routes, on imported history.
source tests/support/harness.sh
source tests/support/serve.sh

serve_start --jig virtual
api_get 200 /dashboards/ranking
expect_json '.virtual == false and .rows == [] and (.grade_formula | contains("DPPM"))'
api_get 200 /dashboards/attention
expect_json '.rows == []'

# Lots of two units. Steady has five good ones; Lucky, one; =Poor, three good and then two rejected.
{
    echo lot,supplier,module,lot_size,serial,received,verdict,class,item
    for day in 1 2 3 4 5; do
        for unit in 1 2; do
            result=pass,,
            echo "S$day,Steady,COG1602A,2,S$day-$unit,2026-01-0$day,$result"
            ((day > 1)) || echo "K$day,Lucky,COG1602A,2,K$day-$unit,2026-01-0$day,$result"
            ((day < 4 || unit == 1)) || result=fail,major,1.2
            echo "P$day,=Poor 厂,COG1602A,2,P$day-$unit,2026-01-0$day,$result"
        done
    done
} >"$SCRATCH/history.csv"
expect 0 import "$SCRATCH/history.csv" --close
expect 0 lot open W1 --module COG1602A --supplier Waiting --size 50
poor='supplier=%3DPoor+%E5%8E%82'

api_get 200 /dashboards/ranking
expect_json '[.rows[] | [.rank, .name, .grade]] ==
    [[1, "Steady", "A"], [2, "=Poor 厂", "D"], [null, "Lucky", "A"], [null, "Waiting", null]]'
expect_json '.rows[1].dppm == 200000 and .rows[1].score == 36 and .rows[3].dppm == null'
api_get 200 "/dashboards/ranking?$poor&to=2026-01-03"
expect_json '.rows | length == 1 and .[0].lots == 3 and .[0].dppm == 0'
api_get 200 '/dashboards/ranking?virtual=1'
expect_json '.virtual and .rows == []'

api_get 200 /dashboards/attention
expect_json '[.rows[] | [.kind, .supplier, .class]] == [["tightened", "=Poor 厂", "major"]]'
api_get 200 "/dashboards/units?$poor&show=failed"
expect_json '[.rows[].serial] == ["P5-2", "P4-2"]'
api_get 200 '/dashboards/search?serial=+p4-'
expect_json '[.rows[].serial] == ["P4-1", "P4-2"]'

for view in sources ranking lots pareto map measurements drift units search attention; do
    api_get 200 "/dashboards/$view?$poor&module=cog1602a&measurement=idd_ma&serial=P&format=csv"
    expect_header "filename=\"$view.csv\""
    expect_out ',virtual'
done
expect_out "tightened,1,'=Poor 厂,COG1602A"

api_get 200 "/dashboards/scorecard?$poor"
pdftotext "$OUT" - | grep -qF 'Grade D: 36.0 of 100' || fail "the scorecard lacks its grade"
api_get 200 '/dashboards/scorecard?supplier=Waiting&format=html'
expect_out 'No grade'

api_get 404 /dashboards/other
for bad in lots 'map?supplier=Steady' 'ranking?from=yesterday' 'ranking?virtual=2' search scorecard \
    'ranking?from=2026-02-01&to=2026-01-01' 'units?limit=0' 'units?show=x' 'scorecard?supplier=x'; do
    api_get 400 "/dashboards/$bad"
    expect_json '.error | length > 0'
done
serve_stop TERM
