#!/usr/bin/env bash
# The memory and descriptors of `serve` over a long run. One unit in WHOLE_EVERY is tested whole,
# and every other one of those fails with a picture; the rest end at power-up, to save time.
source tests/support/harness.sh
source tests/support/serve.sh

UNITS=${UNITS:-10000}
WHOLE_EVERY=${WHOLE_EVERY:-100}
LOT_SIZE=100
ALLOWED_GROWTH_MIB=16

# call METHOD ROUTE [JSON]: on a new connection, and without starting a process. Sets REPLY.
call() {
    local body=${3:-}
    exec 3<>"/dev/tcp/127.0.0.1/${URL##*:}"
    printf '%s\r\n' "$1 /api/v1$2 HTTP/1.0" "Host: localhost" "Cookie: $COOKIE" \
        "Content-Type: application/json" "Content-Length: ${#body}" "" >&3
    printf %s "$body" >&3
    read -r -N 1000000 -u 3 || true
    exec 3>&-
    [[ $REPLY == "HTTP/1."?" 200"* ]] || fail "$2 gave: $REPLY"
}

# test_unit LOT NUMBER
test_unit() {
    local faults='"supply-unplugged"'
    (($2 % WHOLE_EVERY)) || faults=
    (($2 % (2 * WHOLE_EVERY))) || faults='"dead-dot=17,3"'
    call POST /console/test "{\"lot\": \"$1\", \"serial\": \"S$2\", \"faults\": [$faults]}"
    until [[ $REPLY == *'"activity":"idle"'* ]]; do
        if [[ $REPLY =~ \"findings\":\[\],\"id\":([0-9]+) ]]; then
            call POST /console/answer "{\"question\": ${BASH_REMATCH[1]}, \"yes\": true}"
        elif [[ $REPLY =~ \"version\":([0-9]+) ]]; then
            call GET "/console?after=${BASH_REMATCH[1]}"
        fi
    done
    call GET /console/lot
    (($2 % WHOLE_EVERY)) || api_get 200 /console/frame
}

# Sets MIB and FILES.
measure() {
    sleep 0.2
    MIB=$(awk '/^VmRSS/ { print int($2 / 1024) }' "/proc/$SERVER_PID/status")
    FILES=$(find "/proc/$SERVER_PID/fd" -mindepth 1 | wc -l)
}

serve_start --jig virtual
sign_in operator-1
COOKIE=$(grep -oP '^Set-Cookie: \K[^;]+' "$HEADERS")
printf '%8s %14s %12s\n' units "resident MiB" descriptors
for ((unit = 1; unit <= UNITS; unit++)); do
    lot=L$(((unit - 1) / LOT_SIZE))
    if ((unit % LOT_SIZE == 1)); then
        call POST /lots "{\"id\": \"$lot\", \"module\": \"COG1602A\", \"supplier\": \"Sample\",
            \"size\": $LOT_SIZE}"
        call POST /console/choice "{\"lot\": \"$lot\"}"
    fi
    test_unit "$lot" "$unit"
    if ((unit % (UNITS / 10) == 0)); then
        measure
        printf '%8d %14d %12d\n' "$unit" "$MIB" "$FILES"
        : "${first_mib:=$MIB}" "${first_files:=$FILES}"
    fi
done
((MIB <= first_mib + ALLOWED_GROWTH_MIB)) || fail "memory grew from $first_mib to $MIB MiB"
((FILES <= first_files + 4)) || fail "descriptors grew from $first_files to $FILES"
serve_stop
