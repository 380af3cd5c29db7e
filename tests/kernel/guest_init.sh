#!/bin/busybox sh
# shellcheck shell=dash
# The virtual machine's first process: loads the drivers, and runs /job within the host's files.
/bin/busybox --install -s /bin
mount -t proc proc /proc
while read -r module options; do
    # shellcheck disable=SC2086 # each option is a word of its own
    insmod "/modules/$module" $options
done </modules/order

mount -t 9p -o trans=virtio,ro,cache=loose,msize=262144 host /host
mount -t devtmpfs dev /host/dev
mount -t sysfs sys /host/sys
mount -t proc proc /host/proc
mkdir /host/dev/shm
for adapter in /host/sys/bus/i2c/devices/i2c-*; do
    grep -q stub "$adapter/name" && echo ads1015 0x48 >"$adapter/new_device"
done

chroot /host /bin/sh -c "$(cat /job)"
echo "guest status: $?"
poweroff -f
