# shellcheck shell=bash
# For suites that unpack a Debian tree of their own.

configured_mirror() {
    # shellcheck disable=SC2016 # apt's own placeholder
    apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n 1p
}

# The one that this machine's apt uses.
debian_mirror() {
    [[ $(configured_mirror) ]] || flock /etc/apt apt-get -qq update >&2
    configured_mirror
}
