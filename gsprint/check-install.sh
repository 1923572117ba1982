#!/bin/sh
# Installs gsprint outside the checkout, from the release package and with `cargo install`,
# and makes each copy do its job.
#
# Usage: gsprint/check-install.sh [PACKAGE]     (default: the newest dist/gsprint-*.tar.gz)
#
# $REUSE_BUILD can name a target folder, whose debug build then saves most of the time.
set -eu

root=$(cd "$(dirname "$0")/.." && pwd)

fail() {
    echo "check-install.sh: $*" >&2
    exit 1
}

package=${1:-$(ls -t "$root"/dist/gsprint-*.tar.gz 2>/dev/null | head -n 1)}
[ -f "$package" ] || fail "there is no package; run make dist first"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/package"
tar -xzf "$package" -C "$scratch/package" --strip-components 1
cd "$scratch"

# Turns the distribution disk into one that passes for a system volume with no drivers, by
# renaming the folder System/Drivers to GS.OS. To make room it grows from 1,600 blocks to 4,096,
# which its one block of bitmap can still describe.
make_system_volume() {
    cp "$scratch/package/StyleWriter.po" "$1"
    perl -0777 -pi -e 's/\327DRIVERS/\325GS.OS\0\0/' "$1"
    block_count_at=1065
    new_bits_at=$((6 * 512 + 1600 / 8))
    printf '\0\20' | dd of="$1" bs=1 seek=$block_count_at conv=notrunc 2>/dev/null
    head -c $((2496 / 8)) /dev/zero | LC_ALL=C tr '\0' '\377' |
        dd of="$1" bs=1 seek=$new_bits_at conv=notrunc 2>/dev/null
    head -c $((2496 * 512)) /dev/zero >>"$1"
}

# A page with one row of 64 black dots.
write_print_job() {
    printf '\377\377\377IAnuR\0\0\0\0\77\0\0\0\0G\1\0\310\0\14' >"$1"
}

exercise() (
    cd "$(mktemp -d "$scratch/work.XXXXXX")"
    "$1" disk StyleWriter.po
    make_system_volume system.po
    "$1" install system.po --all --select 2>/dev/null | grep '^Added .*/StyleWriter.RS$'
    "$1" install system.po 2>/dev/null | grep 'StyleWriter.RS is up to date'
    write_print_job job.bin
    "$1" decode job.bin -o job.pdf
    [ "$(head -c 4 job.pdf)" = %PDF ] || fail "$1 wrote no PDF"
)

cargo_install() {
    env -u GSPRINT_DRIVERS CARGO_TARGET_DIR="${REUSE_BUILD:-$scratch/target}" \
        cargo install ${REUSE_BUILD:+--debug} --locked --path "$root/gsprint" --root "$scratch/cargo"
}

# A folder of links to every command on the PATH except cc65's.
path_without_cc65() (
    mkdir "$scratch/bin"
    IFS=:
    for folder in $PATH; do
        ln -s "$folder"/* "$scratch/bin" 2>/dev/null || true
    done
    rm -f "$scratch/bin/ca65" "$scratch/bin/ld65"
    echo "$scratch/bin"
)

echo "== From $package"
links=$(perl -ne 'print "$1\n" while /(?:\]\(|src=")([^#:)"]+)[#)"]/g' package/README.md)
[ -n "$links" ] || fail "the package has no README with links"
for link in $links; do
    [ -e "package/$link" ] || fail "the README links to $link, which is not in the package"
done
exercise "$scratch/package/gsprint"

echo "== With cargo install, when cc65 is missing"
if (PATH=$(path_without_cc65) && cargo_install) >log 2>&1; then
    fail "it was built without cc65"
fi
grep 'install cc65' log || fail "cc65 was not named:
$(tail -n 20 log)"

echo "== With cargo install"
cargo_install >log 2>&1 || fail "cargo install failed:
$(tail -n 20 log)"
exercise "$scratch/cargo/bin/gsprint"

echo "Both ways of installing work."
