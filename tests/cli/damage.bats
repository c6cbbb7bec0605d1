#!/usr/bin/env bats
# Truncated, corrupt and encrypted data: nothing readable is lost, and nothing is passed over in
# silence.
# shellcheck disable=SC2154 # `run` sets stderr

load inputs

members() {
    echo needle first >first
    { echo needle early && seq 30000 && echo needle late; } >middle
    echo needle last >last
}

@test "truncated compression gives its matches, the cause, the next file and status 2" {
    { echo needle early && seq 60000; } >text
    echo needle next >next
    needs bzip2 xz lzip lzop zstd lz4
    for format in gzip bzip2 xz lzma lzip lzop zstd lz4; do
        case $format in # with blocks smaller than the text
        bzip2) bzip2 -1 <text ;;
        lz4) lz4 -B4 <text ;;
        *) wrap "$format" text ;;
        esac | head -c -3000 >short
        gives 2 needle short next
        same "$output" 'short:needle early' 'next:needle next'
        complains "short: $format: unexpected end of data"
    done
}

@test "truncated gzip gives as much as gzip itself" {
    seq 100000 | gzip | head -c 100000 >short
    expected=$(gzip -dc <short 2>/dev/null | grep -c 1)
    gives 2 -c 1 short
    same "$output" "$expected"
    break_library ISAL
    gives 2 -c 1 short
    same "$output" "$expected"
}

@test "corrupt gzip gives the same text before the damage through ISA-L and zlib" {
    # A stored block, then a copy from further back than the text goes.
    printf '\x1f\x8b\x08\0\0\0\0\0\0\3\0\x07\0\xf8\xffneedle\n\x1b\xbd' >g
    repeated 100 '\1' >>g
    for inflater in preferred zlib; do
        [ "$inflater" = preferred ] || break_library ISAL
        gives 2 -a '' g
        same "$output" needle
        complains 'g: gzip: corrupt data'
    done
}

@test "a wrong checksum is an error, also behind the end of a tar" {
    members
    tar -czf t first
    poke t $(($(wc -c <t) - 8)) '\1\2\3\4'
    gives 2 needle t
    same "$output" 't!first:needle first'
    complains 't: gzip: *checksum*'
}

@test "trailing garbage after gzip is only a warning" {
    { echo needle | gzip && echo some garbage; } >g
    gives 0 needle g
    same "$output" needle
    complains 'g: gzip: trailing garbage ignored*'
    gives 1 absent g
}

@test "a second stream cut off in its signature is an error" {
    { echo needle | gzip && printf '\x1f\x8b\x08'; } >g
    gives 2 needle g
    same "$output" needle
    complains 'g: gzip: unexpected end of data'
}

@test "damage in the very first bytes is an error, not a search of noise" {
    seq 1000 >text
    needs gzip zstd xz
    for format in gzip zstd xz; do
        for offset in 0 2; do
            wrap "$format" text >data
            poke data "$offset" '\0377'
            gives 2 needle data
            complains 'data: *'
        done
    done
}

@test "a bgzip file that is cut between two blocks is pointed out" {
    needs bgzip
    seq 300000 | bgzip -l 1 | head -c -28 >data
    for threads in 1 2; do
        gives 0 -j "$threads" -x 300000 data
        complains 'data: bgzip: the end mark is missing*'
    done
}

@test "a truncated tar.gz names the member that was cut, once" {
    members
    tar -czf - first middle last | head -c 30000 >t
    for threads in 1 2; do
        gives 2 -j "$threads" needle t
        same "$output" 't!first:needle first' 't!middle:needle early'
        complains 't!middle: gzip: unexpected end of data'
    done
}

@test "a truncated archive gives the members before the cut" {
    members
    needs rpm
    for format in tar cpio-newc ar zip zip-stored zip-streamed rar4 rar5 rpm lha warc; do
        wrap "$format" first middle last | head -c 30000 >f
        gives 2 needle f
        same "$output" 'f!first:needle first' 'f!middle:needle early'
        complains 'f!middle: *'
    done
}

@test "an archive cut between members, or without its index, is an error" {
    members
    needs rar5 cab
    wrap rar4 first last | head -c 80 >f.rar
    wrap warc first last | head -c -100 >f.warc
    wrap ar first last | head -c 100 >f.ar
    wrap zip first | head -c -10 >f.zip
    wrap cpio-odc first last | head -c 95 >f.cpio
    for format in ar zip cpio rar warc; do
        gives 2 'needle ' "f.$format"
        same "$output" "f.$format!first:needle first"
        complains "f.$format: $format: *"
    done
    wrap 7z first | head -c -10 >f.7z
    gives 2 needle f.7z
    complains 'f.7z: 7z: *'
    wrap iso middle | head -c 100000 >f.iso
    gives 2 needle f.iso
    complains 'f.iso*: iso: *'
    for format in rar5 rpm cab xar; do
        wrap "$format" first | head -c 30 >f
        gives 2 needle f
        complains "f: ${format%5}: *"
    done
}

@test "an archive behind a launcher is an error if it is cut" {
    members
    { echo '#!/bin/sh' && wrap zip first middle; } | head -c 30000 >script
    gives 2 needle script
    same "$output" 'script!first:needle first' 'script!middle:needle early'
    complains 'script!middle: zip: *'
    { cat "$(type -P true)" && wrap 7z first; } | head -c -10 >program
    gives 2 needle program
    complains 'program: 7z: *'
}

@test "an archive that lacks only its end mark gets a warning" {
    needs rar5
    members
    for cut in tar:9216 rar4:7 rar5:8 lha:1; do
        wrap "${cut%:*}" first | head -c "-${cut#*:}" >f
        gives 0 needle f
        same "$output" 'f!first:needle first'
        complains 'f: *: the end mark is missing*'
    done
}

@test "a member with a wrong checksum is searched and named, and so is the next" {
    needs rar5
    members
    for format in cpio-crc rar4 rar5 lha; do
        wrap "$format" first middle last >f
        gives 0 needle f
        same "$stderr" ''
        poke f "$(offset_of 29999 f)" X
        gives 2 needle f
        same "$output" 'f!first:needle first' 'f!middle:needle '{early,late} 'f!last:needle last'
        complains 'f!middle: *'
    done
}

@test "headers that libarchive skips or doubts are reported" {
    members
    for format in cpio-newc cpio-odc; do
        wrap "$format" first middle last >f
        poke f $(($(offset_of middle f) - 20)) X
        gives 2 needle f
        same "$output" 'f!first:needle first' 'f!last:needle last'
        complains 'f: cpio: Skipped *'
    done
    tar --format=pax --pax-option=comment:=abc -cf t first
    poke t "$(($(offset_of comment=abc t) - 3))" X
    gives 2 needle t
    same "$output" 't!first:needle first'
    complains 't: tar: *malformed pax*'
}

@test "a volume of a split RAR archive is an error" {
    needs rar5
    members
    cp first split
    for format in rar4 rar5; do
        wrap "$format" split >f
        gives 2 needle f
        complains 'f: rar: *split between volumes*'
    done
}

@test "a damaged tar header loses only its own member" {
    members
    tar -cf whole first middle last
    cp whole t && poke t 1030 X
    gives 2 needle t
    same "$output" 't!first:needle first' 't!last:needle last'
    complains 't: tar: Damaged*'
    cp whole t && poke t 0 X
    gives 2 -h needle t
    same "$output" 'needle early' 'needle late' 'needle last'
}

@test "a damaged zip member is named, and the next is searched" {
    members
    for format in zip zip-stored; do
        wrap "$format" first middle last >z
        poke z 20000 XXXXXXXX
        gives 2 -m2 -e first -e early -e last z
        same "$output" 'z!first:needle first' 'z!middle:needle early' 'z!last:needle last'
        complains 'z!middle: zip: corrupt data*'
    done
    poke z "$(($(offset_of middle z) - 30))" XX
    gives 2 needle z
    same "$output" 'z!first:needle first' 'z!last:needle last'
    complains 'z!middle: zip: damaged member header'
}

@test "a damaged compressed member does not stop its archive" {
    members
    gzip <middle | head -c 5000 >middle.gz
    tar -cf t middle.gz last
    gives 2 needle t
    same "$output" 't!middle.gz:needle early' 't!last:needle last'
    complains 't!middle.gz: gzip: unexpected end of data'
}

@test "an encrypted member is named and skipped" {
    members
    for method in deflate bzip2; do
        rm -f z.zip
        zip -q -P secret z.zip first
        zip -q -Z "$method" z.zip middle
        gives 2 needle z.zip
        same "$output" 'z.zip!middle:needle early' 'z.zip!middle:needle late'
        complains 'z.zip!first: encrypted*'
    done
    gives 0 --exclude=first needle z.zip
    needs rar5
    cp first secret
    for format in rar4 rar5; do
        wrap "$format" secret last >f
        gives 2 needle f
        same "$output" 'f!last:needle last'
        complains 'f!secret: encrypted*'
    done
}

@test "a damaged or encrypted block of a 7z archive loses only its own members" {
    needs 7z
    members
    7z a -mx1 -ms=off f.7z first middle >/dev/null
    7z a f.7z last >/dev/null
    cp first other && 7z a -psecret f.7z other >/dev/null
    cp first past && 7z a f.7z past >/dev/null
    poke f.7z 2000 XXXXXXXX
    gives 2 -e first -e last f.7z
    same "$output" 'f.7z!first:needle first' 'f.7z!last:needle last' 'f.7z!past:needle first'
    [[ $stderr == 'kgrep: f.7z!middle: 7z: '*$'\nkgrep: f.7z!other: encrypted; not searched' ]]
}

@test "damage past the point where the search stops is not reported, on any threads" {
    { seq 400000 && echo needle && seq 200000; } | gzip -1 | head -c -100 >g
    for threads in 1 4; do
        gives 0 -j "$threads" -m1 needle g
        same "$output$stderr" needle
    done
}

@test "-s does not hide the status of damaged data" {
    seq 1000 | gzip | head -c 100 >g
    gives 2 -s absent g
}
