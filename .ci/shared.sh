#!/usr/bin/env bash
# Sourced by the scripts in this folder. It goes to the project's root.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
export CARGO_TERM_PROGRESS_WHEN=never DEBIAN_FRONTEND=noninteractive

# What is slow to make is kept here between runs: Debian trees, and the release binaries of .ci/build-time.
cache=$(realpath -m "${PLATFORMS_CACHE:-target/platforms}")

step() { printf '\n== %s (at %d s)\n' "$1" "$SECONDS"; }
fail() { echo "FAILED: $*" >&2 && exit 1; }
as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo -E "$@"; fi; }
need_root() { [ "$(id -u)" = 0 ] || fail "$0 makes namespaces and Debian trees, so it must run as root"; }

# Installs those of these Debian packages that are missing.
need_packages() {
    dpkg -s "$@" >/dev/null 2>&1 && return
    as_root apt-get update -qq
    as_root apt-get install -qq -y --no-install-recommends "$@" >/dev/null
}

# Installs actionlint and cargo-deny into target/linters/bin.
need_linters() {
    [ -x target/linters/bin/cargo-deny ] ||
        micromamba create -q -y -p "$PWD/target/linters" -c conda-forge actionlint=1.7 cargo-deny=0.19
}

# Runs a command until it succeeds, for a minute at most.
eventually() {
    local deadline=$((SECONDS + 60))
    until "$@"; do
        [ "$SECONDS" -lt "$deadline" ] || fail "waited in vain for: $*"
        sleep 0.2
    done
}

# Makes $cache/NAME, unless it is there: a minimal Debian 12, with the packages that follow the name.
debian_tree() {
    local tree=$cache/$1
    [ ! -d "$tree" ] || return 0
    mkdir -p "$cache"
    rm -rf --one-file-system "$tree.part"
    if [ "$1" = base ]; then
        need_packages debootstrap
        unshare --mount debootstrap --variant=minbase bookworm "$tree.part" >/dev/null
    else
        debian_tree base
        cp -a "$cache/base" "$tree.part"
        # No package may start its service while it is installed.
        install /dev/stdin "$tree.part/usr/sbin/policy-rc.d" <<<$'#!/bin/sh\nexit 101'
        # shellcheck disable=SC2016
        unshare --mount --pid --fork --root "$tree.part" --mount-proc \
            sh -c 'apt-get update -qq && apt-get install -qq -y --no-install-recommends "$@" && apt-get clean' - \
            "${@:2}" >"$cache/$1.log" 2>&1 || fail "the packages were not installed; see $cache/$1.log"
        rm "$tree.part/usr/sbin/policy-rc.d"
    fi
    mv "$tree.part" "$tree"
}
