#!/usr/bin/env bats
# kgrep-analyze against the figures in tests/reference.
load common

reference=$BATS_TEST_DIRNAME/../reference

# Prints the rows of a table that match an expression, each with our own speed as a fifth column.
# A third argument names the algorithm to run in place of the row's.
recompute() {
    grep -P "$2" "$reference/$1.tsv" >rows
    awk -F'\t' -v instead="${3-}" '
        { key = $1 FS $2; name = instead ? instead : $3 }
        key == last { list = list "," name; next }
        NR > 1 { print last FS list }
        { last = key; list = name }
        END { print last FS list }' rows >runs
    while IFS=$'\t' read -r source pattern algorithms; do
        if [[ $source == *=* ]]; then
            set -- speed --model="$source"
        else
            set -- measure --text="$KGREP_TEXTS/$source"
        fi
        kgrep-analyze "$@" --format=tsv --algorithm="$algorithms" "$pattern" | tail -n+2 | cut -f3
    done <runs | paste rows -
}

# Checks that there are so many rows, and that ours over theirs is in a range on each.
ratios_within() {
    awk -F'\t' -v count="$1" -v low="$2" -v high="$3" '
        !($5 / $4 >= low && $5 / $4 <= high) { print; wrong = 1 }
        END { print NR " rows"; exit wrong || NR != count }'
}

need_texts() {
    [ -e "${KGREP_TEXTS-}/bible.txt" ] || skip "KGREP_TEXTS does not name the paper's texts"
}

EIGHT='naive|mp|kmp|quicksearch|horspool|fjs|tvsbs|ebom'

@test "the nine classics, the 1-Heuristic and Fastest have the authors' asymptotic speeds" {
    recompute authors "^a=.*\t($EIGHT|hashq|heuristic1|fastest)\t" | ratios_within 382 0.99999 1.00001
}

@test "the 2- and 3-Heuristics are at least as fast as the authors'" {
    recompute authors '^a=.*\theuristic[23]\t' | ratios_within 70 0.99999 1.1
}

@test "the heuristics and Fastest have the asymptotic speeds of the definitions" {
    recompute definitions '^a=' | ratios_within 194 0.999999 1.000001
}

@test "refined reaches 97% of every optimum" {
    recompute definitions '^a=.*\tfastest\t' refined | ratios_within 47 0.97 1.000001
}

@test "refined is on average a tenth faster than the 3-Heuristic on 30 bases" {
    recompute definitions '^a=.*\t[acgt]{30}\theuristic3\t' refined >speeds
    ratios_within 2 1.08 2 <speeds
    awk -F'\t' '{ sum += $5 / $4 } END { exit sum / NR < 1.1 }' speeds
}

@test "the classics but HASHq have the authors' average speeds on the paper's texts" {
    need_texts
    recompute authors "\.txt\t.*\t($EIGHT)\t" | ratios_within 96 0.999 1.001
}

@test "the strategies have the average speeds of the definitions on the paper's texts" {
    need_texts
    recompute definitions '\.txt\t' | ratios_within 42 0.99 1.01
}
