#!/usr/bin/env bash
# The crate's share of a clean default build, and the bytes that entries add to a program.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cargo new --quiet --vcs none "$work/user"
cd "$work/user"
echo "mip-formulary = { path = \"$checkout\" }" >>Cargo.toml
cargo fetch --quiet

# One job at a time, so that the times add up.
milliseconds() {
    local start=$(date +%s%N)
    cargo build --quiet --jobs 1 "$@"
    echo $((($(date +%s%N) - start) / 1000000))
}
for profile in dev release; do
    all=$(milliseconds --profile $profile)
    cargo clean --quiet --profile $profile --package mip-formulary
    own=$(milliseconds --profile $profile)
    echo "$profile: $own ms of $all ms, $((100 * own / all))%"
done

bytes() {
    echo "use mip_formulary::catalog::*; fn main() { println!(\"{}\", std::hint::black_box($1).len()); }" >src/main.rs
    cargo build --quiet --release
    size target/release/user | awk 'NR == 2 { print $1 + $2 }'
}
base=$(bytes '[&sos2_gray::N2]')
for entry in sos2_gray::N16 union_jack::GRID_8X8 union_jack::GRID_32X32; do
    echo "$entry: $(($(bytes "[&sos2_gray::N2, &$entry]") - base)) bytes"
done
echo "every entry: $(($(bytes 'entries()') - base)) bytes"
