#!/usr/bin/env bash
# Runs tests/kernel/guest.c on Debian's own kernel under QEMU. The kernel is unpacked, not installed.
source tests/support/harness.sh

[[ $(dpkg --print-architecture 2>/dev/null) == amd64 ]] || skip "this needs Debian on amd64"
./run need qemu-system-x86 busybox-static cpio kmod

DRIVERS=(virtio_pci 9pnet_virtio 9p bochs vivid i2c-stub ti-ads1015)
declare -A OPTIONS=(
    [drm.ko]='edid_firmware=panel.edid'
    [vivid.ko]='node_types=0x1 num_inputs=1 input_types=0'
    [i2c-stub.ko]='chip_addr=0x48'
)

kernel_package() {
    apt-cache depends linux-image-amd64 2>/dev/null | awk '/Depends: linux-image/ { print $2; exit }'
}

# unpack_kernel PACKAGE FOLDER: keeps the kernel, and the drivers in the order in which they load.
unpack_kernel() {
    local tree=$SCRATCH/kernel version=${1#linux-image-} kept=$2.partial file
    (cd "$SCRATCH" && apt-get -qq -o APT::Sandbox::User="$(id -un)" download "$1")
    dpkg-deb --fsys-tarfile "$SCRATCH"/linux-image*.deb |
        tar -x --one-top-level="$tree" --exclude={'*/net/wireless','*/net/ethernet','*/amd',sound}
    [[ -d $tree/lib ]] || ln -s usr/lib "$tree/lib"
    /sbin/depmod -b "$tree" "$version"
    rm -rf "$kept" && mkdir -p "$kept/modules"
    cp "$tree"/boot/vmlinuz-* "$kept/vmlinuz"
    /sbin/modprobe -C /dev/null -d "$tree" -S "$version" --show-depends -a "${DRIVERS[@]}" |
        awk '$1 == "insmod" && !seen[$2]++ { print $2 }' | while read -r file; do
        cp "$file" "$kept/modules"
        basename "$file" >>"$kept/order"
    done
    mv "$kept" "$2"
}

# An EDID whose one mode is the TFT's: 28.75 MHz, 480+46+4+44 by 800+15+1+16.
panel_edid() {
    local sum=0 byte bytes=(00 ff ff ff ff ff ff 00 30 64 00 00 00 00 00 00 01 20 01 03 80 06 09 78 02)
    while ((${#bytes[@]} < 38)); do bytes+=(00); done
    while ((${#bytes[@]} < 54)); do bytes+=(01); done
    bytes+=(3b 0b e0 5e 10 20 20 30 2e 04 f1 00 38 5e 00 00 00 18)
    while ((${#bytes[@]} < 127)); do bytes+=(00); done
    for byte in "${bytes[@]}"; do ((sum += 16#$byte)) || true; done
    printf '%b' "${bytes[@]/#/\\x}" "$(printf '\\x%02x' $((-sum & 255)))"
}

make_initramfs() {
    local root=$SCRATCH/initramfs module
    mkdir -p "$root"/{bin,proc,host,lib/firmware}
    cp /bin/busybox "$root/bin"
    install -m 755 tests/kernel/guest_init.sh "$root/init"
    cp -r "$kernel/modules" "$root"
    while read -r module; do
        echo "$module ${OPTIONS[${module%.xz}]:-}"
    done <"$kernel/order" >"$root/modules/order"
    panel_edid >"$root/lib/firmware/panel.edid"
    printf 'cd %q && TMPDIR=/dev/shm LCDQC=%q LCDQC_BUILD=%q %q %q' "$PWD" "$LCDQC" "$build" \
        "$build/tests/kernel/kernel_guest" "$SCRATCH" >"$root/job"
    (cd "$root" && find . | cpio --quiet -o -H newc) >"$SCRATCH/initramfs.cpio"
}

build=${LCDQC_BUILD:-$PWD/build}
[[ $(kernel_package) ]] || flock /etc/apt apt-get -qq update
package=$(kernel_package)
kernel=${XDG_CACHE_HOME:-$HOME/.cache}/lcdqc/$package-$(cksum <<<"${DRIVERS[*]}" | cut -d' ' -f1)
[[ -d $kernel ]] || unpack_kernel "$package" "$kernel"
make_initramfs

timeout 800 qemu-system-x86_64 -accel tcg -m 1024 -nodefaults -nic none -display none -no-reboot \
    -kernel "$kernel/vmlinuz" -initrd "$SCRATCH/initramfs.cpio" \
    -append 'console=ttyS0 quiet panic=-1 no_timer_check mitigations=off cryptomgr.notests' \
    -virtfs local,path=/,mount_tag=host,security_model=none,readonly=on,multidevs=remap \
    -device bochs-display \
    -chardev "socket,id=monitor,path=$SCRATCH/qmp,server=on,wait=off" -mon monitor,mode=control \
    -chardev "socket,id=to-monitor,path=$SCRATCH/qmp" \
    -serial "file:$OUT" -serial chardev:to-monitor </dev/null || fail "QEMU failed"
expect_out 'guest status: 0'
cat "$OUT"
