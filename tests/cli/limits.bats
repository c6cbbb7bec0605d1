#!/usr/bin/env bats
# Limits, and input that is huge.
# shellcheck disable=SC2154 # `run` sets stderr

load inputs

@test "nesting stops at 8 unless raised" {
    echo needle >n0
    for level in 1 2 3 4 5 6 7 8 9; do
        gzip <"n$((level - 1))" >"n$level"
    done
    gives 0 needle n8
    gives 2 needle n9 n0
    same "$output" n0:needle
    complains 'n9: *nested more than 8*--max-nesting*'
    gives 0 --max-nesting=9 needle n9
}

@test "a member nested too deep does not stop its archive" {
    echo needle | tee b | gzip >a
    tar -cf t a b
    gives 2 --max-nesting=1 needle t
    same "$output" 't!b:needle'
    complains 't!a: *--max-nesting*'
}

@test "expansion stops exactly at the limit, on any threads" {
    yes needle | head -n 500000 | gzip -1 >g
    for threads in 1 2; do
        gives 2 -j "$threads" -c --max-expansion=2800000 needle g
        same "$output" 400000
        complains 'g: *--max-expansion*'
        gives 0 -j "$threads" -c --max-expansion=3500000 needle g
    done
}

@test "expansion counts all members together, but a tar.gz only once" {
    yes needle | head -n 10000 | tee a b >c
    zip -q z.zip a b c
    gives 2 -c --max-expansion=105000 needle z.zip
    same "$output" 'z.zip!a:10000' 'z.zip!b:5000'
    complains 'z.zip!b: *--max-expansion*'
    tar -czf t a b c
    gives 0 -c --max-expansion=230000 needle t
}

@test "a decoder that needs too much memory is refused" {
    needs zstd xz
    echo needle | zstd --long=27 >f.zstd
    echo needle | xz --lzma2=dict=64MiB,mf=hc3 >f.xz
    echo needle | xz -0 --format=lzma >f.lzma
    poke f.lzma 1 '\0\0\0\4'
    for format in zstd xz lzma; do
        gives 2 --max-decoder-memory=32M needle "f.$format"
        complains "f.$format: $format: *--max-decoder-memory"
        gives 0 --max-decoder-memory=200M needle "f.$format"
    done
    poke f.lzma 1 '\0\0\0\0300'
    gives 2 needle f.lzma
    complains 'f.lzma: *--max-decoder-memory'
}

@test "--max-decoder-memory covers 7z, zip's rarer methods and lzip" {
    needs 7z xz lzip
    { echo needle && repeated 5000000 x; } >text
    7z a -mx1 -md=4m lzma2.7z text >/dev/null
    7z a -mx1 -m0=lzma:d4m -mhc=off lzma.7z text >/dev/null
    7z a -m0=ppmd:mem=4m ppmd.7z text >/dev/null
    7z a -mx1 -mm=lzma -md=4m lzma.zip text >/dev/null
    7z a -mm=ppmd -mmem=4m ppmd.zip text >/dev/null
    7z a -mx3 -mm=xz xz.zip text >/dev/null
    lzip -0 -s4MiB text -o text.lz
    for file in *.7z *.zip *.lz; do
        gives 2 --max-decoder-memory=1M needle "$file"
        complains "$file*--max-decoder-memory"
        same "$(kgrep -h --max-decoder-memory=10M needle "$file" 2>&1)" needle
    done
}

@test "--max-decoder-memory counts the windows that lie one inside another" {
    needs xz
    echo needle | xz --lzma2=dict=4MiB | xz --lzma2=dict=4MiB >twice
    for threads in 1 3; do
        gives 2 -j "$threads" --max-decoder-memory=6M needle twice
        complains 'twice: xz: *--max-decoder-memory'
        gives 0 -j "$threads" --max-decoder-memory=9M needle twice
    done
}

@test "files that do not fit --max-decoder-memory together take turns, and all are searched" {
    needs xz zstd bzip2 7z
    { repeated 5M x && echo && echo needle; } >text
    xz --lzma2=preset=0,dict=4MiB -k text
    zstd -q --zstd=wlog=22 text
    head -c 1M text | cat - <(echo needle) | bzip2 >text.bz2
    7z a -mx1 -md=4m text.7z text >/dev/null
    for limit in 5M 20M; do
        gives 0 -j8 -hc --max-decoder-memory="$limit" needle text.{xz,zst,bz2,7z}{,,}
        same "$(xargs <<<"$output")" '1 1 1 1 1 1 1 1 1 1 1 1'
    done
}

@test "a small stack is enough for every format" {
    needs "${COMPRESSORS[@]}" "${ARCHIVERS[@]}"
    needs_ulimit
    echo needle >text
    for format in "${COMPRESSORS[@]}" "${ARCHIVERS[@]}"; do
        wrap "$format" text >f
        same "$(ulimit -s 96 && kgrep -h needle f 2>&1)" needle
    done
}

@test "an archive's headers count as decoder memory" {
    echo needle >a
    long=$(repeated 100000 x)
    tar --format=pax --pax-option="a:=$long" --pax-option="b:=$long" -cf t a
    gives 0 needle t
    gives 2 --max-decoder-memory=64K needle t
    complains 't: tar: *--max-decoder-memory'
}

@test "under ulimit -v, a window that does not fit fails only its own file" {
    needs zstd xz
    needs_ulimit
    echo needle | tee plain | zstd --long=27 >f.zstd
    poke f.zstd 5 '\0240' # a window of 1 GiB
    xz -0 --format=lzma <plain >f.lzma
    poke f.lzma 1 '\0\0\0\0100'
    for format in zstd lzma; do
        run -2 --separate-stderr within 300000 kgrep -j2 needle "f.$format" plain
        same "$output" plain:needle
        complains "f.$format: $format: not enough memory*"
    done
}

@test "under ulimit -v, a bomb and deep nesting are refused" {
    needs_ulimit
    truncate -s 1T hole
    tar --sparse -czf bomb hole
    run -2 --separate-stderr within 300000 kgrep -j2 -ac --max-expansion=400M needle bomb
    complains 'bomb!hole: *--max-expansion*'
    echo needle | gzip | gzip | gzip | gzip | gzip | gzip | gzip | gzip | gzip >deep
    run -2 --separate-stderr within 100000 kgrep -j2 needle deep
    complains 'deep: *--max-nesting*'
}

@test "a line past --max-line is searched by -c, -l, -q and -o, and refused for printing" {
    { echo needle first && repeated 3000000 x && printf needle && repeated 3000000 x &&
        printf '\nneedle last\n'; } >text
    gzip -1 <text >packed
    for file in text packed; do
        same "$(kgrep --max-line=1M -c needle "$file" 2>&1)" 3
        same "$(kgrep --max-line=1M -l xneedlex "$file" 2>&1)" "$file"
        kgrep --max-line=1M -q xneedlex "$file"
        same "$(kgrep --max-line=1M -nbo xneedle "$file" 2>&1)" 2:3000012:xneedle
        gives 2 --max-line=1M needle "$file"
        same "$output" 'needle first' 'needle last'
        complains "$file: *--max-line*"
    done
}

@test "--progress shows bytes, rate and time on standard error" {
    seq 100000 | gzip -1 >g
    gives 0 --progress -c 99999 g
    same "$output" 1
    complains '*KiB of *KiB (100%), *B/s, 0:00 left'
    gives 0 --progress -c 99999 < <(cat g)
    complains '*KiB, *B/s, * elapsed'
}

@test "slow: the default expansion limit" {
    slow
    needs_ulimit
    truncate -s 1T hole
    tar --sparse -czf bomb hole
    run -2 --separate-stderr within 600000 kgrep -j2 -ac needle bomb
    complains "bomb!hole: expands to more than $((4 << 30)) bytes*--max-expansion*"
}

@test "slow: offsets and counts in a member past 4 GiB" {
    slow
    count=$(((4 << 30) + 1000))
    { repeated "$count" '\n' && echo needle; } | zip -q -1 z.zip -
    same "$(kgrep -hnb needle z.zip 2>&1)" "$((count + 1)):$count:needle"
    same "$(kgrep -hvc needle z.zip 2>&1)" "$count"
    echo needle | dd of=sparse bs=1 seek=$((5 << 30)) status=none
    tar --sparse -czf t sparse
    same "$(kgrep --max-expansion=6G -habo needle t 2>&1)" "$((5 << 30)):needle"
}

@test "slow: a line of 5 GiB is searched in constant memory" {
    slow
    needs_ulimit
    repeated 64M x | gzip >part
    { for _ in {1..80}; do cat part; done && echo needle | gzip; } >g
    same "$(within 600000 kgrep -j2 -c needle g 2>&1)" 1
    same "$(within 600000 kgrep -j2 -l needle g 2>&1)" g
    within 600000 kgrep -j2 -q needle g
    same "$(within 600000 kgrep -j2 -bo needle g 2>&1)" "$((5 << 30)):needle"
    run -2 --separate-stderr within 900000 kgrep -j2 needle g
    complains 'g: *--max-line*'
}
