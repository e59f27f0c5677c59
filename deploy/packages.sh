# shellcheck shell=bash
# Installs missing Debian or Ubuntu packages. The scripts that build, test and lint source this.

# The C library of msgpack is libmsgpack-dev in Debian 12 and libmsgpack-c-dev in later releases.
# shellcheck disable=SC2034 # The scripts that source this file use it.
BUILD_PACKAGES=(gcc libc6-dev make cmake "pkg-config|pkgconf" libuv1-dev libsodium-dev
    libjansson-dev zlib1g-dev libarchive-dev libexpat1-dev libutf8proc-dev
    "libmsgpack-c-dev|libmsgpack-dev"
    python3 python3-cloudpickle) # These two only run programs in Python.

as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Both take a package name, or alternatives joined by "|" with the preferred one first.
is_installed() {
    local name
    for name in ${1//|/ }; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$name" 2>/dev/null) == installed* ]] && return
    done
    return 1
}

first_available() {
    local name
    for name in ${1//|/ }; do
        [[ $(apt-cache show "$name" 2>/dev/null) == *Version:* ]] && break
    done
    echo "$name"
}

install_missing() {
    if ! command -v apt-get >/dev/null; then
        echo "There is no apt-get here. Going on as if these were installed: $*" >&2
        return
    fi
    local package missing=() chosen=()
    for package in "$@"; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0

    echo "Installing ${missing[*]}" >&2
    {
        flock 9 # Two scripts may run at once, and apt does not wait for its own locks.
        as_root apt-get -qq update
        for package in "${missing[@]}"; do
            chosen+=("$(first_available "$package")")
        done
        as_root env DEBIAN_FRONTEND=noninteractive \
            apt-get -qq -y --no-install-recommends install "${chosen[@]}"
    } >&2 </dev/null 9</var/lib/apt
}
