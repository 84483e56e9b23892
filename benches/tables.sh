#!/usr/bin/env bash
# The time and the memory of `formulary`, at 100×100 points and at ten times as many. Needs GNU time.
set -euo pipefail
cd "$(dirname "$0")/.."
cargo build --quiet --release --features cli
formulary="${CARGO_TARGET_DIR:-target}/release/formulary"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The mean time of ten runs, and the peak memory.
measure() {
    local start=$(date +%s%N)
    for _ in {1..10}; do /usr/bin/time -f %M -o "$work/memory" "$formulary" "$@" &>/dev/null; done
    printf ' %d ms, %d MB |' $((($(date +%s%N) - start) / 10000000)) $(($(<"$work/memory") / 1024))
}

echo '| table | points | eval | model | plot |'
echo '|---|--:|--:|--:|--:|'
for shape in grid scattered; do
    for side in 100 316; do
        awk -v side=$side -v shape=$shape 'BEGIN {
            srand(0); jitter = shape == "scattered"; print "x,y,z"
            for (i = 0; i < side; i++) for (j = 0; j < side; j++)
                print i + jitter * rand() "," j + jitter * rand() "," sin(i / 9) * cos(j / 7)
        }' >"$work/table.csv"
        printf '| %s | %d |' $shape $((side * side))
        measure eval "$work/table.csv" --at 50,50
        measure model "$work/table.csv"
        measure plot "$work/table.csv" -o -
        echo
    done
done
