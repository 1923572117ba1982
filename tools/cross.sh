#!/bin/sh
# Runs a cargo command for another system. Its standard library is built from the source that the
# drivers need anyway, since Debian's Rust comes with none for Windows or macOS.
#
# Usage: tools/cross.sh TARGET COMMAND [ARGUMENT]...    (it builds in cargo's target folder, under cross/)
set -eu

target=$1
command=$2
shift 2

# The same two places that iigs-link looks in.
[ -d "$(rustc --print sysroot)/lib/rustlib/src/rust/library/std" ] || PATH=/usr/bin:$PATH

# Build scripts notice RUSTC_BOOTSTRAP, so sharing the host's folder would build its crates again.
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-target}/cross" RUSTC_BOOTSTRAP=1
exec cargo "$command" --locked -Zbuild-std --target "$target" "$@"
