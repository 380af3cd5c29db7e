#!/usr/bin/env bash
# The .deb and `cmake --install` each give a program that works away from the checkout.
source tests/support/harness.sh

./run need dpkg-dev file man-db
build=${LCDQC_BUILD:-$PWD/build}
(cd "$build" && cpack -B "$SCRATCH/packages" >"$OUT" 2>"$ERR") || fail "cpack failed"
deb=$(echo "$SCRATCH"/packages/lcdqc_*.deb)
dpkg-deb --field "$deb" Depends | grep -q libsqlite3 || fail "the libraries are not among its needs"
dpkg-deb --extract "$deb" "$SCRATCH/deb"
cmake --install "$build" --prefix "$SCRATCH/prefix" >"$OUT"

for root in "$SCRATCH/deb/usr" "$SCRATCH/prefix"; do
    for file in bin/lcdqc lib/systemd/system/lcdqc.service lib/udev/rules.d/70-lcdqc.rules \
        share/doc/lcdqc/examples/COG1602A.ini share/doc/lcdqc/docs/limits.md; do
        [[ -s $root/$file ]] || fail "$root lacks $file"
    done
    man --warnings -l "$root/share/man/man1/lcdqc.1.gz" >"$OUT" 2>"$ERR"
    [[ ! -s $ERR ]] || fail "the man page has faults"
    expect_out "--save-frames"
done

# As an ordinary user, in a folder of their own.
as_user=()
((EUID != 0)) || as_user=(setpriv --reuid nobody --regid nogroup --clear-groups)
chmod 755 "$SCRATCH"
mkdir -m 777 "$SCRATCH/home"
cd "$SCRATCH/home"
"${as_user[@]}" env -i HOME="$PWD" "$SCRATCH/deb/usr/bin/lcdqc" test --module COG1602A --serial S1 \
    --jig virtual --checklist ok >"$OUT" 2>"$ERR" || fail "the packaged program cannot test a unit"
[[ -s .local/share/lcdqc/station.db ]] || fail "it stored nothing"

# shellcheck source=/dev/null
source "$SCRATCH/deb/usr/share/bash-completion/completions/lcdqc"
# completes WORDS EXPECTED
completes() {
    read -ra COMP_WORDS <<<"$LCDQC $1"
    COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
    _lcdqc
    [[ ${COMPREPLY[*]} == "$2" ]] || fail "'$1' completes to '${COMPREPLY[*]}'"
}
completes "jud" judge
completes "test --save" --save-frames
completes "test --module WH" WH2004A-CFH-JT
