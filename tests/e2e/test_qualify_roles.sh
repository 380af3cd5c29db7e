#!/usr/bin/env bash
# Who may do what to a study over HTTP, and a soak that holds the console's jig until it is paused.
source tests/support/qualify.sh
source tests/support/serve.sh

for role in operator engineer; do
    "$LCDQC" user add "$role-1" --role "$role" <<<'sample password' >"$OUT"
done
expect 0 first-article open FA --module "$MODULE" --serial S1
expect 0 soak open K --module "$MODULE" --serial S1 --hours 1
serve_start --jig virtual --real-time

sign_in operator-1 'sample password'
for route in studies/gauge studies/first-article/FA/{approve,reject} shift-check/try rejudge; do
    api_post 403 "/$route" '{}'
done
api_post 403 /shift-check '{"new_baseline": "to be rid of a drift"}'
api_post 200 /studies/first-article/FA/enter '{"by": "engineer-1", "set": {"2.3": "pass"}}'
expect_json '.lines[] | select(.key == "2.3") | .by == "operator-1"'
api_post 400 /studies/first-article/FA/enter '{"set": {"2.3": ["pass"]}}'
api_get 404 /studies/first-article/K
api_get 404 /studies/nothing

api_post 200 /studies/soak/K/test '{}'
expect_json '.activity == "soak"'
api_post 409 /studies/first-article/FA/test '{}'
api_post 200 /console/abort '{}'
until jq -e '.activity == "idle"' "$OUT" >/dev/null; do
    api_get 200 "/console?after=$(jq .version "$OUT")"
done
api_get 200 /studies/soak/K
expect_json '.status == "open"'

sign_in engineer-1 'sample password'
api_post 400 /rejudge "{\"module\": \"$MODULE\", \"tables\": {\"defects.csv\": \"item\"}}"
api_post 200 /studies/first-article/FA/reject '{"reason": "the wrong part"}'
expect_json '.decision.by == "engineer-1"'
api_get 200 /studies/first-article/FA/report
expect_header 'application/pdf'
serve_stop
