#!/usr/bin/env bats
# --mismatches and --errors on lines.

load common

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    printf '%s\n' colour 'a color' dolour olour coloour 'Colours' 'discolored' cloour >words
}

@test "--mismatches allows substitutions, and --errors gaps too, even at the first character" {
    [ "$(kgrep --mismatches=1 -n colour words | cut -d: -f1 | xargs)" = '1 3 6' ]
    [ "$(kgrep --errors=1 -o colour words | xargs)" = 'colour color dolour olour coloour Colour color' ]
    [ "$(kgrep --errors=2 -c colour words)" = 8 ]
    [ "$(kgrep --errors=0 colour words)" = colour ]
}

@test "they combine with -i, -w, -x, -v, several patterns and conditions" {
    [ "$(kgrep --errors=1 -w colour words | xargs)" = 'colour a color dolour olour coloour' ]
    [ "$(kgrep --errors=1 -wic COLOUR words)" = 6 ]
    [ "$(kgrep --errors=1 -xv colour words | xargs)" = 'a color Colours discolored cloour' ]
    [ "$(kgrep --mismatches=1 -o -e disko -e cloa words | xargs)" = 'disco cloo' ]
    [ "$(kgrep --errors=1 colour --and disko words)" = discolored ]
    [ "$(kg --errors=1 -c 'col.ur' words)" = 2 ]
}

@test "differences are characters in a UTF-8 locale, and bytes otherwise" {
    printf 'naïve\nМОСКВЫ\n' >text
    [ "$(kgrep --mismatches=1 -o naive text)" = naïve ]
    [ "$(kgrep --mismatches=1 -io москва text)" = МОСКВЫ ]
    LC_ALL=C run -1 kgrep --errors=1 naive text
}

@test "a match takes in neither a line's end nor the next line" {
    printf 'abc\r\nde\nab\ncde\n' >text
    run -1 kgrep --mismatches=1 -e abcd -e abxcde text
    [ "$(kgrep --errors=1 -ob abcd text)" = 0:abc ]
}

@test "a match is found at any place in a line that is searched in pieces" {
    for _ in {1..300}; do printf '%s' 'the necesary bits and bobs '; done >long
    [ "$(kgrep --errors=1 -o --max-line=100 necessary long | uniq -c | xargs)" = '300 necesary' ]
}

@test "a number that lets everything match, and an expression, are refused" {
    run -2 kgrep --errors=3 -e colour -e été words
    [[ $output == *"--errors=3 would let everything match 'été'; the most for that pattern is 2" ]]
    run -2 kgrep --mismatches=1 '' words
    run -2 kgrep --mismatches=1 -E colour words
    [[ $output == *'-E cannot be used with --mismatches'* ]]
    run -2 kgrep --mismatches=1 --errors=1 colour words
    run -2 kgrep --errors=-1 colour words
}
