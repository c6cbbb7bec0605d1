#!/usr/bin/env bats
# Where patterns come from: operands, -e, and files however they were saved.
load common
load arguments

@test "newlines separate patterns, and a last one leaves an empty pattern" {
    like_grep $'one\nsix' text
    like_grep -e one -e $'four\nsix' text
    like_grep -e $'one\n' text
    like_grep '' text
}

@test "a pattern file's lines are patterns, with or without a last newline" {
    printf 'one\nsix\n' >ended
    printf 'four' >unended
    printf 'one\n\n' >blank
    : >empty
    like_grep -f ended text
    like_grep -f unended -f ended -e abc text
    like_grep -f blank text
    like_grep -f empty text
    like_grep -v -f empty text
    like_grep -f empty -e one text
}

@test "-f - takes all of standard input, be it a file or a pipe" {
    like_grep -f - other text
    like_grep -c -f - -
    [ "$(echo six | kgrep -f - text)" = six ]
}

@test "a pattern file may have CRLF, a byte-order mark, UTF-16, UTF-32 or gzip" {
    printf 'été\nautomne\nзима\n' >seasons
    printf 'été\r\nзима\r\n' >crlf
    printf '\xef\xbb\xbf' | cat - crlf >marked
    iconv -t UTF-16 crlf >utf16
    iconv -t UTF-32 crlf >utf32
    gzip <utf16 >compressed
    for saved in crlf marked utf16 utf32 compressed; do
        [ "$(kgrep -xf "$saved" seasons)" = $'été\nзима' ]
        [ "$(kgrep -xf <(cat "$saved") seasons)" = $'été\nзима' ]
    done
}

@test "--raw keeps a pattern file's bytes, even when it follows -f" {
    printf 'one\r\n' >crlf
    printf '\xef\xbb\xbfone\n' >marked
    run -1 kgrep -f crlf -f marked --raw text
    [ "$(kgrep -f crlf --raw -c crlf)" = 1 ]
}

@test "a CR within a pattern, or in one from the command line, is kept" {
    printf 'o\rne\n' >inner
    run -1 kgrep -f inner -e $'one\r' text
}

@test "--encoding applies to a pattern file only if it is not UTF-8" {
    echo été >utf8
    iconv -t ISO-8859-1 utf8 >latin1
    for patterns in utf8 latin1; do
        [ "$(kgrep --encoding=latin1 -f "$patterns" latin1)" = été ]
        [ "$(kgrep --encoding=latin1 -f <(cat "$patterns") latin1)" = été ]
    done
    printf 'o\0n\0e\0' >unmarked
    [ "$(kgrep --encoding=UTF-16LE -f unmarked unmarked)" = one ]
}

@test "a pattern file that cannot be read whole stops the search" {
    refuses 'missing: No such file or directory' -f missing text
    refuses '.: Is a directory' -f . text
    refuses '.: Is a directory' --encoding=latin1 -f . text
    seq 10000 | gzip | head -c 1000 >truncated
    refuses 'truncated: ' -f truncated text
}

@test "the last of a million patterns is found" {
    seq 1000000 1999999 >many
    [ "$(printf '999999\n1999999\n' | kgrep -f many)" = 1999999 ]
}
