#!/usr/bin/env bats
# --sequences --headers.

load common
load sequences

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    printf '>r1 first one\nACGT\nAC\n>r10 Second\nrrr\n>x r1\n\n>\nEEEE' >g.fa
}

headers() {
    kgrep --sequences --headers "$@" g.fa | grep '^>'
}

@test "a header is matched as a line, without its first sign" {
    same "$(kgrep --sequences --headers first g.fa)" '>r1 first one' ACGT AC
    same "$(headers r1)" '>r1 first one' '>r10 Second' '>x r1'
    same "$(headers -w r1)" '>r1 first one' '>x r1'
    same "$(headers -x 'x r1')" '>x r1'
    same "$(headers -E '^r[0-9]+ [A-Z]')" '>r10 Second'
    same "$(headers -P '(?<=r)1$')" '>x r1'
    same "$(headers -i SECOND)" '>r10 Second'
    same "$(headers --errors=1 Secund)" '>r10 Second'
    same "$(headers -v r)" '>'
    same "$(headers r1 --and=e --not=S)" '>r1 first one'
    same "$(kg --sequences --headers -c 's\w+d' g.fa)" 1
    run -1 kgrep --sequences --headers -e ACGT -e rrr g.fa
    same "$output" ''
}

@test "a blank line in a list is no name, and one that keeps its sign gets a warning" {
    printf '\nr10\n\n' >names
    same "$(headers -f names)" '>r10 Second'
    same "$(headers -f names -e '' | wc -l)" 4
    run -1 kgrep --sequences --headers '>r1' g.fa
    same "$output" "kgrep: warning: '>r1' starts with a header's sign, but --headers searches what follows that"
}

@test "matches in a header are coloured, counted and listed, wherever it is cut" {
    for size in 1 7 256K; do
        search() { kgrep --sequences --headers --buffer-size=$size "$@" -e one -e r1 g.fa; }
        same "$(search --count-matches)" 4
        same "$(search -m1 --color=always | head -n 1)" $'>\e[01;31m\e[Kr1\e[m\e[K first \e[01;31m\e[Kone\e[m\e[K'
        same "$(search --json | jq -c 'select(.type == "match").data | [.record.name.text, .submatches[].start, .record.sites]')" \
            '["r1",1,10,[]]' '["r10",1,[]]' '["x",3,[]]'
    done
}

@test "a header that cannot be searched is an error, and the others are searched" {
    printf '>%0200d\nA\n>b\nA\n' 0 >long.fa
    run -2 --separate-stderr kgrep --sequences --headers --max-line=100 -vc x long.fa
    same "$output" 1
    # shellcheck disable=SC2154
    same "$stderr" 'kgrep: long.fa: line 1: the header was not searched: it is too long to hold; raise --max-line'
}

@test "options for sites are refused with --headers, and the new ones need --sequences" {
    for option in --bed --strand=forward --circular; do
        fails_with "${option%=*} cannot be used with --headers" --headers $option r1 g.fa
    done
    fails_with 'add --headers' -w ACGT g.fa
    fails_with 'cannot be used with --paired or --headers' --headers --compare r1 g.fa
    fails_with "at position" --headers -P 'a(' g.fa
    for option in --headers --paired --circular; do
        run -2 kgrep $option r1 g.fa
        same "$output" "kgrep: $option needs --sequences"
    done
}
