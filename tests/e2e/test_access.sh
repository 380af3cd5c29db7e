#!/usr/bin/env bash
# `serve` and `user`: who gets in, and what is refused. Everything stays on loopback.
source tests/support/harness.sh
source tests/support/serve.sh

PASSWORD='correct horse 电池'

# user_with PASSWORD STATUS ARGUMENT...
user_with() {
    local status=0
    "$LCDQC" user "${@:3}" <<<"$1" >"$OUT" 2>"$ERR" || status=$?
    ((status == $2)) || fail "user ${*:3} exited with $status, not $2"
}

# Each of these is refused before a socket is opened.
expect 2 serve --listen 0.0.0.0:0
expect_err "only once there are users"
expect 2 serve --listen 127.0.0.1:0 --host station.example
for place in 8080 127.0.0.1 127.0.0.1:65536 127.0.0.1:-1 '[::1' 127.0.0.1:80x; do
    expect 2 serve --listen "$place"
    expect_err "no place to listen"
done
expect 2 serve --listen 127.0.0.1:0 --tls-key run
expect 2 serve --listen 127.0.0.1:0 --tls-key run --tls-cert run
expect_err "a certificate and its own key"

# With no jig it serves all the same, and does not take the virtual one.
serve_start
grep -q "no jig is configured" "$SCRATCH/serve.err" || fail "nothing is said of the jig"
api_get 200 /session
expect_json '.jig == "none" and .user == null and .role == "viewer" and (.needs_password | not)'
expect 3 serve --listen "${URL#http://}"
expect_err "cannot listen"

# Pages and their files
http 200 /
expect_header "Content-Security-Policy: default-src 'none'; script-src 'self';"
expect_header "X-Content-Type-Options: nosniff"
http 200 /lots/any -H 'Accept: text/html'
expect_out '<!doctype html>'
http 200 /static/chart.min.js
expect_header "text/javascript"
http 304 /static/chart.min.js -H "If-None-Match: $(grep -oP '^ETag: \K".*"' "$HEADERS")"
http 200 /static/shell/main.js -H 'If-None-Match: "older"'
http 200 /static/shell/main.js --head
http 404 /static/../../run --path-as-is
http 404 /api/v1/nothing -H 'Accept: text/html'
api_get 405 /session -X PUT
expect_header "Allow: GET, POST, DELETE"

# Guards
name='{"name": "operator-1"}'
api_get 421 /session -H 'Host: elsewhere.example'
api_get 421 /session -H 'Host: 127.0.0.1.elsewhere.example'
api_get 400 /session -H 'Host:'
api_get 200 /session -H 'Host: localhost:1234'
api_post 403 /session "$name" -H 'Origin: http://elsewhere.example'
api_post 403 /session "$name" -H 'Origin: http://127.0.0.1:1'
api_post 403 /session "$name" -H 'Origin: null'
api_post 403 /session "$name" -H 'Sec-Fetch-Site: cross-site' -H 'Sec-Fetch-Mode: navigate'
api_get 403 /session -H 'Sec-Fetch-Site: same-site' -H 'Sec-Fetch-Mode: no-cors'
http 200 / -H 'Sec-Fetch-Site: cross-site' -H 'Sec-Fetch-Mode: navigate'
api_get 415 /session -H 'Content-Type: text/plain' --data-binary "$name"
api_post 411 /session "$name" -H 'Transfer-Encoding: chunked'
printf '%-1048576s' "$name" >"$SCRATCH/body"
api_post 200 /session "@$SCRATCH/body"
echo >>"$SCRATCH/body"
api_post 413 /session "@$SCRATCH/body" -H 'Expect: 100-continue'
api_get 431 /session -H "X-Long: $(printf '%040000d' 0)"
for body in '{' '[]' '{}' '{"name": 7}' '{"name": " "}' '{"name": "a\u0000b"}'; do
    api_post 400 /session "$body"
done
api_get 400 '/session?x=%00'
api_get 400 '/session?x=%ff'

# An open station asks only for a name, until the first user is added.
api_post 200 /session "$name" -H "Origin: $URL"
expect_header "HttpOnly; SameSite=Strict"
api_get 200 /session
expect_json '.user == "operator-1" and .role == "engineer"'
user_with short 2 add operator-1 --role operator
user_with "$PASSWORD" 2 add operator-1
user_with "$PASSWORD" 0 add operator-1 --role operator
user_with "$PASSWORD" 2 add OPERATOR-1 --role viewer
expect 0 user list --json
expect_json '. == {users: [{name: "operator-1", role: "operator"}]}'
api_get 200 /session
expect_json '.user == null and .role == null and .needs_password'
[[ $(sqlite3 "$LCDQC_DB" .dump | grep -c argon2id) == 1 ]] || fail "the hash is not stored just once"
if sqlite3 "$LCDQC_DB" .dump | grep -q horse; then fail "the password is stored"; fi

# Sessions follow their user.
api_post 401 /session "$name"
sign_in Operator-1 "$PASSWORD"
expect_json '.user == "operator-1" and .role == "operator"'
expect 0 user role operator-1 --role viewer
api_get 200 /session
expect_json '.role == "viewer"'
cp "$COOKIES" "$SCRATCH/kept"
api_get 200 /session -X DELETE
cp "$SCRATCH/kept" "$COOKIES"
api_get 200 /session
expect_json '.user == null'
sign_in operator-1 "$PASSWORD"
user_with "new $PASSWORD" 0 password operator-1
api_get 200 /session
expect_json '.user == null'
api_get 200 /session -u "operator-1:new $PASSWORD"
expect_json '.user == "operator-1"'

# After five wrong passwords even the right one must wait, by either way in.
for _ in 1 2 3 4 5; do api_get 401 /session -u operator-1:mistyped; done
api_post 429 /session "{\"name\": \"operator-1\", \"password\": \"new $PASSWORD\"}"
expect_header "Retry-After:"
serve_stop INT

# TLS, under a name of its own. Losing the last user does not open such a station.
openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=station \
    -addext subjectAltName=IP:127.0.0.1 -keyout "$SCRATCH/key" -out "$SCRATCH/cert" 2>"$ERR"
serve_start --tls-cert "$SCRATCH/cert" --tls-key "$SCRATCH/key" --host station.example
[[ $URL == https://* ]] || fail "the address is $URL"
api_post 200 /session "{\"name\": \"operator-1\", \"password\": \"new $PASSWORD\"}" \
    --cacert "$SCRATCH/cert"
expect_header "; Secure"
expect 0 user remove operator-1
expect 2 user remove operator-1
api_get 200 /session --cacert "$SCRATCH/cert" -H 'Host: Station.Example'
expect_json '.role == null and .needs_password'
serve_stop
