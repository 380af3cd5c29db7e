#!/usr/bin/env bash
# Proves the README's two commands, and then the package, each in a minimal Debian tree of this
# machine's release, where nothing is installed by accident. It takes the committed files alone.
set -euo pipefail
source tests/support/debian.sh

work=$(mktemp -d)
trap 'rm -rf --one-file-system "$work"' EXIT
chmod 755 "$work"
suite=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)

mmdebstrap --variant=minbase --quiet --include=ca-certificates "$suite" "$work/source" "$(debian_mirror)"
cp /etc/hosts "$work/source/etc"
cp -a "$work/source" "$work/package"

# inside TREE COMMAND: with mounts that end with the command.
inside() {
    # shellcheck disable=SC2016
    unshare --mount --pid --fork sh -ec 'mount -t proc proc "$1/proc"; mount --rbind /dev "$1/dev"
        exec chroot "$1" env -i HOME=/root PATH=/usr/sbin:/usr/bin:/sbin:/bin sh -ec "$2"' \
        sh "$work/$1" "$2" </dev/null
}

git clone --quiet . "$work/source/lcdqc"
inside source 'cd /lcdqc; ./run demo; ./run test; ./run package'

cp "$work"/source/lcdqc/build/lcdqc_*.deb "$work/package/tmp"
inside package 'apt-get -qq update
    DEBIAN_FRONTEND=noninteractive apt-get -qq install --no-install-recommends /tmp/lcdqc_*.deb >/dev/null
    getent passwd lcdqc
    useradd --create-home visitor
    cd /
    su visitor -c "lcdqc demo"'

inside source 'cmake --install /lcdqc/build >/dev/null
    rm -r /lcdqc
    useradd --create-home visitor
    su visitor -c "/usr/local/bin/lcdqc demo"'
echo "Both commands, the package and cmake --install work in a minimal Debian $suite."
