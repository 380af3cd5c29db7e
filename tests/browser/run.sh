# shellcheck shell=bash
# For tests/slow/test_browser_*.sh. Source it in place of harness.sh.
source tests/support/harness.sh

# browser_test NAME: runs tests/browser/NAME.js, which gets a database of its own.
browser_test() {
    ./run need-node
    [[ -n ${CHROMIUM:-} ]] || ./run need chromium
    LCDQC=$LCDQC node "tests/browser/$1.js"
}
