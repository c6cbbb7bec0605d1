#!/usr/bin/env bats
# Patterns, globs and types that cannot do what they seem to.
# shellcheck disable=SC2154,SC2016 # `run` sets stderr; the dollar signs are anchors
load inputs

# warns GLOB COMMAND...
warns() {
    run --separate-stderr "${@:2}"
    echo "${*:2}: $stderr"
    # shellcheck disable=SC2053 # the glob is meant
    [[ $stderr == $1 && $stderr != *$'\n'* && $status -lt 2 ]]
}

@test "a pattern that needs a newline gets a warning, and one that can do without does not" {
    printf 'a\nb\n' >text
    for pattern in 'a\nb' '\n' 'a\r?\nb' 'a\x0ab' 'a\012b' 'a\cJ' 'a[\n]+b' '[\x0a]' 'a\Rb' '(a)\R\1' \
        'a[\r\n]+b' \
        'x|(a\nb)' 'a(?=\n)' '(\n|\n\n)b'; do
        warns "kg: warning: '*' cannot match the newline*" kg "$pattern" text
    done
    warns '*cannot match the newline*' kg a --and 'a\n' text
    warns '*cannot match the newline*' kg a --not 'a\n' text
    warns '*cannot match the NUL*' kgrep -zP 'a\0' text
    warns '*is the letter n*' kgrep -E 'a\nb' text
    for pattern in 'a\n?' 'a[^\n]*' 'a(\n|$)' 'a\\n' 'a\s*' '\Qa\n\E' 'a(?!\n)' '[\r\n]' '[^\x00-\x09\x0b-\x7f]'; do
        warns '' kg "$pattern" text
    done
    for options in -z -s -F; do
        warns '' kg "$options" 'a\nb' text
    done
    warns '' kgrep -E '[\n]|\\n' text
}

@test "an expression given to --errors or --mismatches gets a warning, unless -F is given" {
    echo colour >text
    warns '*looks like an expression*' kg --errors=1 'col(o|ou)r' text
    warns '*looks like an expression*' kg --mismatches=1 colour --not 'colou?r' text
    warns '*looks like an expression*' kgrep --errors=1 'col.*r' text
    warns '' kg -F --errors=1 'col(o|ou)r' text
    warns '' kg --errors=1 color text
    warns '' kgrep --errors=1 'main()' text
}

@test "a motif that matches everywhere gets a warning" {
    printf '>a\nACGT\n' >text
    warns "*'N' matches everywhere*" kgrep --sequences -v N text
    warns "*'nnn' matches everywhere*" kgrep --sequences A --not nnn text
    warns "*'XX' matches everywhere*" kgrep --sequences=protein XX text
    warns '' kgrep --sequences NGG text
    warns '' kgrep --sequences=protein N text
}

@test "--and and --not get the warnings about encodings" {
    printf 'x caf\xe9\n' >latin
    printf 'x café\n' >utf8
    warns '*no match, but the text is not UTF-8*' kgrep x --and café latin
    warns '*--not may have missed lines, as the text is not UTF-8*' kgrep x --not café latin
    warns '*no match, but the text is UTF-8 and a pattern is not*' kgrep x --and $'caf\xe9' utf8
    warns '' kgrep x --not thé utf8
    printf '\xef\xbb\xbfx\n' >marked
    warns '*byte-order mark*' kgrep x --and $'\xef\xbb\xbf' marked
}

@test "--and and --not get the warning about normal forms" {
    [ -n "$(soname UNISTRING)" ] || skip "configured without libunistring"
    printf 'x cafe\xcc\x81\n' >text
    warns '*--normalize*' kgrep x --and café text
    warns '*--normalize*' kgrep x --not café text
    warns '' kgrep y --and café text
}

@test "malformed globs and types are refused" {
    for option in '-g[z-a]' '-g[я-а]' '-g!x[a9-0]' '-g{a,[!b-a]}' '--type-add=w:[z-a]' --type-add=w:{includes,Include,}:c,py; do
        gives 2 "$option" word /dev/null
        [[ $stderr == "kgrep: invalid value "* ]]
    done
    for option in '-g[a-z-]' '-g[-a]' '-g[]-a]' '-g[é-ü]' '-g[z\-a]' '--type-add=w:*:*' '--type-add=w:a\:b'; do
        gives 1 "$option" word /dev/null
    done
}
