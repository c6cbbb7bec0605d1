#!/usr/bin/env bats
# --sequences: records, sites and options, in cases worked by hand.
# shellcheck disable=SC2154 # `run` sets stderr

load common
load sequences

@test "sites are found across lines and on both strands, but not across records" {
    printf '>a one\nTTGAT\nTACAT\n>b\nGAT\n>c\nTACAtguaauc\n' >g.fa
    [ "$(bed GATTACA g.fa)" = "$(rows 'a 2 9 GATTACA 0 +' 'c 4 11 GATTACA 0 -')" ]
    [ "$(bed --strand=forward gauuaca g.fa)" = "$(rows 'a 2 9 gauuaca 0 +')" ]
    [ "$(bed --strand=reverse GATTACA g.fa)" = "$(rows 'c 4 11 GATTACA 0 -')" ]
}

@test "overlapping sites are all printed, and a palindrome gives both rows" {
    [ "$(printf '>a\nATATA\n' | bed ATA)" = "$(rows 'a 0 3 ATA 0 +' 'a 1 4 ATA 0 -' 'a 2 5 ATA 0 +')" ]
    [ "$(printf '>a\nGAATTC' | bed GAATTC)" = "$(rows 'a 0 6 GAATTC 0 +' 'a 0 6 GAATTC 0 -')" ]
}

@test "an ambiguous base matches only a code that covers it, and a gap nothing" {
    printf '>%s\nCC%sCC\n' A A G G R R N N gap - >g.fa
    names() { bed "$@" g.fa | cut -f1 | xargs; }
    [ "$(names CCACC)" = A ]
    [ "$(names CCRCC)" = 'A G R' ]
    [ "$(names CCDCC)" = 'A G R' ]
    [ "$(names CCNCC)" = 'A G R N' ]
    [ "$(bed --mismatches=1 CCRCC g.fa | cut -f5 | xargs)" = '0 0 0 1 1' ]
}

@test "each IUPAC code stands for its bases, and for their complements on the other strand" {
    printf '>%s\n%s\n' A A C C G G T T >g.fa
    for meaning in R:AG Y:CT S:CG W:AT K:GT M:AC B:CGT D:AGT H:ACT V:ACG N:ACGT; do
        bed "${meaning%:*}" g.fa >sites
        [ "$(grep '+$' sites | cut -f1 | tr -d '\n')" = "${meaning#*:}" ]
        [ "$(grep -e '-$' sites | cut -f1 | tac | tr -d '\n' | tr ACGT TGCA)" = "${meaning#*:}" ]
    done
}

@test "a protein has one strand, X for any letter, and U of its own" {
    printf '>p\nMKTUAA\nxCGT*\n' >p.fa
    protein() { kgrep --sequences=protein --bed "$@" p.fa; }
    [ "$(protein -e kxu -e AXC -e 'T*')" = "$(rows 'p 1 4 kxu 0 +' 'p 5 8 AXC 0 +' 'p 9 11 T* 0 +')" ]
    run -1 protein -e ACG -e KTT -e GTX
    [ "$(protein --errors=1 MKUAA)" = "$(rows 'p 0 6 MKUAA 1 +')" ]
}

@test "with --errors a site comes once, and ties go to fewer gaps, then to the shorter" {
    printf '>%s\n%s\n' exact TTTTACGGCATCAGTTTT first TTTTCCGGCATCAGTTTT last TTTTACGGCATCATTTTT \
        inserted TTTTACGGCTATCAGTTTT deleted TTTTACGGATCAGTTTT edge CGGCATCAG >g.fa
    [ "$(bed --errors=2 ACGGCATCAG g.fa | cut -f1-3,5)" = "$(rows 'exact 4 14 0' 'first 4 14 1' \
        'last 4 14 1' 'inserted 4 15 1' 'deleted 4 13 1' 'edge 0 9 1')" ]
}

@test "a pattern of a thousand bases is found with forty errors" {
    motif=$(genome 1 9 4000 9999 A | grep -v '>' | tr -d '\n' | head -c 1000)
    printf '>long\nNNNNN%sNNNNN\n' "$(sed -E 's/(.{12}).(.{12})(.{25})/\1\2N\3/g' <<<"$motif")" |
        fold -w 70 >g.fa
    [ "$(bed --errors=40 "$motif" g.fa | cut -f1-3,5,6)" = "$(rows 'long 5 1005 40 +')" ]
    run -1 bed --errors=39 "$motif" g.fa
}

@test "records are printed whole and unchanged, with no file names unless -H" {
    printf '>a x\r\nGAT\r\n\r\ntaca\r\n>empty\r\n>b\r\nCCCC' >g.fa
    cmp <(kgrep --sequences GATTACA g.fa g.fa) <(head -n 4 g.fa && head -n 4 g.fa)
    cmp <(kgrep --sequences -v GATTACA g.fa) <(tail -n 3 g.fa && echo)
    [ "$(kgrep --sequences -H GGGG g.fa)" = $'g.fa:>b\r\ng.fa:CCCC' ]
    [ "$(bed GATTACA g.fa g.fa | uniq)" = "$(rows 'a 0 7 GATTACA 0 +')" ]
}

@test "qualities may start with @ or >, and are not searched" {
    printf '@a\nACGTA\n+a\n@CCCC\n\n@empty\n\n+\n\n@b\nGGG\nGT\n+\n>AC\n@T\n@c\nTT\n+\nAC' >r.fq
    [ "$(bed CCCC r.fq)" = "$(rows 'b 0 4 CCCC 0 -')" ]
    [ "$(kgrep --sequences CCCC r.fq)" = $'@b\nGGG\nGT\n+\n>AC\n@T' ]
    [ "$(kgrep --sequences -cv CCCC r.fq)" = 3 ]
}

@test "-c, -l, -m, -q, --and and --not work on records" {
    printf '>1\nAAAAC\nAAAA\n>2\nAAAA\nCCGG\n>3\nCCGG\n>4\nCCGGTTTTGAGA\n' >g.fa
    printf '>5\nCACA\n' >other.fa
    names() { kgrep --sequences "$@" g.fa | grep '>' | xargs; }
    [ "$(kgrep --sequences -c AAAA g.fa other.fa)" = $'g.fa:3\nother.fa:0' ]
    [ "$(kgrep --sequences --count-matches AAAA g.fa)" = 4 ]
    [ "$(kgrep --sequences -l AAAA g.fa other.fa)" = g.fa ]
    [ "$(kgrep --sequences -L AAAA g.fa other.fa)" = other.fa ]
    kgrep --sequences -q AAAA g.fa
    run -1 kgrep --sequences -q AAAA other.fa
    [ "$(names -m2 AAAA)" = '>1 >2' ]
    [ "$(names AAAA --and CCGG)" = '>2 >4' ]
    [ "$(names AAAA --and CCGG --not TCTC)" = '>2' ]
    [ "$(names -v AAAA --not TCTC)" = '>3 >4' ]
    [ "$(bed -m1 AAAA g.fa | cut -f1,2 | xargs)" = '1 0 1 5' ]
    [ "$(bed AAAA --and ACCG --not GAGA g.fa)" = "$(rows '2 0 4 AAAA 0 +' '2 3 7 ACCG 0 +')" ]
}

@test "colour marks a site on each of its lines, and JSON gives both its places" {
    printf '>none\nC\n>a b\nCGAT\nTACAC\n' >g.fa
    [ "$(GREP_COLORS=ms=1:ne kgrep --sequences --color=always TGTAATC g.fa)" = \
        $'>a b\nC\e[1mGAT\e[m\n\e[1mTACA\e[mC' ]
    kgrep --sequences --json TGTAATC g.fa | jq -c 'select(.type == "match").data' >match
    [ "$(jq -c '[.lines.text, .line_number, .absolute_offset, .submatches]' match)" = \
        '[">a b\nCGAT\nTACAC\n",3,8,[{"match":{"text":"GAT\nTACA"},"start":6,"end":14}]]' ]
    [ "$(jq -c '.record | [.name.text, (.sites[] | .pattern.text, .start, .end, .differences, .strand)]' \
        match)" = '["a","TGTAATC",1,8,0,"-"]' ]
}

@test "a FASTA file of patterns gives its names" {
    printf '>a\nGATTACACCGGA\n' >g.fa
    printf '\n>fwd primer\r\nGAT\r\nTACA\r\n\r\n>rev\r\ntccgg' | gzip >primers.fa.gz
    printf 'ACAC\n\n' >plain
    [ "$(bed -f primers.fa.gz -e ATTA -f plain g.fa | cut -f4 | xargs)" = 'fwd ATTA ACAC rev' ]
}

@test "compressed files, archives, pipes and kg work as ever" {
    printf '>a\nGAT\nTACA\n' >g.fa
    gzip -k g.fa
    tar -cf g.tar g.fa g.fa.gz
    [ "$(bed GATTACA g.fa.gz g.tar - <g.fa | uniq -c | xargs)" = '4 a 0 7 GATTACA 0 +' ]
    [ "$(kg --sequences --bed --errors=1 GATTTACA g.fa)" = "$(rows 'a 0 7 GATTTACA 1 +')" ]
}

@test "a malformed record is reported with its line, and earlier results stand" {
    good='@a\nACGT\n+\nIIII\n'
    # shellcheck disable=SC2059
    malformed() {
        printf "$1" >bad
        fails_with "bad: line $2" --bed --strand=forward ACGT bad
        [ "$output" = "$(rows 'a 0 4 ACGT 0 +')" ]
    }
    malformed "$good@b\nACGT\n+\nIII\n$good" '8: the quality is shorter'
    malformed "$good@b\nACGT\n+\nIIIII\n" '8: the quality is longer'
    malformed "$good@b\nACGT\n+\nII" '8: the quality is shorter'
    malformed "$good@b\nACGT\n" "6: the text ends before the record's '+' line"
    malformed "$good@b\nACGT\n$good" "7: expected a '+' line"
    malformed "${good}ACGT\n" "5: expected '@'"
    malformed "$good@b\nAC>T\n+\nIIII\n" "6: a '>' in a sequence"
    malformed '>a\nACGT\nCC;b\nACGT\n' "3: a ';' in a sequence"
    malformed '>a\nACGT\n>b\nC\0ACGT\n' '4: a control character'
    printf 'ACGT\n' >bare
    printf '>a\rACGT\r' >old
    printf '>a\nACGT\n' >good
    fails_with 'bare: line 1: not FASTA or FASTQ' ACGT bare good
    [ "$output" = $'>a\nACGT' ]
    printf 'ELF\0' >binary
    [ "$(kgrep --sequences -I ACGT binary good 2>&1)" = $'>a\nACGT' ]
    fails_with 'old: line 1: lines end in CR alone' --raw ACGT old
}

@test "FASTA files joined without a last newline keep their records apart, with one warning" {
    printf '>a\nTTAC\nGTAC>b\nGTACGT>c\nACGT\n' >joined.fa
    run -0 --separate-stderr kgrep --sequences --bed --strand=forward ACGT joined.fa
    [ "$output" = "$(rows 'a 2 6 ACGT 0 +' 'b 2 6 ACGT 0 +' 'c 0 4 ACGT 0 +')" ]
    [[ $stderr == *"joined.fa: "*"line 3: a '>' after bases is taken to start a header" ]]
    [ "$(kgrep --sequences ACGT joined.fa 2>/dev/null)" = $'>a\nTTAC\nGTAC\n>b\nGTACGT\n>c\nACGT' ]

    { echo '>a' && yes TTTTTTTTT | head -n 300000 && cat joined.fa; } >long.fa
    for threads in 1 2; do
        run -0 --separate-stderr kgrep -j "$threads" --sequences -c ACGT long.fa
        [ "$output" = 3 ]
        [[ $stderr == *'line 300004: '* ]]
    done
}

@test "a record too long to hold is reported, and still counted and located" {
    { echo '>long' && yes ACGTTGCA | head -n 500 && printf '>short\nGTTG\n'; } >g.fa
    run -2 --separate-stderr kgrep --sequences --max-line=1K GTTG g.fa
    [[ $stderr == *'g.fa: line 1: the record is selected, but too long'* ]]
    [ "$output" = $'>short\nGTTG' ]
    [ "$(bed --max-line=1K --strand=forward GTTG g.fa | wc -l)" = 501 ]
}

@test "very many sites wait in a file until their record is known to be selected" {
    { echo '>a' && yes ACGTTGCA | head -n 10000 && printf 'GGG\n>b\nACG\n'; } >g.fa
    cmp <(bed N --not CCCC g.fa) <(bed N g.fa)
    [ "$(bed N --and GGG g.fa | wc -l)" = 160007 ]
    [ "$(bed N --not GGG g.fa | cut -f1 | uniq)" = b ]
    TMPDIR=missing run -2 --separate-stderr bed N --not CCCC g.fa
    [[ $stderr == *"line 1: cannot keep the record's sites in missing"* ]]
}

@test "bad patterns, and options that make no sense, are refused by name" {
    printf '>a\nACGT\n' >g.fa
    fails_with "'E' at position 3 is not a base" ACEG g.fa
    fails_with 'is empty' '' g.fa
    fails_with "--mismatches=2 would let everything match 'ANNC'" --mismatches=2 ANNC g.fa
    fails_with '--strand cannot' --sequences=protein --strand=reverse A g.fa
    for option in -w -x -o -n -b -z -E -G -P -T -A1 -B1 -C1 --column --overlap --vimgrep; do
        fails_with "${option%1} cannot be used with --sequences" "$option" A g.fa
    done
    for option in -v -c -l -L --json; do
        fails_with "$option cannot be used with --bed" --bed "$option" A g.fa
    done
    for option in --bed --strand=both; do
        run -2 kgrep "$option" A g.fa
        [[ $output == *"${option%=*} needs --sequences" ]]
    done
}

@test "--stats runs the strategy on the bare sequence" {
    genome 2 1 90000 60 GATTACAGG >g.fa
    grep -v '>' g.fa | tr -d '\n' >bare
    figures() {
        kgrep --stats=json -K2 --model=uniform "$@" 2>&1 >/dev/null |
            jq -c '[.engine, .bytes, .accesses, .occurrences]'
    }
    expected=$(figures -c GATTACAGG bare)
    [[ $expected == '["strategy",'*[1-9]* ]]
    [ "$(figures --sequences --strand=forward -q gauuacagg g.fa)" = "$expected" ]
    [ "$(figures --sequences --strand=reverse --buffer-size=999 CCTGTAATC g.fa)" = "$expected" ]

    genome 3 300 30 7 GATTACA >short.fa
    cmp <(bed --strand=reverse ACA short.fa) <(bed --stats --strand=reverse ACA short.fa 2>/dev/null)
}

@test "a quality ends by its length, whatever its lines start with" {
    printf '@r1\nGATTACAG\n+\nIIII\n@I\n+I\n@r2\nGATT\nACAG\n+\n@\n@\n@r3III\n' >wrapped
    printf '@r4\n\n+\n@r5\nGATTACA\n+\n@@@@@@@\n' >>wrapped
    for size in 1 7 256K; do
        same "$(bed --buffer-size=$size GATTACA wrapped 2>&1 | cut -f1)" r1 r2 r5
    done
}

@test "a name starts at the first byte that is not blank" {
    printf '> \t site one\nGATTACA\n' >patterns
    for size in 1 256K; do
        same "$(printf '>  chrA one\nGATTACA\n' | bed --buffer-size=$size -f patterns)" "$(rows 'chrA 0 7 site 0 +')"
        same "$(printf '@ r one\nGATTACA\n+\nIIIIIII\n' | bed --buffer-size=$size GATTACA | cut -f1)" r
    done
}

@test "a protein or numbered lines get a warning when searched as DNA" {
    { genome 1 2 40000 60 GATTACA && printf '>p\nmeepqllfacca\nTLLPEEF\n>d\nACGT\n'; } >protein
    printf '>c\n  1 ccccccgatt\n 11 acaccgatta ca\n' >numbered
    printf '>a 12 PEP\nACGTNNRY--XXXXACGTIACGTACGTEACGT*\n' >plain
    printf '@a\nACGT\n+\nEF12\n' >reads
    for options in --buffer-size={3,256K} '--stats=total --strand=forward'; do
        read -ra options <<<"$options"
        [[ $(kgrep --sequences "${options[@]}" -c ACC protein 2>&1) == *'protein: warning: '*--sequences=protein* ]]
        [[ $(kgrep --sequences "${options[@]}" -c ACC numbered 2>&1) == *'numbered: warning: '*digits* ]]
        [[ $(kgrep --sequences "${options[@]}" -c ACC plain reads 2>&1) != *warning* ]]
    done
    [[ $(printf '>p\nMEEPQLLFACCATLLPEEF\n' | kgrep --sequences -l RGD 2>&1) == *--sequences=protein* ]]
    same "$(kgrep --sequences=protein -c MEEP protein 2>&1)" 1
}
