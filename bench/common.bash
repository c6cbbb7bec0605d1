# shellcheck shell=bash
# Shared by the benchmark scripts, whose first argument is the corpus directory. They run in it,
# with the programs of the build directory that they were started from.
set -euo pipefail
export LC_ALL=C.UTF-8
built=$PWD
PATH="$built/bin:$built/bench:$PATH"
"$(dirname "${BASH_SOURCE[0]}")/make-corpus" "${1:?name the corpus directory}" >&2
cd "$1"

# A peer that needs longer than this many seconds is not timed.
PATIENCE=10

# milliseconds RUNS COMMAND: prints the median time of a command, given as one string. Any shell command
# in $before precedes each run. Output goes into a pipe, as GNU grep stops early when it goes to /dev/null.
milliseconds() {
    hyperfine --shell=none --ignore-failure --output=pipe --runs "$1" --export-json timing.json \
        ${before:+--prepare "sh -c '$before'"} "$2" >/dev/null 2>&1
    jq '.results[0].median * 1000' timing.json
}

median() {
    sort -g | awk '{ value[NR] = $1 } END { print (value[int((NR + 1) / 2)] + value[int(NR / 2) + 1]) / 2 }'
}

# in_turns ROUNDS COMMAND...: prints their median times on one line. They take turns, so that a drift
# in the machine's speed falls on all alike.
in_turns() {
    local round i samples=()
    for ((round = 0; round < $1; round++)); do
        for ((i = 2; i <= $#; i++)); do
            samples[i]+=$(milliseconds 1 "${!i}")$'\n'
        done
    done
    for i in "${!samples[@]}"; do
        printf %s "${samples[i]}" | median
    done | xargs
}

ratio() {
    awk -v a="$1" -v b="$2" 'BEGIN { if (a == "-" || b == "-") print "-"; else printf (a < b / 100 ? "%.3f\n" : "%.2f\n"), a / b }'
}

rounded() {
    awk -v a="$1" 'BEGIN { if (a == "-") print a; else printf (a < 10 ? "%.2f\n" : "%.0f\n"), a }'
}

# Prints a command's output in a form that any grep can agree on, or fails if it takes too long.
# Lines are sorted, as the peers list a tree in any order, and counts per member are added up.
digest() {
    local status=0
    eval "timeout $PATIENCE $1" >output.txt 2>errors.txt || status=$?
    [ "$status" -ne 124 ] || return 1
    if [ "$status" -gt 1 ]; then
        echo "status $status: $(cat errors.txt)"
    elif [[ $1 == *' -c'* ]]; then
        awk -F: '{ total += $NF } END { print total + 0 }' output.txt
    else
        LC_ALL=C sort output.txt | cksum
    fi
    rm output.txt # before the kernel spends time on writing it out
}

peak_mebibytes() {
    eval "/usr/bin/time -f %M -o memory.txt $1" 2>/dev/null | cat >/dev/null || true
    tail -n 1 memory.txt | awk '{ printf "%.0f\n", $1 / 1024 }'
}

table_row() {
    printf '| %s ' "$@"
    echo '|'
}

table_head() {
    table_row "$@"
    printf '|---%.0s' "$@"
    echo '|'
}
