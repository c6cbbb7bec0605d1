#!/usr/bin/env bats
# kgrep-analyze trace, in plain text and as a picture.
load common

@test "the marks are the accesses of the method's worked example" {
    printf babaabb | kgrep-analyze trace --text=- --model=uniform --algorithm=naive,fastest abb >shown
    diff - shown <<'END'
pattern      abb
naive    babaabb    10
         ^^222^^
fastest  babaabb     6
          ^^^^^^
Bytes 0 to 6, and the accesses to them. ^ is one read, a digit more.
END
}

@test "a trace of a whole text counts what measure counts, for every algorithm" {
    seq 30 | tr -d '\n' >text
    list=naive,mp,kmp,quicksearch,horspool,fjs,tvsbs,ebom,hashq,automaton,heuristic2,refined,fastest
    diff <(kgrep-analyze trace --text=text --algorithm=$list 2930 | awk '/^[a-z]/ && NF == 3 { print $1, $3 }') \
        <(kgrep-analyze measure --text=text --algorithm=$list --accesses --format=tsv 2930 | awk 'NR > 1 { print $2, $4 }')
}

@test "the excerpt is around the first occurrence, or the offset, and inside the text" {
    seq 1000 9999 | tr -d '\n' | gzip >text.gz
    set -- trace --text=text.gz --algorithm=automaton --width=12
    kgrep-analyze "$@" 50005001 | grep -E '^automaton +995000500150 +12$'
    kgrep-analyze "$@" --offset=4006 50005001 | grep -E '^automaton +200020012002 +12$'
    kgrep-analyze "$@" --offset=0 5000 | grep '^Bytes 0 to 11,'
    kgrep-analyze "$@" --offset=35999 5000 | grep '^Bytes 35988 to 35999,'
    run -2 kgrep-analyze "$@" --offset=36000 5000
    [[ $output == *'the text has 36000 bytes'* ]]
    run -0 kgrep-analyze "$@" 000000
    [[ $output == *'does not occur'*'Bytes 0 to 11,'* ]]
}

@test "an excerpt has the accesses of the run over the whole text" {
    seq 2000 | tr -d '\n' >text
    set -- trace --text=text --algorithm=horspool 1234
    whole=$(COLUMNS=5000 kgrep-analyze "$@" --offset=0 --width=4096 | sed -n '/^horspool/{n;p}')
    part=$(kgrep-analyze "$@" --offset=3020 --width=40 | sed -n '/^horspool/{n;p}')
    [[ $part == *^* && ${whole:3010} == "${part:10}"* ]]
}

@test "a long excerpt is wrapped, and every byte has a column" {
    printf 'é\033[m日本\xff\nthe quick brown fox' >text
    COLUMNS=32 kgrep-analyze trace --text=text --algorithm=automaton --width=40 quick | head -n-3 >shown
    diff - shown <<'END'
automaton  é .[m日 本 ..th    15
           ^^^^^^^^^^^^^^^

pattern      quick
automaton  e quick brown f    15
           ^^^^^^^^^^^^^^^

automaton  ox     2
           ^^
END
}

@test "an algorithm that has no machine loses no other row" {
    printf 'some abcde' >text
    run -2 --separate-stderr kgrep-analyze trace --text=text --algorithm=brute-force,kmp abcde
    [[ ${stderr-} == *'brute-force: the pattern has 5 bytes'* && $output == *kmp* ]]
    run -0 kgrep-analyze trace --text=text a
    [[ $output == *'ebom: needs'*heuristic3* ]]
}

@test "the picture has a box for each byte read, and escapes the text" {
    printf '<b>&\0\xff\xef\xbf\xbe"</b>' >text
    kgrep-analyze trace --text=text --raw --format=svg --algorithm=automaton '</b>' >picture
    [ "$(grep -c 'height="22" rx="2" fill="#ffd866"' picture)" -eq 14 ]
    [ "$(grep '^<g.*<text' picture | sed 's/<[^>]*>//g')" = '&#60;b&#62;&#38;&#183;&#183;&#183;&#183;&#183;"&#60;/b&#62;' ]
}

@test "the picture in the docs is what its command draws" {
    cd "$BATS_TEST_DIRNAME/../.."
    command=$(sed -n 's|^    \(kgrep-analyze trace .*\) >docs/trace.svg$|\1|p' docs/method.md)
    bash -c "$command" | cmp - docs/trace.svg
}
