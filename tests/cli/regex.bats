#!/usr/bin/env bats
# -E, -G, -P and --engine=pcre2.
# shellcheck disable=SC2016  # the dollar signs are anchors

load common

# finds INPUT EXPECTED ARGUMENT...: both are printf formats; no output means status 1.
finds() {
    printf '%b' "$1" >input
    printf '%b' "$2" >expected
    local status=0
    kgrep "${@:3}" input >actual || status=$?
    diff -a expected actual
    [ "$status" -eq "$([ -s expected ] && echo 0 || echo 1)" ]
}

# refuses MESSAGE ARGUMENT...
refuses() {
    local status=0
    kgrep "${@:2}" /dev/null 2>message || status=$?
    cat message
    [ "$status" -eq 2 ]
    [[ $(<message) == *"$1"* ]]
}

# repeated TEXT COUNT
repeated() {
    yes "$1" | head -n "$2" | tr -d '\n'
}

@test "-o takes the longest of the leftmost matches, and -P the first" {
    finds 'xabcd\n' 'abcd\n' -oE 'a|ab|a[b-z]+'
    finds 'abcd\n' 'abcd\n' -oE '(a|ab)(c|bc.)?'
    finds 'aab\n' 'aab\n' -oE 'a*(ab)?'
    finds 'abcd\n' 'abc\n' -oE -e ab -e 'a.c' -e 'b.*'
    finds 'xabcd\n' 'a\n' -oP 'a|ab|a[b-z]+'
}

@test "colour marks the longest match" {
    finds 'xaby\n' 'x\e[01;31m\e[Kab\e[m\e[Ky\n' --color=always -E 'a|a.'
}

@test "basic syntax spells its operators with backslashes" {
    finds 'a+b\naab\n' 'a+b\n' -G 'a+b'
    finds 'a+b\naab\n' 'aab\n' -G 'a\+b'
    finds 'a{2}\naa\n' 'aa\n' -G 'a\{2\}'
    finds 'a|b\nb\n' 'b\n' -xG '\(a\|b\)c\?'
    finds 'a^b$c\n' 'a^b$c\n' -G 'a^b$c'
}

@test "an operator with nothing to repeat is a character, or is ignored" {
    finds '*a\na\n' '*a\n' -G '*a'
    finds '*a\na\n' '*a\n' -G '^*a'
    finds '*a\na\n' '*a\n' -G '\(*a\)'
    finds '*a\na\n' '*a\na\n' -E '*a'
    finds 'a{x\na{1\na\n' 'a{x\na{1\n' -E 'a{x|a{1'
    finds 'a)\na\n' 'a)\n' -E 'a)'
}

@test "bracket expressions" {
    finds ']\n-\n\\\na\n' ']\n-\n\\\n' -G '[]\-]'
    finds 'a\n1\n-\n' 'a\n-\n' -G '[[=a=][.-.]]'
    finds 'a\nB\n1\n' 'a\nB\n' -iG '[[:upper:]]'
    finds 'да\nda\n' 'да\n' -xE '[а-я]+'
}

@test "word and buffer anchors" {
    finds 'cat concat cats\n' '0:cat\n11:cat\n' -obG '\<cat'
    finds 'cat concat cats\n' '0:cat\n7:cat\n' -obG 'cat\>'
    finds 'écat é cat\n' '2:cat\n' -obG '\Bcat'
    finds 'ab\nba\n' 'ba\n' -G "\\\`b.\\'"
    finds 'é\n' '' -G '\B'
}

@test "each pattern numbers its own groups" {
    finds 'aa\nbb\nab\nxyy\n' 'aa\nbb\nxyy\n' -E -e '(a|b)\1' -e '(x)(y)\2'
    finds 'abab\n' 'abab\n' -oE '(a|ab)\1?'
    for syntax in -E -P; do
        finds 'to to\nto the\nto To\nan an\n' 'to to\nan an\n' "$syntax" '\b(\w+) \1\b'
        finds 'to To\nTO to\nto the\n' 'to To\nTO to\n' "$syntax" -i '\b(\w+) \1\b'
        finds 'book\nbookkeeper\n' 'bookkeeper\n' "$syntax" '([a-z])\1([a-z])\2'
        finds 'éé\néè\nab\ncc\n' 'éé\ncc\n' "$syntax" '(.)\1'
    done
    finds 'aA\nab\n' 'aA\n' -P '([a-z])(?i)\1'
    finds 'a1a\na11\n' 'a1a\n' -P '(?|([a-z])|([a-z]))([0-9])\1'
    finds 'a1a1\na1aa\n' 'a1a1\n' -P '(?n)([a-z])(?-n)([0-9])a\1'
    refuses 'invalid back-reference at position 2' -E -e '(a)' -e 'b\1'
}

@test "-w tries every match, and -x the whole line" {
    finds 'ab abc\n' '0:ab\n' -obwE 'ab( a)?'
    finds 'éab ab\n' '5:ab\n' -obwE 'a.'
    finds 'café\ncaf\n' 'caf\n' -wP 'ca\w'
    finds 'ab\nabc\n' 'ab\n' -xE 'a|a.'
    finds 'ab\nabc\n' 'ab\n' -xP 'a|a.'
    finds 'é x\n' 'é\n' -owP '(*UCP)\w(?= )'
}

@test "a match never crosses a line" {
    for syntax in -E -P; do
        finds 'a\nb\n' '' "$syntax" 'a\sb|a[^x]b|a\Wb'
        finds 'a\nb\0a\0b\0' 'a\nb\0' -z "$syntax" 'a\sb'
        finds 'a\nb\0' '' -z "$syntax" 'a$|^b'
        finds 'a\n' '' "$syntax" '^$'
    done
}

@test "CRLF ends a line for \$ and -x, unless --raw" {
    for syntax in -G -E -P; do
        finds 'ab\r\nab\rc\n' 'ab\r\n' "$syntax" 'a[a-z]$'
        finds 'ab\r\n' 'ab\r\n' -x "$syntax" '[a-z]*'
        finds 'ab\r\nab\n' 'ab\r\n' "$syntax" $'\r$'
        finds 'ab\r\n' '' --raw "$syntax" 'a[a-z]$'
    done
}

@test "a dot is a character in UTF-8 and a byte in the C locale" {
    for syntax in -E -P; do
        finds 'é語😀\n' 'é\n語\n😀\n' -o "$syntax" .
        LC_ALL=C finds 'é\na\n' 'é\n' -x "$syntax" ..
    done
}

@test "invalid UTF-8 matches no class and hides no match" {
    for syntax in -E -P; do
        finds 'a\xffb\n' '' "$syntax" 'a.b|a[^x]b'
        finds '\xffa1\xc3b2\xe8\xaa\n' 'a1\nb2\n' -o "$syntax" '[a-z][0-9]'
    done
    finds 'caf\xe9s\n' 'caf\xe9s\n' -E $'f\xe9+s'
}

@test "classes are the C library's" {
    finds 'д\n語\n٣\n×\n' 'д\n語\n٣\n' -E '[[:alpha:]]'
    finds '٣\n3\n' '3\n' -E '[[:digit:]]'
    LC_ALL=C finds 'é\n' '' -E '\w'
}

@test "a bad expression is refused with its position" {
    refuses "unmatched ( at position 3 of 'éa(b'" -E 'éa(b'
    refuses 'unmatched \) at position 2' -G 'a\)'
    refuses 'unmatched [ at position 2' -E 'a[b'
    refuses 'unmatched \{ at position 2' -G 'a\{1'
    refuses 'invalid range at position 3' -E '[az-a]'
    refuses 'invalid repeat counts at position 2' -E 'a{2,1}'
    refuses 'invalid repeat counts at position 4' -E '{1}{}'
    refuses 'repeat count above 32767 at position 2' -E 'a{32768}'
    refuses 'unknown character class at position 2' -E '[[:word:]]'
    refuses 'not [:space:]' -E '[:space:]'
    refuses 'trailing backslash at position 2' -E "a\\"
    refuses "missing closing parenthesis at position 4 of 'a(b'" -wP 'a(b'
}

@test "an expression past a limit is refused" {
    refuses 'nested too deeply' -E "$(repeated '(' 2000)"
    refuses 'nested too deeply' -E "a$(repeated '*' 2000)"
    refuses "too large (its repeats pass the limit of 1048576 items) at position 1 of '((a" \
        -E '((a.){1000}){1000}'
    refuses 'limit of 1048576' -P '(?:a{2000}){2000}'
    refuses "PCRE2's 64 KiB" -E '((a.){200}){200}\1'
}

@test "exponential backtracking does not stop a POSIX search" {
    local run
    run=$(repeated a 60)
    finds "b${run}\n${run}cab\n" '2:'"${run}cab\n" -nE '(a*)*ab'
    finds "${run}cab\n" 'ab\n' -oE '(a*)*b'
    finds "${run}c\n" "${run}\n" -oE '(a|aa)*'
    finds "é${run}é b\n" '' -E '(\w+)*\w{2}b'
    finds "b${run}\n" '' -E '(a*)*\1ab'
}

@test "a limit that is hit is an error, and other lines are still printed" {
    printf 'xy\n%s!y\nxxy\n' "$(repeated x 60)" >input
    run -2 --separate-stderr kgrep -P '^(x+x*)+(?=y)\1?y' input
    [ "$output" = $'xy\nxxy' ]
    # shellcheck disable=SC2154  # set by run
    [[ $stderr == *input*'backtracking limit'* ]]
}

@test "a long line that would take quadratic time is searched" {
    { printf 'x1'; repeated a 1000000; printf '\n'; repeated a 1000000; printf 'x1\n'; } >input
    run -0 kgrep -cE 'a.*x[0-9]' input
    [ "$output" = 1 ]
}

@test "a repeated group may match a long line" {
    { repeated éb 200000; echo; } >input
    for syntax in -E -P; do
        kgrep -ox "$syntax" '(é|[a-z])+' input | cmp - input
    done
}

@test "a large count of characters works on text beyond ASCII" {
    { repeated é 1999; echo; repeated é 2000; echo; } >input
    run -0 kgrep -nE '^\w{2000}' input
    [ "$output" = "2:$(repeated é 2000)" ]
}

@test "dense and sparse candidates give the same lines as PCRE2 alone" {
    { seq 30000 | sed 's/^/id é /'; seq 30000; echo 'id 77'; } >input
    for syntax in -E -P; do
        kgrep -nob "$syntax" 'id.* [0-9]*77$' input >filtered
        kgrep -nob --engine=pcre2 "$syntax" 'id.* [0-9]*77$' input | cmp - filtered
        [ "$(wc -l <filtered)" -eq 301 ]
    done
}

@test "-P assumes no literal that a match can lack" {
    finds 'ac\n' 'ac\n' -P 'ab{0,2}c'
    finds 'AB\n' 'AB\n' -P '(?i)ab'
    finds 'aB\n' 'aB\n' -P 'a(?i)b'
    finds 'ab\n' 'ab\n' -P '(?x)a b'
    finds 'ab\n' 'ab\n' -P '\141\x62'
    finds 'a\n' 'a\n' -P 'a(*ACCEPT)bc'
    finds 'a\n' 'a\n' -P 'a(?!bc)'
    finds 'x\n' 'x\n' -P '[]ab[:digit:]x]'
    finds '\xe2\x84\xaam\n' '\xe2\x84\xaam\n' -iP 'km'
}

@test "-P takes several patterns" {
    finds 'a1\nb\nc\n' 'a1\nc\n' -P -e 'a\d' -e '(c)\1?'
}

@test "100,000 literal alternatives" {
    seq -f 'w%.0fx' 100000 | paste -sd'|' >patterns
    finds 'w99999x\nw0x\n' 'w99999x\n' -Ef patterns
}

@test "a group of more alternatives than PCRE2 can compile" {
    printf '\\<(%s)[0-9]+$\n' "$(seq -f 'w%.0fx' 8000 | paste -sd'|')" >patterns
    finds 'w7999x1\nw1x\naw7x1\nw2x2\n' 'w7999x1\nw2x2\n' -Ef patterns
}

@test "thousands of expressions beside literals" {
    { seq -f 'w%.0f[a-z]+' 5000; seq -f 'v%.0f' 5000; } >patterns
    finds 'w1ab w5000c w5001c v4999\n' 'w1ab\nw5000c\nv4999\n' -oEf patterns
}

@test "--engine=pcre2 takes strings literally" {
    finds 'a.*\\E(\nab\n' 'a.*\\E(\n' --engine=pcre2 '.*\E('
    finds 'abc\n' 'abc\n' --engine=pcre2 -o -e a -e abc -e ab
    finds 'ÉA\xff\n' 'ÉA\xff\n' --engine=pcre2 -i $'éa\xff'
    seq -f 'w%.0fx' 20000 >patterns
    finds 'w20000x\nw0x\n' 'w20000x\n' --engine=pcre2 -f patterns
}

@test "a string too long for PCRE2 is refused by that engine alone" {
    { repeated ab 50000; echo; } >patterns
    refuses 'too long for --engine=pcre2' --engine=pcre2 -f patterns
    kgrep -Ef patterns patterns | cmp - patterns
}

@test "short matches are found in a line too long to hold" {
    seq -f 'é%.0f;' 3000 | tr -d '\n' >input
    for arguments in '-E ^é.|.[0-9]{2}7;|0;$' '-wE .1[0-9]' '--engine=pcre2 99;é'; do
        read -r option pattern <<<"$arguments"
        kgrep -ob "$option" "$pattern" input >whole
        kgrep -ob --buffer-size=7 --max-line=100 "$option" "$pattern" input | cmp - whole
    done
}

@test "a back-reference can match where an attempt much like it has failed" {
    for syntax in -E -P; do
        [ "$(echo aaa | kgrep "$syntax" '(a[aaa]|a)a*(a+|a{0,2}|a)a.\2')" = aaa ]
    done
}

@test "-P classes match beyond ASCII, with or without backtracking" {
    for engine in auto pcre2; do
        finds 'café\n' 'café\n' --engine=$engine -oP '\S+'
        finds 'é\xff€\n' 'é\n€\n' --engine=$engine -aoP '\D'
        finds 'a€b\n' '€\n' --engine=$engine -oP '(?<=a)\W(?=b)'
        finds '\xffa\xff\n' '' --engine=$engine -aP '\Aa|a\z|^a|a$|a\Z'
    done
}

@test "-P atomic groups neither lose nor gain matches" {
    finds 'bba\n' 'ba\n' -oP '(?>a+|b+?)a'
    finds 'baaa\n' '' -P '\w+?(?>a*+|.?)[ab]+'
}

@test "-P takes a CR for a line's end only at that end" {
    for engine in auto pcre2; do
        finds 'x\na\rb\n' 'a\rb\n' --engine=$engine -P 'a\Nb'
        finds 'x\na\rb\n' '' --engine=$engine -P '(?m)^b|a$'
        finds 'a\rb\r\n' 'b\n' --engine=$engine -oP '\w\Z'
        finds 'a$\r\n' 'a$\n' --engine=$engine -oP 'a[$]$'
        finds 'a\r\n' '' --engine=$engine -P 'a\z'
    done
}

@test "(*UTF) in the C locale passes over invalid bytes" {
    LC_ALL=C finds 'a\xf4é needle\n' 'é needle\n' -aoP '(*UTF)\X+needle'
}

@test "-w and -x leave a Perl pattern's meaning alone" {
    for engine in auto pcre2; do
        for extent in -w -x; do
            finds 'one\nnone\n' 'one\n' --engine=$engine $extent -P '(?x) one # c'
            finds 'a.\nab\n' 'a.\n' --engine=$engine $extent -P '\Qa.'
            finds 'aabb\naabbb\n' 'aabb\n' --engine=$engine $extent -P 'a(?R)?b'
        done
    done
}

@test "-P prefers as Perl does, also in a loop that can match nothing" {
    finds '<a><b>\n' '<a>\n<b>\n' -oP '<.+?>'
    finds 'baa\n' 'b\n' -oP 'b(|a)*'
    finds 'baa\n' 'baa\n' -oP 'b(a|)*'
    finds 'abc\n' 'ab\n' -oP -e 'a|abc' -e 'a.??c?|x' -e 'a\w'
}

@test "--unicode widens Perl's classes" {
    finds 'да ٣\n' '' -P '\w|\d|\b'
    finds 'да\xe2\x80\x83٣ x\n' 'да\xe2\x80\x83٣\n' --unicode -oP '\b\w+\s\d\b'
    finds 'да дада\n' 'дада\n' --unicode -oP '\b(\w+)\1$'
}

@test "a regular Perl expression needs no backtracking" {
    finds "$(repeated x 60)!y\nxxy\n" 'xxy\n' -P '^(x+x*)+y'
}

@test "matches are found in a long line without reading it again for each" {
    { repeated a 300000; echo; } >input
    for syntax in -E -P; do
        [ "$(kgrep -o "$syntax" 'a((.{5})*b)?' input | wc -l)" -eq 300000 ]
    done
}

@test "context around a string is found in a long line" {
    { printf 'é '; seq 20000 | sed 's/.*/the fox &/; 0~5000s/$/ needle/' | paste -sd' '; } >input
    for syntax in -E -P; do
        run -0 kgrep -o "$syntax" '.{0,9}(needle|thread).{0,4}' input
        [ "$output" = $'fox 5000 needle the\nox 10000 needle the\nox 15000 needle the\nox 20000 needle' ]
    done
}

@test "the size of the DFA's cache changes no output" {
    seq 20000 | sed 'y/0123456789/aababbabéb/; 0~7s/$/c/' >input
    for syntax in -E -P; do
        kgrep -nob --engine=pcre2 "$syntax" 'a[^c]{3}c' input >expected
        [ -s expected ]
        for size in 1 16K; do
            kgrep -nob --engine=strategy --dfa-size-limit=$size "$syntax" 'a[^c]{3}[c-z]' input |
                cmp - expected
        done
    done
}

@test "15,000 Perl patterns" {
    { seq -f 'w%.0fx' 15000; seq -f '\bv%.0f\d?y' 5000; } >patterns
    finds 'w15000x w0x\nav7y\nv49999y\n' 'w15000x\nv49999y\n' -oPf patterns
}

@test "an anchor in a group that is never used anchors nothing" {
    finds 'xc\n' 'c\n' -oP '(a|^b){0}c'
    finds 'xca\n' 'ca\n' -oP '(a|^b){0}c(?1)'
}

@test "stacked and nested stars do not make backtracking endless" {
    finds 'xaax\n' 'xaax\n' -oE "(x)a$(printf '*+?%.0s' {1..20})\\1"
    finds 'a b\n' 'a\n' -oE --engine=pcre2 "$(printf '(%.0s' {1..60})a$(printf ')*%.0s' {1..60})"
}
