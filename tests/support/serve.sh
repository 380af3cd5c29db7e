# shellcheck shell=bash
# For tests of `lcdqc serve`, on loopback. Source it after harness.sh.

COOKIES=$SCRATCH/cookies
HEADERS=$SCRATCH/headers
SERVER_PID=

# serve_start [FLAG]...: on a free port. Sets URL, without its last slash, and SERVER_PID.
# shellcheck disable=SC2120 # the arguments are optional
serve_start() {
    local said=$SCRATCH/serve.out
    : >"$said"
    "$LCDQC" serve --listen 127.0.0.1:0 "$@" >"$said" 2>"$SCRATCH/serve.err" </dev/null &
    SERVER_PID=$!
    until URL=$(grep -oE 'https?://[^/]+' "$said"); do
        kill -0 "$SERVER_PID" 2>/dev/null || fail "serve ended: $(cat "$SCRATCH/serve.err")"
        sleep 0.02
    done
}

# serve_stop [SIGNAL]: it must end cleanly, which under the sanitizers means without a leak.
# shellcheck disable=SC2120 # the arguments are optional
serve_stop() {
    local status=0
    kill "-${1:-TERM}" "$SERVER_PID"
    wait "$SERVER_PID" || status=$?
    SERVER_PID=
    ((status == 0)) || fail "serve exited with $status: $(cat "$SCRATCH/serve.err")"
}

serve_kill() {
    [[ -z $SERVER_PID ]] || kill -KILL "$SERVER_PID"
}
at_exit serve_kill

# http STATUS PATH [CURL OPTION]...: the reply must have STATUS. It is in $OUT and $HEADERS.
http() {
    local want=$1 path=$2 status
    shift 2
    status=$(curl -q -sS --noproxy '*' --globoff --max-time 120 -b "$COOKIES" -c "$COOKIES" \
        -o "$OUT" -D "$HEADERS" -w '%{http_code}' "$@" "$URL$path" 2>"$ERR") || true
    [[ $status == "$want" ]] || fail "$path gave $status, not $want"
}

# api_get STATUS ROUTE [CURL OPTION]...
api_get() {
    http "$1" "/api/v1$2" "${@:3}"
}

# api_post STATUS ROUTE JSON [CURL OPTION]...
api_post() {
    http "$1" "/api/v1$2" -H 'Content-Type: application/json' --data-binary "$3" "${@:4}"
}

# sign_in NAME [PASSWORD]
sign_in() {
    api_post 200 /session "{\"name\": \"$1\", \"password\": \"${2:-}\"}"
}

expect_header() {
    grep -qiF -- "$1" "$HEADERS" || fail "the headers lack: $1"
}
