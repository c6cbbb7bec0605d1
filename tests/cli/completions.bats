#!/usr/bin/env bats
# Each shell is given a line, a Tab and Enter, and runs a stand-in that prints its arguments.
load common

completions=${KGREP_BUILD_DIR:-$BATS_TEST_DIRNAME/../..}/completions

# What is typed, and the arguments after completion.
cases=(
    'kgrep --max-dec' '--max-decoder-memory'
    'kgrep x --no-group' 'x --no-group-separator'
    'kgrep --engine=st' '--engine=strategy'
    'kgrep --strategy re' '--strategy refined'
    'kgrep -d rec' '-d recurse'
    'kgrep --colour=al' '--colour=always'
    'kgrep --stats=j' '--stats=json'
    'kgrep --sample=a' '--sample=all'
    'kgrep --encoding=UTF-32L' '--encoding=UTF-32LE'
    'kgrep -f hay' '-f haystack'
    'kgrep --exclude-from=hay' '--exclude-from=haystack'
    'kgrep -m hay' '-m hay'
    'kgrep x --color hay' 'x --color haystack'
    'kg --no-conf' '--no-config'
    'kg -t rus' '-t rust'
    'kg --type-add hay' '--type-add hay'
    'kg --sort=m' '--sort=modified'
    'kgrep-analyze me' 'measure'
    'kgrep-analyze speed --hor' 'speed --horizon'
    'kgrep-analyze speed --format=la' 'speed --format=latex'
    'kgrep-analyze draw --algorithm=hors' 'draw --algorithm=horspool'
    'kgrep-analyze measure --text=hay' 'measure --text=haystack'
)

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    export HOME=$PWD TERM=vt100
    unset "${!XDG_@}"
    touch haystack
    mkdir bin
    # shellcheck disable=SC2016 # the stand-in expands it
    printf '#!/bin/sh\necho "$*" >>typed\n' >bin/kgrep
    chmod +x bin/kgrep
    cp bin/kgrep bin/kgrep-analyze
    cp bin/kgrep bin/kg
    PATH=$PWD/bin:$PATH
}

# Starts an interactive shell on a terminal, and types a command and then every case.
type_into() {
    {
        echo "$2"
        for ((i = 0; i < ${#cases[@]}; i += 2)); do
            printf '%s\t\n' "${cases[i]}"
        done
        echo exit
    } | timeout 60 script --quiet --command "$1" /dev/null >screen
}

completed_as_expected() {
    for ((i = 1; i < ${#cases[@]}; i += 2)); do
        echo "${cases[i]}"
    done | diff - <(sed 's/=$//' typed)
}

@test "bash completes options, values and files" {
    type_into 'bash --norc -i' ". '$completions/kg'; . '$completions/kgrep'; . '$completions/kgrep-analyze'"
    completed_as_expected
}

@test "zsh completes options, values and files" {
    needs zsh
    type_into 'zsh -f -i' "fpath=('$completions' \$fpath); autoload compinit; compinit -u -D"
    completed_as_expected
}

# fish can be asked what Tab would offer.
@test "fish completes options, values and files" {
    needs fish
    local typed=()
    for ((i = 0; i < ${#cases[@]}; i += 2)); do
        typed+=("${cases[i]}")
    done
    # shellcheck disable=SC2016 # fish expands them
    fish --no-config -c '
        set fish_complete_path $argv[1]
        for line in $argv[2..]
            set words (string split " " -- $line)
            set offers (complete --do-complete $line | string split -f1 \t) $words[-1]
            $words[1..-2] $offers[1]
        end' "$completions" "${typed[@]}"
    completed_as_expected
}
