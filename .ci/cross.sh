#!/usr/bin/env bash
# What .ci/windows and .ci/arm share. They source it, with their own arguments.
# shellcheck source=.ci/shared.sh
source "$(dirname "${BASH_SOURCE[0]}")/shared.sh"

case "${1:-}" in
"") profile=debug flags=() ;;
--release) profile=release flags=(--release) ;;
*) fail "usage: $0 [--release]" ;;
esac
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target/cross}
need_packages rustc-web cargo-web rust-web-src python3

# Builds the program for a target, and sets `built` to its folder. Debian's compiler has the source of `std` but no
# build of it for other targets. A rustup toolchain on PATH is left alone.
build_for() {
    PATH=/usr/bin:$PATH RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 \
        /usr/bin/cargo build --locked --bin stadera --target "$1" -Zbuild-std "${flags[@]}"
    # shellcheck disable=SC2034
    built=$(realpath "$CARGO_TARGET_DIR/$1/$profile")
}
