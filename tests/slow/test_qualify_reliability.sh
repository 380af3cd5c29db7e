#!/usr/bin/env bash
# Units that age: in a chamber, and on the jig through a soak that is cut off twice.
source tests/support/qualify.sh

expose() {
    expect "$1" reliability expose R --by engineer-1 --hours "$2" --json \
        --ended "$(date -d "$3" '+%F %H:%M')"
}

export TZ=CST-8
expect 2 reliability open R --module "$MODULE" --test humidity --serial A --serial B
expect_err '3 to 5 units'
expect 0 reliability open R --module "$MODULE" --test humidity --serial A --serial B --serial C
expose 2 96 now
expect_err 'no baseline'
expect 0 reliability test R --checklist ok --json
expect_json '.stage == "exposure"'
expose 2 95 now
expose 0 96 '235 minutes ago'
expect_json '.stage == "recovery"'
expect 2 reliability test R --checklist ok
expect_err 'must recover for 4 h'
expose 0 96 '241 minutes ago'

expect 0 reliability test R --checklist ok --serial A --fault age=15
expect 1 reliability test R --checklist ok --serial B --fault age=150
expect_pdf 1 reliability reliability test R --checklist ok --fault spot=20,5,0.18 --json
expect_json '.units | map([.current, .contrast, .defects]) ==
    [["pass", "pass", "pass"], ["fail", "fail", "fail"], ["pass", "pass", "fail"]]'
expect_json '.units[0].contrast_share | . > 0.8 and . < 0.95'
expect 2 reliability test R --checklist ok --serial B
expose 2 96 '1 day ago'

# Killed outright, then stopped by the lid, and a little older each time.
expect 0 soak open K --module "$MODULE" --serial A --hours 2 --every-minutes 10
"$LCDQC" soak run K --real-time >"$SCRATCH/soak.out" &
soak=$!
at_exit "kill $soak 2>/dev/null"
until grep -q supply "$SCRATCH/soak.out"; do
    kill -0 "$soak" || fail "the soak ended"
    sleep 0.1
done
kill -KILL "$soak"
wait "$soak" 2>/dev/null || true
expect 3 soak run K --fault age=5 --fault lid-open=3900000
expect_err 'resumes it'
expect 0 soak show K --json
expect_json '.status == "open" and (.hours_done - 1 | fabs) < 0.01'
expect_pdf 0 soak soak run K --fault age=20 --json
expect_json '.status == "passed" and .restarts == 2 and .hours_done >= 2 and .hours_done < 2.01'
expect_json '.samples[-1].luminance_pct < 95 and .samples[-1].idd_ma > 1.06 * .samples[0].idd_ma'
expect 2 soak run K

expect 0 soak open DIES --module "$MODULE" --serial B --hours 1
expect 1 soak run DIES --fault short=600000 --json
expect_json '.ended and (.summary | test("after 0.167 h.*power was cut"))'
expect_only_inspected 0
