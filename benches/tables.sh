#!/usr/bin/env bash
# The time and the memory of `formulary`, at 100,000 points and at 1,000,000. Needs GNU time.
# Usage: benches/tables.sh [eval|model|plot]
set -euo pipefail
cd "$(dirname "$0")/.."
cargo build --quiet --release --features cli
formulary="${CARGO_TARGET_DIR:-target}/release/formulary"
command=${1:-eval}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# A table of a shape, with this many lines of 1000 points.
table() {
    awk -v shape="$1" -v lines="$2" 'BEGIN {
        srand(0); OFS = ","; OFMT = CONVFMT = "%.6f"
        if (shape == "matrix") { printf "x"; for (j = 0; j < 1000; j++) printf ",%d", j; print "" }
        else if (shape != "blocks") print (shape == "curve" ? "x,z" : "x,y,z")
        for (i = 0; i < lines; i++) {
            if (shape == "blocks") print "speed = " i
            if (shape == "matrix") printf "%d", i
            for (j = 0; j < 1000; j++) {
                z = 2 + sin(i / 9) * cos(j / 7)
                if (shape == "matrix") printf ",%.6f", z
                else if (shape == "curve") print 1000 * i + j, z
                else if (shape == "blocks") print j + rand() / 2, z
                else print i + (shape == "scattered") * rand(), j + (shape != "grid") * rand() / 2, z
            }
            if (shape == "matrix") print ""
        }
    }' >"$work/table.csv"
}

# The least CPU seconds and peak kilobytes of five samples, each of this many runs.
measure() {
    local runs=$1
    shift
    for _ in {1..5}; do
        /usr/bin/time -f '%U %S %M' -o "$work/usage" \
            bash -ec 'for _ in $(seq "$0"); do "$@"; done' "$runs" "$formulary" "$@" &>/dev/null
        cat "$work/usage"
    done | awk -v runs="$runs" '
        NR == 1 || $1 + $2 < time { time = $1 + $2 }
        NR == 1 || $3 < memory { memory = $3 }
        END { print time / runs, memory }'
}

echo '| table | 100,000 points | 1,000,000 points | time | memory |'
echo '|---|--:|--:|--:|--:|'
for shape in curve grid matrix lines blocks scattered; do
    case $command in
    eval) flags=(--at "$([ $shape = curve ] && echo 50 || echo 50,50)") ;;
    *) flags=(-o -) ;;
    esac
    for lines in 100 1000; do
        table $shape $lines
        measure $((1000 / lines)) "$command" "$work/table.csv" "${flags[@]}"
    done | xargs | awk -v shape=$shape '{
        printf "| %s | %d ms, %d MB | %d ms, %d MB | %.1f× | %.1f× |\n",
            shape, 1000 * $1, $2 / 1024, 1000 * $3, $4 / 1024, $3 / $1, $4 / $2
    }'
done
