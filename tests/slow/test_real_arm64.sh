#!/usr/bin/env bash
# Builds the program for a Raspberry Pi's Debian 13, which has libgpiod 2, and runs the tests of
# GPIO, I2C and SPI on that build under qemu-user.
source tests/support/harness.sh
source tests/support/debian.sh

[[ $(dpkg --print-architecture 2>/dev/null) == amd64 ]] || skip "this needs Debian on amd64"
./run need mmdebstrap debian-archive-keyring g++-aarch64-linux-gnu qemu-user

unpack_tree() {
    local tree=$ARM64_ROOT.partial link
    rm -rf "$tree" && mkdir -p "${tree%/*}"
    mmdebstrap --quiet --arch=arm64 --variant=extract --include="$packages" trixie "$tree" \
        "$(debian_mirror)"
    [[ -e $tree/lib ]] || ln -s usr/lib "$tree/lib"
    # An absolute link would lead out of the tree.
    find "$tree/usr/lib" -type l -lname '/*' | while read -r link; do
        ln -sfnr "$tree$(readlink "$link")" "$link"
    done
    mv "$tree" "$ARM64_ROOT"
}

packages=$(sed -n '/^BUILD_PACKAGES=(/,/)/p' run | grep -oE '\blib[a-z0-9.+-]+' | paste -sd,)
packages+=,libc6-dev,libstdc++-14-dev
ARM64_ROOT=${XDG_CACHE_HOME:-$HOME/.cache}/lcdqc/arm64-$(cksum <<<"$packages" | cut -d' ' -f1)
export ARM64_ROOT
[[ -d $ARM64_ROOT ]] || unpack_tree

build=${LCDQC_BUILD:-$PWD/build}/${ARM64_ROOT##*/}
cmake -S . -B "$build" -G Ninja --toolchain tests/kernel/arm64.cmake >"$OUT" 2>"$ERR" ||
    fail "cannot configure"
cmake --build "$build" --target lcdqc kernel_test_boards -- -k 0 --quiet >"$OUT" 2>"$ERR" ||
    fail "cannot build"

aarch64-linux-gnu-nm -D "$build/lcdqc" >"$OUT"
expect_out gpiod_chip_request_lines

on_arm64() {
    local libraries=$ARM64_ROOT/usr/lib/aarch64-linux-gnu
    qemu-aarch64 -L "$ARM64_ROOT" -E "LD_LIBRARY_PATH=$libraries:$libraries/blas:$libraries/lapack" "$@"
}

on_arm64 "$build/lcdqc" modules --json >"$OUT"
expect_json '.modules | length >= 5'
on_arm64 "$build/tests/kernel_test_boards"
