#!/usr/bin/env bats
# What is particular to one kind of archive.
# shellcheck disable=SC2154 # `run` sets stderr

load inputs

@test "an entry that holds data is searched, whatever its mode" {
    needs 7z
    echo needle | tee text | 7z a -sidump.sql s.7z >/dev/null
    same "$(kgrep needle s.7z 2>&1)" 's.7z!dump.sql:needle'
    seq 1000 | zip -q -Z bzip2 z.zip -
    same "$(kgrep -x 999 z.zip 2>&1)" 'z.zip!-:999'
    for mode in 000011a4 000021a4 000041ed 0000c1a4; do
        wrap cpio-newc text >c
        poke c 14 "$mode"
        same "$(kgrep needle c 2>&1)" 'c!text:needle'
    done
}

@test "a zip of any method is read behind a script and before a long comment" {
    seq 1000 >text
    zip -q -fz -Z bzip2 z.zip text
    { echo '#!/bin/sh' && cat z.zip; } >script
    same "$(kgrep -x 999 script 2>&1)" 'script!text:999'
    { wrap zip-bzip2 text | head -c -2 && printf '\x20\x4e' && repeated 20000 c; } >commented
    same "$(kgrep -x 999 commented 2>&1)" 'commented!text:999'
}

@test "each zip method is read, checked, or named as unknown" {
    needs 7z
    seq 1000 | tee a >b
    for method in bzip2 lzma ppmd xz deflate64; do
        7z a -mx1 -mm="$method" "$method.zip" a >/dev/null
        zip -q "$method.zip" b
    done
    for file in {bzip2,lzma,ppmd,xz}.zip; do
        same "$(kgrep -x 999 "$file" 2>&1)" "$file!"{a,b}:999
        poke "$file" $(($(offset_of $'PK\1\2' "$file") + 16)) XXXX
        gives 2 -x 999 "$file"
        same "$output" "$file!"{a,b}:999
        complains "$file!a: zip: *"
    done
    gives 2 -x 999 deflate64.zip
    same "$output" 'deflate64.zip!b:999'
    complains 'deflate64.zip!a: zip: Unsupported *'
}

@test "an image written in two sessions is searched, from a file or a pipe" {
    needs xorriso
    echo needle | tee old >new
    { xorriso -outdev m.iso -map old /old && xorriso -dev m.iso -map new /new; } >/dev/null 2>&1
    same "$(kgrep -h needle m.iso 2>&1)" needle needle
    same "$(gzip -1 <m.iso | kgrep -h needle 2>&1)" needle needle
}

@test "an image with UDF directories gets a warning" {
    needs genisoimage
    mkdir d
    echo needle | tee d/a.txt >d/b.log
    genisoimage -quiet -udf -hide '*.txt' -o u.iso d
    gives 0 needle u.iso
    same "$output" 'u.iso!B.LOG:needle'
    complains 'u.iso: iso: *UDF*not searched'
}

@test "an RPM's payload may have any compression" {
    needs rpm xz zstd
    echo needle >text
    for format in xz zstd; do
        wrap cpio-newc ./text >payload
        wrap "$format" payload | "$STORE" rpm /dev/stdin >p.rpm
        same "$(kgrep -j2 needle p.rpm 2>&1)" 'p.rpm!text:needle'
    done
    "$STORE" rpm text >p.rpm
    gives 2 needle p.rpm
    complains 'p.rpm: rpm: damaged payload*'
}

@test "a program that holds 7z's signature as a constant is no archive" {
    needs 7z
    { printf '\177ELF\2\1\1\0\0\0\0\0\0\0\0\0\2\0' && repeated 200 '\0' &&
        printf '7z\274\257\047\034\0some other constants of the program\0' && repeated 200 '\0'; } >program
    gives 1 needle program
    gives 0 -c 'corrupt data' "$(command -v kgrep)"
    same "$stderr" ''
    echo needle >text
    7z a text.7z text >/dev/null
    cat program text.7z >extractor
    same "$(kgrep -I needle extractor 2>&1)" 'extractor!text:needle'
    poke text.7z 8 XXXX
    gives 2 needle text.7z
    complains 'text.7z: 7z: *'
}
