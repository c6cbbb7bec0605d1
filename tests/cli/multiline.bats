#!/usr/bin/env bats
# --multiline.

load common
load inputs

# finds OPTION... -- LINE...: in the file "text", however it is cut into blocks.
finds() {
    local options=() size
    while [ "$1" != -- ]; do
        options+=("$1")
        shift
    done
    for size in 1 7 64K; do
        same "$(kgrep --multiline --buffer-size=$size "${options[@]}" text)" "${@:2}"
    done
}

@test "the output is ripgrep's on random searches" {
    needs python3 rg
    "$BATS_TEST_DIRNAME/../differential/across_lines.py" kgrep "${KGREP_RIPGREP:-rg}" 2 300
}

@test "a match selects every line that it touches, in every syntax" {
    printf 'one\nfoo(a,\n  b)\nfour\n' >text
    finds -nP 'foo\([^)]*\)' -- '2:foo(a,' '3:  b)'
    finds -nE 'a,\n +b' -- '2:foo(a,' '3:  b)'
    finds -nG 'a,[[:space:]]*b' -- '2:foo(a,' '3:  b)'
    finds -nF -e $'b)\nfo' -- '3:  b)' 4:four
    finds -cE 'e\nf' -- 2
    finds --count-matches -E 'e\nf' -- 1
    finds -nobE '\([^)]*' -- '2:7:(a,' '3:7:  b'
    finds -nvE 'e\nf' -- '3:  b)' 4:four
    finds -n -m1 -A1 -E '\n *[fb]' -- 1:one '2:foo(a,' '3-  b)'
    finds -E 'n[^\n]*' -o -- ne
}

@test "an empty match that touches the one before is not listed" {
    printf 'a\nb\n' >text
    finds -P '\s*' --replace=- -- -a-b-
    finds -oP '[x\n]*' -- ''
    finds -oP 'x*' -- ''
}

@test "a fixed string with \\n gets a warning" {
    run -1 kgrep --multiline 'a\nb' /dev/null
    [[ $output == *'no newline; add -E'* ]]
}

@test "a dot matches a newline only on request" {
    printf 'a\nb\n' >text
    for syntax in -E -G -P; do
        finds "$syntax" -c a.b -- 0
        finds "$syntax" --multiline-dotall a.b -- a b
    done
    finds -P '(?s)a.b' -- a b
}

@test "a newline in a pattern matches a CRLF, unless --raw is given" {
    printf 'a\r\nb\r\nb\r\n' >text
    finds -cF -e $'a\nb' -- 2
    finds -cE 'a\nb$' -- 2
    finds -cP '(b)\n\1' -- 2
    finds -cE '(b)\n\1' -- 2
    finds --raw -cE 'a\nb' -- 0
    finds --raw -cP 'a\r\nb' -- 2
}

@test "the ends of the text are not those of a block, and no newline is added" {
    printf 'a\na\na\na' >text
    finds -nP '\Aa' -- 1:a
    finds -nP 'a\z' -- 4:a
    finds -nP 'a\Z' -- 4:a
    finds -nE "a\\'" -- 4:a
    finds -nP 'a\n' -- 1:a 2:a 3:a
    printf '\xef\xbb\xbfa\na\n' >text
    finds -nbP '\Aa\n' -- 1:3:a
}

@test "look-around and back-references reach into other lines" {
    printf 'x\nkey\nvalue\nvalue\n\xff\nÉ\né\n' >text
    finds -nP '(?<=key\n)\w+' -- 3:value
    finds -nP 'key(?=\nv)' -- 2:key
    finds -nP '^(\w+)\n\1$' -- 3:value 4:value
    finds -nE '^(\w+)\n\1$' -- 3:value 4:value
    finds -niE '^(.)\n\1$' -- 6:É 7:é
    finds -nP -e 'x\nk' -e '(e)\nvalu\1' -- 1:x 2:key 3:value 4:value
    finds -nwiF -e $'É\né' -- 6:É 7:é
}

@test "large texts give the same from any number of threads, a pipe or an archive" {
    seq 200000 >text
    tar -czf text.tgz text
    for pattern in '9\n1\d*00\n' '\d+\s+12345\b' '[05]{3}\s\d' '(?s)777.*?888' '\d\s\d'; do
        expected=$(perl -0777 -ne "print scalar(() = /$pattern/g)" text)
        same "$(kgrep --multiline --count-matches -P "$pattern" text)" "$expected"
        kgrep --multiline -nobP -j1 "$pattern" text >expected
        kgrep --multiline -nobP -j3 --buffer-size=3000 "$pattern" text | cmp - expected
        seq 200000 | kgrep --multiline -nobP "$pattern" | cmp - expected
        kgrep --multiline -hnobP "$pattern" text.tgz | cmp - expected
    done
}

@test "only what may still match is held, and too much of that is an error" {
    { echo 'a b' && seq 20000 && printf 'a\nb\n'; } >text
    same "$(kgrep --multiline --max-line=1K -cE 'a\s+b' text)" 3
    same "$(kgrep --multiline --max-line=1K -cE '\w\s\w' text)" 20002
    run -2 --separate-stderr kgrep --multiline --max-line=1K -P '(?s)a b|\n1\n.*x' text
    same "$output" 'a b'
    # shellcheck disable=SC2154
    [[ $stderr == 'kgrep: text: the text from byte 3 on was not searched: '*'--max-line is 1024'* ]]
}

@test "a NUL is no newline, and binary data is reported as usual" {
    printf 'a\0b\n' >text
    run -1 kgrep --multiline -E 'a\nb' text
    printf 'a\nb\n\0' >text
    run -0 kgrep --multiline -E 'a\nb' text
    same "$output" 'kgrep: text: binary file matches'
}

@test "a pattern that keeps to its line takes the usual way" {
    echo text >text
    same "$(stat_of .engine --multiline -E 'te[sx]t' text)" '"strategy"'
    same "$(stat_of '[.engine, .occurrences]' --multiline -E 't\s' text)" '["dfa",1]'
}

@test "options that make no sense with it are refused by name" {
    for other in --sequences --errors=1 -z --and=x --show-pattern --compare; do
        run -2 kgrep --multiline "$other" abc /dev/null
        [[ $output == *'--multiline cannot be used with '*"${other%=*}"* ]]
    done
    run -2 kgrep --multiline-dotall a /dev/null
    [[ $output == *'needs --multiline' ]]
}
