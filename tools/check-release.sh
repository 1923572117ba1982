#!/bin/sh
# Fails if cargo-semver-checks finds a change that breaks programs written against a release.
#
# Usage: tools/check-release.sh COMMIT
set -eu
cd "$(dirname "$0")/.."

commit=$(git rev-parse --verify "$1^{commit}")
mkdir -p "${CARGO_TARGET_DIR:-target}"
target=$(cd "${CARGO_TARGET_DIR:-target}" && pwd)
work=$target/check-release

PATH=$target/tools/bin:$PATH
if ! command -v cargo-semver-checks >/dev/null; then
    echo "== Building cargo-semver-checks in $target/tools, which takes a long time"
    CARGO_PROFILE_DEV_DEBUG=false cargo install --quiet --locked --debug --root "$target/tools" cargo-semver-checks@0.51.0
fi

# Left to itself, cargo-semver-checks builds every package's dependencies apart, which is slow.
# Usage: describe WORKSPACE FOLDER
describe() {
    rm -rf "$2/doc"
    RUSTC_BOOTSTRAP=1 \
        RUSTDOCFLAGS="-Zunstable-options --output-format json --document-private-items --document-hidden-items --cap-lints allow" \
        cargo doc --quiet --locked --workspace --lib --no-deps --manifest-path "$1/Cargo.toml" --target-dir "$2"
}

echo "== Comparing the public names with $1's"
released=$work/$commit
mkdir -p "$released"
git archive "$commit" | tar -xf - -C "$released"
describe "$released" "$released/target"
describe . "$work/current"

cargo check --quiet --manifest-path tools/moved-names/Cargo.toml --target-dir "$work/current"
sed -n 's/^use \(.*\);/  struct \1, previously/p' tools/moved-names/src/lib.rs >"$work/moved"

broken=
for old in "$released"/target/doc/*.json; do
    library=$(basename "$old" .json)
    case $library in
    iigs_tests) echo "== SKIPPED: $library, which is only for the project's own tests" && continue ;;
    background) echo "== SKIPPED: $library, whose exports are only for its own assembly" && continue ;;
    esac
    # The release type is given, since a new major version would excuse anything.
    cargo-semver-checks semver-checks --color never --release-type minor --baseline-rustdoc "$old" \
        --current-rustdoc "$work/current/doc/$library.json" >"$work/log" 2>&1 && continue
    # With no findings, it has failed for another reason, such as a library that is gone.
    if sed -n '/^--- failure/,/^--- warning/p' "$work/log" | grep '^  [^ ]' >"$work/findings" &&
        ! grep -qvFf "$work/moved" "$work/findings"; then
        continue
    fi
    grep -vFf "$work/moved" "$work/log"
    broken="$broken $library"
done
if [ -n "$broken" ]; then
    echo "check-release.sh: programs written against $1 can break on:$broken" >&2
    exit 1
fi
echo "Nothing that cargo-semver-checks looks for has broken since $1."
