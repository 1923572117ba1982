#!/bin/sh
# Installs whatever the build needs and is missing, and says so.
#
# Usage: tools/setup.sh [PACKAGE:COMMAND]...    (more of Debian's packages, each with a command or a path that it provides)
set -eu

# Debian keeps MAME here.
PATH=$PATH:/usr/games

has() {
    command -v "$1" >/dev/null 2>&1
}

# Homebrew's names for Debian's packages.
brew_names() {
    for package; do
        case $package in
        poppler-utils) echo poppler ;;
        gcc-mingw-w64-*) echo mingw-w64 ;;
        wine) echo wine-stable ;;
        rustc-web) echo rust ;;
        # Those above include these.
        wine64 | cargo-web | rust-web-src) ;;
        *) echo "$package" ;;
        esac
    done
}

install_packages() {
    echo "== Installing $*"
    if has apt-get; then
        sudo=
        [ "$(id -u)" = 0 ] || sudo=sudo
        $sudo apt-get update -qq
        $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
    elif has brew; then
        brew_names "$@" | xargs brew install
    else
        echo "setup.sh: there is no apt-get or brew here; please install: $*" >&2
        exit 1
    fi
}

# The same two places that iigs-link looks in.
has_library_source() {
    for rustc in rustc /usr/bin/rustc; do
        has $rustc && [ -d "$($rustc --print sysroot)/lib/rustlib/src/rust/library/core" ] && return
    done
    return 1
}

# Without a network, rustup waits instead of failing.
add_library_source() {
    echo "== Fetching the Rust library's source with rustup"
    if has timeout; then
        timeout 45 rustup component add rust-src
    else
        rustup component add rust-src
    fi
}

missing=
for wanted in cc65:ca65 gcc:cc "$@"; do
    case ${wanted#*:} in
    # Such paths are Debian's.
    /*) [ -e "${wanted#*:}" ] || ! has apt-get ;;
    *) has "${wanted#*:}" ;;
    esac || missing="$missing ${wanted%:*}"
done
if ! has_library_source && ! { has rustup && add_library_source; }; then
    missing="$missing rustc-web cargo-web rust-web-src"
fi
# shellcheck disable=SC2086 # a list of words
[ -z "$missing" ] || install_packages $missing
