#!/bin/sh
# Packs gsprint and the disk images into DIST/gsprint-VERSION-SYSTEM.tar.gz, and prints that path.
#
# Usage: gsprint/pack.sh [GSPRINT [DIST]]
#   GSPRINT  the built command (default: the release build in cargo's target folder)
#   DIST     the folder that has StyleWriter.po and StyleWriter.2mg (default: dist)
set -eu

root=$(cd "$(dirname "$0")/.." && pwd)
gsprint=${1:-${CARGO_TARGET_DIR:-$root/target}/release/gsprint}
dist=${2:-$root/dist}

fail() {
    echo "pack.sh: $*" >&2
    exit 1
}

[ -x "$gsprint" ] || fail "$gsprint is missing; build it with: cargo build --release -p gsprint"

version=$("$gsprint" --version)
name=gsprint-${version#* }-$(uname -m)-$(uname -s | tr '[:upper:]' '[:lower:]')
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
package=$scratch/$name
mkdir "$package"

cp "$gsprint" "$package/gsprint"
cp "$root/docs/gsprint.md" "$root/docs/virtual-printer.md" "$package/"
[ ! -f "$root/LICENSE" ] || cp "$root/LICENSE" "$package/"
cp "$root/outlines/src/licence.txt" "$package/LICENSE-outlines"
"$gsprint" disk "$package/StyleWriter.po" "$package/StyleWriter.2mg" "$package/StyleWriter.shk" >/dev/null
for image in StyleWriter.po StyleWriter.2mg; do
    cmp -s "$dist/$image" "$package/$image" ||
        fail "$dist/$image is missing or holds other drivers than $gsprint; run make first"
done

# A fixed order, owner, mode and date make the same files give the same archive.
chmod 644 "$package"/*
chmod 755 "$package/gsprint"
TZ=UTC0 touch -t 200001010000 "$package"/*
(cd "$scratch" && export LC_ALL=C && tar --format ustar --owner 0 --group 0 --numeric-owner -cf package.tar "$name"/*)
gzip -9n <"$scratch/package.tar" >"$dist/$name.tar.gz"
echo "$dist/$name.tar.gz"
