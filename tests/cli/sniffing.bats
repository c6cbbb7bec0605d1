#!/usr/bin/env bats
# What a file is taken for depends on its bytes alone, not on how they arrive.
# shellcheck disable=SC2154 # `run` sets stderr

load inputs

replay() {
    "$build/tests/input/replay" "$@"
}

# Replays the files of a directory at the top, and one and two levels down. cpio and gzip hand their
# contents on in pieces as small as those that they get.
replay_nested() {
    wrap cpio-newc "$1"/* >outer.cpio
    gzip -1 <outer.cpio >outer.cpio.gz
    for file in "$1"/*; do
        gzip -1 <"$file" >"$file.gz"
    done
    replay "$1"/* outer.cpio outer.cpio.gz
}

@test "every container reads alike in random pieces, at every level of nesting" {
    needs "${COMPRESSORS[@]}" "${ARCHIVERS[@]}"
    mkdir fixtures
    seq -f 'needle %g' 50 | tee a >b
    touch -d @$((0x0a0a0a0a)) a b # newlines in the headers
    for format in "${COMPRESSORS[@]}"; do
        wrap "$format" a >"fixtures/$format"
    done
    for format in "${ARCHIVERS[@]}" cpio-crc; do
        wrap "$format" a b >"fixtures/$format"
    done
    gzip -c a >fixtures/named
    cp a 'BZh91AY&SY' && wrap tar-v7 BZh* >fixtures/named-like-bzip2
    { printf '#!/bin/sh\nexit # PK\n' && wrap zip a b && echo after; } >fixtures/script
    { printf 'a line\nPK\3\4\0 and no zip\n' && cat a; } >fixtures/no-zip
    { printf 'MZ\n\0' && wrap rar5 a; } >fixtures/program
    cat fixtures/{cpio-newc,tar,lz4-legacy,lz4} >fixtures/concatenated
    printf '%%PDF-1.4\n1 0 obj\n' >fixtures/pdf
    replay_nested fixtures
}

@test "every encoding reads alike in random pieces, at every level of nesting" {
    mkdir fixtures
    for encoding in UTF-8 UTF-16LE UTF-16BE UTF-32LE UTF-32BE; do
        printf 'café 😀\r\nПривет\n日本語\n' | iconv -f UTF-8 -t "$encoding" >"fixtures/$encoding"
        printf '\xef\xbb\xbf上面的文字\nb\n' | iconv -f UTF-8 -t "$encoding" >"fixtures/$encoding-mark"
        printf '\xef\xbb\xbftea\rmilk\r' | iconv -f UTF-8 -t "$encoding" >"fixtures/$encoding-cr"
    done
    { cat fixtures/UTF-16LE && echo 8-bit line && cat fixtures/UTF-16LE; } >fixtures/mixed
    printf 'a\rb\r\nc\n' >fixtures/crlf
    printf '\xff\xfeLatin-1\nlines\n' >fixtures/latin
    printf '\xfe\xff\xff\xea\0\0\0\0\n\0boot' >fixtures/firmware
    replay_nested fixtures
}

@test "a container whose first bytes were passed on as a line is still opened" {
    echo needle >$'a\nb'
    tar -cf t a*
    mkfifo in out
    timeout 60 kgrep -hx -e a -e needle <in >out 3>&- &
    exec {feed}>in {answers}<out
    head -c 2 t >&"$feed"
    read -r -t 30 -u "$answers" line
    tail -c +3 t >&"$feed"
    exec {feed}>&-
    same "$line $(cat <&"$answers")" 'a needle'
}

@test "lzma is known by any header that xz writes" {
    needs xz
    for options in dict=5000 dict=4096 dict=3MiB,mf=hc3 lc=0,lp=0,pb=0 lc=1,lp=1,pb=0 lc=0,lp=4,pb=4; do
        echo needle | xz --format=lzma --lzma1="preset=0,$options" >data
        same "$(kgrep -x needle data 2>&1)" needle
    done
}

@test "lzma with unusual properties may state its text's size" {
    needs xz
    seq 1000 | xz --format=lzma --lzma1=preset=0,lc=0 >data
    poke data 5 '\x35\x0f\0\0\0\0\0\0'
    same "$(kgrep -x 999 data 2>&1)" 999
}

@test "any stream may follow legacy lz4" {
    needs lz4 zstd
    echo needle >text
    for format in lz4-legacy lz4 zstd; do
        { wrap lz4-legacy text && wrap "$format" text; } >data
        same "$(kgrep -c needle data 2>&1)" 2
    done
}

@test "a container that kgrep cannot open is named, and searched as it is" {
    for case in 'lrzip:LRZI\0\6' 'bzip3:BZ3v1\0\0\0\1' 'ARJ:\x60\xea\x28\0\x22\x0b\1\2\x10\0\2' \
        'SquashFS:hsqs\1\0\0\0' 'zisofs2:\xef\x22\x55\xa1\xbc\x1b\x95\xa0\0'; do
        printf '%b needle\n' "${case#*:}" >data
        gives 0 -c needle data
        complains "data: ${case%%:*}: a container that kgrep cannot open; searched as raw bytes"
    done
    printf 'LRZI is a signature\n' >data
    same "$(kgrep -c LRZI data 2>&1)" 1
}

@test "a descriptor that does not block is waited for, as text and as patterns" {
    needs perl
    # Sets O_NONBLOCK on standard input, and runs the command.
    unblocked() {
        perl -MFcntl -e 'fcntl STDIN, F_SETFL, O_NONBLOCK; exec @ARGV' "$@"
    }
    slowly() {
        head -c 5 "$1" && sleep 0.1 && tail -c +6 "$1"
    }
    echo café | tee text | iconv -f UTF-8 -t ISO-8859-1 >latin
    wrap zip text >z
    same "$(slowly z | unblocked kgrep -h café 2>&1)" café
    same "$(slowly text | unblocked kgrep --encoding=ISO-8859-1 -f - latin 2>&1)" café
}
