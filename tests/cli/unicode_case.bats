#!/usr/bin/env bats
# -i and -w beyond ASCII.

load common

@test "Cyrillic, Polish and Greek match in either case" {
    printf 'ПРИВЕТ, мир\nZAŻÓŁĆ\nΟΔΟΣ\nother\n' >input
    for syntax in -F -E -P; do
        [ "$(kgrep -io "$syntax" Привет input)" = ПРИВЕТ ]
        [ "$(kgrep -io "$syntax" zażółć input)" = ZAŻÓŁĆ ]
        [ "$(kgrep -io "$syntax" οδος input)" = ΟΔΟΣ ]
    done
}

@test "offsets are the file's when the cases differ in length" {
    printf 'ȺȺ ⱥx ſx Ⱥx\n' >input
    run -0 kgrep -iob -e ⱥx -e SX input
    [ "$output" = $'5:ⱥx\n10:ſx\n14:Ⱥx' ]
}

@test "letters are the same when their capitals are" {
    printf 'ſ\nı\nİ\n\xe2\x84\xaa\nß\n' >input
    run -0 kgrep -i -e s -e i -e k input
    [ "$output" = $'ſ\nı' ]
    run -0 kgrep -iE '^[a-z]' input
    [ "$output" = $'ſ\nı' ]
}

@test "the C locale folds only ASCII" {
    printf 'É\nE\nſ\n' >input
    LC_ALL=C run -0 kgrep -i -e é -e e -e s input
    [ "$output" = E ]
}

@test "sets and back-references ignore case" {
    printf 'Дд\nДя\n' >input
    [ "$(kgrep -iE '(.)\1' input)" = Дд ]
    [ "$(kgrep -ixE '[а-д]+' input)" = Дд ]
    [ "$(kgrep -iE '[^Д]' input)" = Дя ]
}

@test "-w knows letters beyond ASCII" {
    printf 'котёнок\nКОТ—пёс\n' >input
    [ "$(kgrep -iw кот input)" = КОТ—пёс ]
}

@test "-w finds no edge inside a character" {
    printf 'a—b\n' >input
    for engine in auto pcre2; do
        run -1 kgrep --engine="$engine" -w '' input
        run -1 kgrep --engine="$engine" -w $'\x80' input
    done
}

@test "invalid bytes beside a letter do not hide it" {
    printf '\xd0\xd0\x94\xff\xd0\n' >input
    [ "$(kgrep -iob д input)" = 1:Д ]
}

@test "a match of the longest forms is found in a line too long to hold" {
    local padding
    for size in $(seq 250 266); do
        printf -v padding '%*s' "$size" ''
        printf '%sſſſſſſſſ%s\n' "$padding" "$padding"
    done >input
    run -0 kgrep -ic --buffer-size=16 --max-line=64 ssssssss input
    [ "$output" = 17 ]
}
