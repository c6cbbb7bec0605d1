#!/usr/bin/env bats
# --stats and --compare.

load common

@test "accesses are those of the generic algorithm, worked by hand" {
    # Each window of the first eight bytes fails on its last byte; the next takes four reads.
    printf 'xxxxxxxxabcd' >text
    [ "$(stat_of '[.bytes, .accesses, .occurrences, .speed, .engine]' -K1 --model=uniform abcd text)" = \
        '[12,6,1,2,"strategy"]' ]
}

@test "occurrences overlap, and cover the whole text even with -m and -q" {
    printf 'aaaa\naaa\n' >text
    for flags in -c -m1 -q --engine=auto --engine=pcre2; do
        [ "$(stat_of .occurrences "$flags" aa text)" = 5 ]
    done
}

@test "the figures depend on neither buffer size nor threads, from a file or a pipe" {
    seq 120000 >numbers
    figures='del(.seconds, .bytes_per_second, .files)'
    from_file=$(stat_of "$figures" 1011 numbers)
    from_pipe=$(seq 120000 | stat_of "$figures" 1011)
    [ "$(jq .occurrences <<<"$from_file")" = "$(seq 120000 | grep -oP '1(?=011)' | wc -l)" ]
    for tuning in '-j1 --buffer-size=61' '-j4 --buffer-size=5000'; do
        # shellcheck disable=SC2086
        [ "$(stat_of "$figures" $tuning 1011 numbers)" = "$from_file" ]
        # shellcheck disable=SC2086
        [ "$(seq 120000 | stat_of "$figures" $tuning 1011)" = "$from_pipe" ]
    done
}

@test "the counts are those of one plain cursor, from a file, a slow pipe or an archive" {
    seq 150000 >numbers
    tar -czf numbers.tgz numbers
    model=--model=uniform
    expected=$(kgrep --compare=json -K3 "$model" 12121 numbers | jq -c '.[0] | [.accesses, .occurrences]')
    for tuning in -j1 '-j3 --buffer-size=3' '-j2 --buffer-size=30K'; do
        for file in numbers numbers.tgz; do
            # shellcheck disable=SC2086
            [ "$(stat_of '[.accesses, .occurrences]' "$model" $tuning 12121 $file)" = "$expected" ]
        done
    done
    slowly() { head -c 100 numbers && sleep 0.1 && tail -c +101 numbers; }
    [ "$(slowly | stat_of .accesses 12121)" = "$(stat_of .accesses 12121 numbers.tgz)" ]
}

@test "the strategy's occurrences select the lines that the default search does" {
    { printf '\xef\xbb\xbf' && seq 3000 | sed 's/7$/& Sis sis_ ſıs/' && seq -s ' sis ' 3000; } >text
    for flags in -n -ob '-c -w' '-iob' '-x -c' '-v -B2 --color=always' '-o --max-line=200' -m3; do
        for tuning in -j1 '-j2 --buffer-size=7' '--engine=auto --buffer-size=100'; do
            # shellcheck disable=SC2086
            diff <(kgrep $flags sis text) <(kgrep --stats $flags $tuning sis text 2>/dev/null)
        done
    done
}

@test "the order is 3 unless that takes too long to build, and then the report says so" {
    echo text >text
    [ "$(stat_of '[.order, .note]' 'And the LORD spake unto Moses,' text)" = '[3,null]' ]
    long=$(seq -s '' 100 120)
    [ "$(stat_of '[.order, .window_length]' "$long" text)" = '[2,63]' ]
    run -1 kgrep --stats "$long" text
    [[ $output == *'note         order 3 would take over a quarter of a second'* ]]
}

@test "every search reports its files and lines, and =total prints only the sum" {
    printf 'one\ntwo\nnone\n' | tee a >b
    printf 'one\0' >binary
    for syntax in -F -E; do
        [ "$(stat_of '[.files_searched, .files_skipped, .lines_selected, .bytes_per_second > 0]' \
            "$syntax" -Is one a b binary missing)" = '[2,2,4,true]' ]
    done
    run -0 bash -c 'kgrep --stats=total one a b >/dev/null'
    [ "${lines[0]}" = 'total of 2 files' ]
    [[ $output == *'4 selected'*'2 searched, 0 skipped' ]]
    run -0 kgrep --stats=t -q one a
    [ "${lines[0]}" = a ]
}

@test "--compare shows orders 1 to 3, and names each strategy that it leaves out" {
    seq 1000 >text
    kgrep --compare=json 'And the LORD spake unto Moses,' text >table || [ $? = 1 ]
    [ "$(jq -c '[.[:5][].algorithm]' table)" = '["heuristic1","heuristic2","heuristic3","refined","fastest"]' ]
    [[ $(jq -r '.[4].skipped' table) == 'the pattern is too long'* ]]
    [ "$(kgrep --compare=json -K2 99 text | jq -c '[.[:2][].algorithm]')" = '["heuristic2","refined"]' ]
}

@test "the prediction is the asymptotic speed under --model" {
    echo abab >text
    [ "$(stat_of .predicted_speed -K2 --model=a=0.5,b=0.5 aaaa text)" = 1.762058 ]
    [ "$(stat_of '[.strategy, .order, .predicted_speed]' --strategy=fastest --model=a=0.5,b=0.5 \
        bbbaabab text)" = '["fastest",null,2.15722]' ]
    [ "$(stat_of .strategy --strategy=refined abba text)" = '"refined"' ]
}

@test "an explicit --engine=auto counts every byte that a vector loads" {
    seq 20000 >numbers
    [ "$(stat_of '.speed > 4' abcdefgh numbers)" = true ]
    [ "$(KGREP_CPU=portable stat_of '[.engine, .speed > 4]' --engine=auto abcdefgh numbers)" = '["auto",true]' ]
    [ "$(stat_of .predicted_speed --engine=auto abcdefgh numbers)" = null ]
    [[ $(uname -m) == x86_64 || $(uname -m) == aarch64 ]] || skip 'no vector skip on this machine'
    [ "$(stat_of '.speed <= 1' --engine=auto abcdefgh numbers)" = true ]
}

@test "a long pattern reports the window that its strategy is for" {
    seq 500 | tr -d '\n' >text
    [ "$(stat_of '[.occurrences, .window_length <= 64]' -K3 -f text text)" = '[1,true]' ]
    run -0 kgrep --stats -c -f text text
    [[ $output == *"of the pattern's 1392; the rest is verified"* ]]
}

@test "other engines are named, and their accesses are null" {
    printf 'one two\nthree\n' >text
    [ "$(stat_of '[.engine, .accesses, .speed, .occurrences]' --engine=auto -e one -e t text)" = \
        '["aho-corasick",null,null,3]' ]
    [ "$(stat_of '[.accesses, .occurrences]' -E 't[a-z]+' text)" = '[null,2]' ]
}

@test "several files get a row each and a total" {
    echo word >a
    echo word word | gzip >$'b"\n.gz'
    [ "$(stat_of '[.bytes, .occurrences, [.files[] | .name, .occurrences]]' word a b*)" = \
        '[15,3,["a",1,"b\"\n.gz",2]]' ]
    run -0 kgrep --stats -q word a a
    [[ ${lines[1]} == *' 5 '*'Heuristic'*' a' && ${lines[3]} == 'total of 2 files' ]]
}

@test "--compare counts alike for every algorithm, on compressed input from a pipe" {
    seq 30000 | gzip | kgrep --compare=json 111 >table
    [ "$(jq -c '[.[].occurrences | numbers] | unique' table)" = \
        "[$(seq 30000 | grep -oP '1(?=11)' | wc -l)]" ]
    [ "$(jq -c '.[] | select(.algorithm == "memmem") | [.accesses, .speed]' table)" = '[null,null]' ]
}

@test "the heuristics reach the reference speeds on the paper's texts" {
    [ -e "${KGREP_TEXTS-}/bible.txt" ] || skip "KGREP_TEXTS does not name the paper's texts"
    local checked=0
    while IFS=$'\t' read -r source pattern algorithm speed; do
        measured=$(stat_of .speed -c --sample=all -K "${algorithm#heuristic}" "$pattern" "$KGREP_TEXTS/$source")
        echo "$source '$pattern' $algorithm: $measured, expected $speed"
        awk "BEGIN { exit !($measured > 0.99 * $speed && $measured < 1.01 * $speed) }"
        checked=$((checked + 1))
    done < <(grep -P '^\w+\.txt\t.*\theuristic' "$BATS_TEST_DIRNAME/../reference/definitions.tsv")
    [ "$checked" -eq 36 ]
}
