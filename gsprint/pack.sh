#!/bin/sh
# Packs gsprint, the disk images and the docs into DIST/gsprint-VERSION-ARCH-SYSTEM.tar.gz, and
# prints that path.
#
# Usage: gsprint/pack.sh [GSPRINT [DIST [EXE]]]
#   GSPRINT  the built command (default: the release build in cargo's target folder)
#   DIST     the folder that has StyleWriter.po and StyleWriter.2mg (default: dist)
#   EXE      a gsprint.exe to pack in its place, into DIST/gsprint-VERSION-x86_64-windows.zip
set -eu

root=$(cd "$(dirname "$0")/.." && pwd)
gsprint=${1:-${CARGO_TARGET_DIR:-$root/target}/release/gsprint}
dist=${2:-$root/dist}
exe=${3:-}

fail() {
    echo "pack.sh: $*" >&2
    exit 1
}

[ -x "$gsprint" ] || fail "$gsprint is missing; build it with: cargo build --release -p gsprint"

version=$("$gsprint" --version)
system=$(uname -m)-$(uname -s | tr '[:upper:]' '[:lower:]')
[ -z "$exe" ] || system=x86_64-windows
name=gsprint-${version#* }-$system
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
package=$scratch/$name
mkdir -p "$package/outlines/src"

command=$package/gsprint${exe:+.exe}
cp "${exe:-$gsprint}" "$command"
# These keep their places, so that the README's links work.
for path in README.md CONTRIBUTING.md LICENSE docs outlines/src/licence.txt; do
    cp -R "$root/$path" "$package/$path"
done
cp "$root/outlines/src/licence.txt" "$package/LICENSE-outlines"
"$gsprint" disk "$package/StyleWriter.po" "$package/StyleWriter.2mg" "$package/StyleWriter.shk" >/dev/null
for image in StyleWriter.po StyleWriter.2mg; do
    cmp -s "$dist/$image" "$package/$image" ||
        fail "$dist/$image is missing or holds other drivers than $gsprint; run make first"
done

# A fixed order, owner, mode and date make the same files give the same archive.
chmod -R a=rX,u+w "$package"
chmod 755 "$command"
export TZ=UTC0
find "$package" -exec touch -t 200001010000 {} +
(cd "$scratch" && find "$name" -type f | LC_ALL=C sort >files)
if [ -n "$exe" ]; then
    archive=$dist/$name.zip
    (cd "$scratch" && zip -q -9 -X package.zip -@ <files)
    mv "$scratch/package.zip" "$archive"
else
    archive=$dist/$name.tar.gz
    case $(tar --version) in
    *GNU*) set -- --owner 0 --group 0 ;;
    *) set -- --uid 0 --gid 0 ;;
    esac
    # Without COPYFILE_DISABLE, macOS adds a ._ file for each one's attributes.
    (cd "$scratch" && COPYFILE_DISABLE=1 tar -cf package.tar --format ustar --numeric-owner "$@" -T files)
    gzip -9n <"$scratch/package.tar" >"$archive"
fi
echo "$archive"
