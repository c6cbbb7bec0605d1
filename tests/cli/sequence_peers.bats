#!/usr/bin/env bats
# --sequences on made-up genomes, against seqkit and bedtools, and at any size of block.

load common
load sequences

motif=GATTACAGGCTTAACG

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    { genome 1 3 12000 61 $motif && genome 2 60 150 9999 $motif | sed 's/^>/>s/'; } >g.fa
    as_fastq <g.fa >g.fq
}

setup() {
    cd "$BATS_TEST_TMPDIR" && cp "$BATS_FILE_TMPDIR"/g.f[aq] .
}

# Passes if kgrep, with the first word's options, finds what seqkit does with the rest.
locates_like_seqkit() {
    local options=$1
    shift
    seqkit locate --bed -j1 "$@" g.fa | cut -f1-4,6 | sort >expected
    [ -s expected ]
    # shellcheck disable=SC2086
    kgrep --sequences --bed --buffer-size=1000 $options g.fa | cut -f1-4,6 | sort | cmp - expected
}

@test "sites are those of seqkit locate" {
    needs seqkit
    locates_like_seqkit $motif -p $motif
    locates_like_seqkit '--strand=forward ATA' -P -p ATA
    locates_like_seqkit GAYTNCAGRCT -d -p GAYTNCAGRCT
    locates_like_seqkit "--mismatches=2 $motif" -m 2 -p $motif
}

@test "so are those of a hundred primers" {
    needs seqkit
    grep -v '>' g.fa | awk 'length > 40 && ++n <= 100 { print ">p" n; print substr($0, 9, 18 + n % 8) }' >p.fa
    locates_like_seqkit '-f p.fa' -f p.fa
    locates_like_seqkit '--mismatches=1 -f p.fa' -m 1 -f p.fa
}

@test "so are those of circles, classes and anchors" {
    needs seqkit
    locates_like_seqkit '--circular ACGT' -c -p ACGT
    [ "$(wc -l <expected)" -gt "$(kgrep --sequences --count-matches ACGT g.fa)" ]
    locates_like_seqkit '--circular --mismatches=1 GATTAC' -c -m 1 -p GATTAC
    set -f
    locates_like_seqkit 'G[AT]{3}[^C]A' -r -p 'G[AT]{3}[^C]A'
    locates_like_seqkit 'A[CG]$' -r -p 'A[CG]$'
}

@test "records by name are those of seqkit grep" {
    needs seqkit
    seq 1 3 60 | sed 's/^/sr/' >names
    seqkit grep -f names -w 0 g.fa >expected
    [ "$(grep -c '>' expected)" = 20 ]
    kgrep --sequences --headers -wf names g.fa | cmp - expected
}

@test "records are those of seqkit grep" {
    needs seqkit
    genome 3 400 150 9999 $motif | as_fastq >reads.fq
    selects_like_seqkit() {
        # shellcheck disable=SC2086
        seqkit grep -s -j1 $2 -p $motif reads.fq >expected
        [ -s expected ]
        # shellcheck disable=SC2086
        kgrep --sequences --buffer-size=700 $1 $motif reads.fq | cmp - expected
    }
    selects_like_seqkit '' ''
    selects_like_seqkit -v -v
    selects_like_seqkit --mismatches=1 '-m 1'
}

@test "bedtools gives the motif back from the rows" {
    needs bedtools
    kgrep --sequences --bed $motif g.fa >sites.bed
    [ "$(cut -f6 sites.bed | sort -u | xargs)" = '+ -' ]
    [ "$(bedtools getfasta -s -tab -fi g.fa -bed sites.bed | cut -f2 | sort -u)" = $motif ]
}

@test "every 31-mer of a record is found in one pass" {
    awk '/^>/ { if (NR > 1) exit; next } { text = text $0 }
         END { for (i = 1; i + 30 <= length(text); i++) print ">" i - 1 "\n" substr(text, i, 31) }' \
        g.fa >kmers.fa
    [ "$(kgrep --sequences --bed -f kmers.fa g.fa | awk '$1 == "r1" && $2 == $4 && $6 == "+"' | wc -l)" = \
        "$(grep -c '>' kmers.fa)" ]
}

@test "results depend on neither wrapping, format, blocks, threads nor processor" {
    awk '/^>/ { printf "%s%s\n", (NR > 1 ? "\n" : ""), $0; next } { printf "%s", $0 }' g.fa >unwrapped.fa
    as_fastq <unwrapped.fa >unwrapped.fq
    sed 's/$/\r/' g.fq >crlf.fq
    for options in "--bed $motif" "--bed --errors=3 $motif" "-c --errors=1 $motif" '--bed -e N -e AC'; do
        read -ra arguments <<<"--sequences $options"
        kgrep "${arguments[@]}" -j1 g.fa >expected
        for file in g.fa g.fq unwrapped.fa unwrapped.fq crlf.fq; do
            kgrep "${arguments[@]}" -j1 --buffer-size=37 $file | cmp - expected
            kgrep "${arguments[@]}" -j3 --buffer-size=1500 $file | cmp - expected
        done
        kgrep "${arguments[@]}" -j3 --buffer-size=20000 g.fa | cmp - expected
        for level in portable sse2 avx2; do
            KGREP_CPU=$level kgrep "${arguments[@]}" g.fa | cmp - expected
        done
    done
}

@test "records and the line of a fault survive the edges of blocks" {
    for file in g.fa g.fq; do
        printf '@broken\nAC\n+\nI\n' | cat $file - >broken
        kgrep --sequences -c N broken 2>expected || true
        grep -q "broken: line $(($(wc -l <$file) + 1))[:)]\|at line $(($(wc -l <$file) + 1)))" expected
        for blocks in 1:5 3:333 3:5000; do
            options=(--sequences -j"${blocks%:*}" --buffer-size="${blocks#*:}")
            kgrep "${options[@]}" N $file | cmp - $file
            kgrep "${options[@]}" -c N broken 2>&1 >/dev/null | cmp - expected
        done
    done
}
