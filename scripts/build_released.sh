#!/bin/sh
# Builds the released paradd from this repository's history, as DIR/bin/paradd.
#
#     scripts/build_released.sh DIR [--debug]
set -eu

released=036029c
checkout=$(cd "$(dirname "$0")/.." && pwd)
root=$1
shift

# The checkout's target folder holds the same dependencies. The next `cargo build` there restores today's program.
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$checkout/target}"
revision=$(git -C "$checkout" rev-parse "$released")

# Cargo files both versions of paradd under one name, and would give each the other's generated protocol code.
case " $* " in
    *" --debug "*) profile=dev ;;
    *) profile=release ;;
esac
forget_paradd() {
    cargo clean --quiet --manifest-path "$checkout/Cargo.toml" --package paradd --profile "$profile"
}
forget_paradd
trap forget_paradd EXIT
cargo install --locked --quiet --root "$root" --git "file://$checkout" --rev "$revision" "$@" paradd
