#!/usr/bin/env bats
# The strategy for a set: --stats, --engine=strategy, --compare and kgrep-analyze -e.

load common

@test "every pattern's occurrences count, inside others and overlapping" {
    printf 'ushers\nhishe' >text
    same "$(stat_of '[.engine, .occurrences, .lines_selected]' -e he -e she -e hers -e his -e he text)" \
        '["strategy",6,2]'
    same "$(stat_of .occurrences -E 's?he|hers|his' text)" 6
    same "$(stat_of .occurrences -i -e HE -e he -e sHe text)" 4
}

@test "accesses are those of the generic algorithm, worked by hand" {
    # Four windows fail on their last byte. The next must be read whole.
    printf 'xxxxxxxxxxxxxxxxgrey' >text
    same "$(stat_of '[.bytes, .accesses, .occurrences]' --model=uniform -E 'gr[ae]y' text)" '[20,8,1]'
}

@test "one string has the same strategy however it is spelt" {
    seq 20000 | tr 1-3 abC >text
    figures='[.states, .accesses, .occurrences, .predicted_speed]'
    plain=$(stat_of "$figures" abba text)
    same "$(stat_of "$figures" -E 'ab{2}[a]' text)" "$plain"
    same "$(stat_of "$figures" -P -e abba -e '\x61bba' text)" "$plain"
    same "$(stat_of "$figures" -E '[aA][bB][cC]' text)" "$(stat_of "$figures" -i abc text)"
}

@test "the counts are those of one plain cursor, whatever the threads and the buffer" {
    seq 150000 >numbers
    long=$(seq 1000 1030 | tr -d '\n')
    printf '%s\n%s' "${long%0}" "$long" >>numbers
    set -- --model=uniform -K2 -e 121 -e 12121 -e 9090 -e "$long"
    expected=$(kgrep --compare=json "$@" numbers | jq -c '.[0] | [.accesses, .occurrences]')
    for tuning in -j1 '-j3 --buffer-size=3' '-j2 --buffer-size=30K'; do
        # shellcheck disable=SC2086
        same "$(stat_of '[.accesses, .occurrences]' $tuning "$@" numbers)" "$expected"
    done
    set -- -e 121 -e 12121
    slowly() { head -c 100 numbers && sleep 0.1 && tail -c +101 numbers; }
    same "$(slowly | stat_of '[.accesses, .occurrences]' "$@")" \
        "$(gzip <numbers | stat_of '[.accesses, .occurrences]' "$@")"
}

@test "the strategy selects what the default search does" {
    { seq 1500 | sed 's/7$/& Sis sis_ ſıs ÉTÉ été sister/' && seq -s ' sis ' 1500 && printf 'si'; } >text
    for patterns in '-e si -e sister -e is' '-i -e sis -e été' '-E s[a-z]s|.t.' '-P si|sis' '-iP sis?'; do
        for flags in -nob '-ow' '-x -c' '-v -B1 --color=always' '-o --max-line=200'; do
            set -f
            for tuning in --stats '--stats -j2 --buffer-size=7' --engine=strategy; do
                # shellcheck disable=SC2086
                diff <(kgrep $flags $patterns text) <(kgrep $tuning $flags $patterns text 2>report)
            done
        done
        # shellcheck disable=SC2086
        same "$(stat_of .engine $patterns text)" '"strategy"'
    done
}

@test "too many states shorten the window, and the report says so" {
    motif=ANNNNNNNNNNNNNNNNNNNNNNNNNNNNNT
    printf '>r\nCC%sCC\n' "${motif//N/G}" >text
    same "$(stat_of '[.order, .window_length < 31, .occurrences]' --sequences "$motif" text)" '[1,true,2]'
    run -0 kgrep --stats -c --sequences "$motif" text
    [[ $output == *'; the rest is verified'*'note         the whole patterns would need too many'* ]]
}

@test "--engine=strategy stays linear where long patterns nearly match everywhere" {
    long=$(head -c 5000 /dev/zero | tr '\0' a)
    { head -c 5000000 /dev/zero | tr '\0' a && echo c; } >text
    same "$(kgrep -c --engine=strategy -e "${long}b" -e "${long}c" text)" 1
}

@test "a search that is not counted says why" {
    echo text >text
    seq 65 >many
    says() {
        same "$(stat_of '[.accesses, (.note | contains("'"$1"'"))]' "${@:2}" text)" '[null,true]'
    }
    says 'at most 64 patterns' -f many
    says 'more than 128' -E '(ab|c){8}'
    says 'an anchor' -E '^a'
    says 'back-reference' -E '(a)\1'
    says 'without a limit' -E 'a+'
    says 'needs PCRE2' -P 'a(?=b)'
    says 'may be empty' -E 'a?'
    says 'only exact' --errors=1 text
    says '--and' a --and b
    run -0 kgrep --stats -E 'x+' text
    [[ $output == *$'not counted\n  note         the expression has a repeat without a limit'* ]]
    seq 64 >many
    same "$(stat_of '.accesses > 0' -f many text)" true
}

@test "motifs are counted on both strands, and no site lies in two records" {
    printf '>a\nGGACTTG\nAC\n>b\nTTCAAGTC\n>c\nGGAC\n' >text
    same "$(stat_of '[.engine, .bytes, .occurrences]' --sequences -e GACTY -e GAC text)" '["strategy",21,6]'
    for option in --stats --engine=strategy; do
        diff <(kgrep --sequences --bed -e GACTY -e GAC text) \
            <(kgrep --sequences --bed -e GACTY -e GAC "$option" --buffer-size=5 text 2>report)
    done
    same "$(kgrep --sequences --compare=json -e GACTY -e GAC text | jq -c '[.[].occurrences] | unique')" '[6]'
}

@test "a long sequence gives the counts of kgrep-analyze, on any number of threads" {
    { echo '>r' && seq 60000 | sed y/0123456789/ACGTTGCAAT/; } >text
    sed 1d text | tr -d '\n' >bare
    model=--model=A=0.3,C=0.2,G=0.2,T=0.3
    expected=$(kgrep-analyze measure "$model" --text=bare --algorithm=heuristic3 --accesses \
        --format=json -e GATTAC -e GTAATC | jq '.[0].accesses')
    for tuning in -j1 '-j3 --buffer-size=9K'; do
        # shellcheck disable=SC2086
        same "$(stat_of .accesses "$model" --sequences $tuning GATTAC text)" "$expected"
    done
}

@test "--compare runs the rivals for sets, and they agree" {
    seq 30000 | kgrep --compare=json -E '1[12]1|2121' >table
    same "$(jq -r '.[].algorithm' table)" heuristic{1,2,3} fastest aho-corasick set-horspool sbom
    same "$(jq -c '[.[].occurrences] | unique' table)" \
        "[$(($(seq 30000 | grep -oP '1(?=[12]1)' | wc -l) + $(seq 30000 | grep -oP '2(?=121)' | wc -l)))]"
}

@test "kgrep-analyze takes a set through -e" {
    # Whatever is read of one pattern's two letters, the other must be read too.
    run -0 kgrep-analyze speed --alphabet=ab --algorithm=aho-corasick,fastest -e ab -e ba
    [[ ${lines[1]} == 'ab|ba '*' *1.000 '*' *1.000' ]]
    echo 'she sells sea shells' >text
    run -0 kgrep-analyze trace --text=text -e sea -e shell
    [[ $output == *set-horspool*sbom*heuristic3* ]]
    run -0 kgrep-analyze draw --algorithm=heuristic1 -e ab -e bab
    [[ $output == digraph* ]]
    run kgrep-analyze speed --algorithm=kmp -e ab -e ba
    [[ $output == *'kmp: takes one string, not a set'* ]]
}
