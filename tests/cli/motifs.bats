#!/usr/bin/env bats
# --sequences: classes, counts and anchors in motifs, and circles.

load common
load sequences

@test "a class of amino acids is one position, and a count repeats it" {
    printf '>p\nNPSNATNG*NCSCAACN-T\n' >p.fa
    same "$(bed --sequences=protein 'N[^P][ST]' p.fa | cut -f2,3)" "$(rows '3 6' '9 12')"
    same "$(bed --sequences=protein 'cx{2}c' p.fa | cut -f2,3)" "$(rows '12 16')"
    same "$(bed --sequences=protein 'G[A*]' p.fa | cut -f2,3)" "$(rows '7 9')"
    same "$(bed --sequences=protein --mismatches=1 '[NQ][^P][ST]' p.fa | cut -f2,5)" \
        "$(rows '0 1' '3 0' '6 1' '9 0' '16 1')"
}

@test "a class of bases is their code, on both strands" {
    genome 1 5 3000 60 GATTACA >g.fa
    bed GRTBWWWN g.fa | cut -f1-3,5,6 >expected
    [ -s expected ]
    bed 'G[AG]T[^A][AU]{3}C{0}[ACGT]' g.fa | cut -f1-3,5,6 | cmp - expected
}

@test "a list may have any number of classes" {
    printf '%s\n' W[{A..I}{K..R}{S..V}]W >list
    printf '>p\nWAWYWVW\n' >p.fa
    same "$(bed --sequences=protein -f list p.fa | cut -f2 | uniq -c | xargs)" '32 0 72 4'
    fails_with 'starts a class that differs from 128 others' --sequences=protein "$(tr -d '\n' <list)" p.fa
}

@test "an anchor is the end at which the strand starts or stops" {
    printf '>a\nATGCCAT\nGCATTAA\n>b\nTTAGATGCAT\n' >g.fa
    same "$(bed '^ATG' g.fa)" "$(rows 'a 0 3 ^ATG 0 +' 'b 7 10 ^ATG 0 -')"
    same "$(bed 'TAA$' g.fa)" "$(rows 'a 11 14 TAA$ 0 +' 'b 0 3 TAA$ 0 -')"
    same "$(bed --strand=forward '^N{10}$' g.fa)" "$(rows 'b 0 10 ^N{10}$ 0 +')"
}

@test "with errors, a base before an anchored motif is an insertion" {
    printf '>a\nCGATTACAT\n>b\nCCGATTACA\n>c\nATTACA\n' >g.fa
    same "$(bed --errors=1 '^GATTACA' g.fa)" "$(rows 'a 0 8 ^GATTACA 1 +' 'c 0 6 ^GATTACA 1 +')"
    run -1 bed --mismatches=1 '^GATTACA' g.fa
}

@test "a bad motif is refused at its place" {
    echo '>a' >g.fa
    fails_with "'[' at position 2 is not closed" 'A[CG' g.fa
    fails_with "'[' at position 1 starts a class with no letter" '[^N]' g.fa
    fails_with "'[' at position 1 starts a class with no letter" '[]' g.fa
    fails_with "'-' at position 3 is not a base" '[A-G]' g.fa
    fails_with "'{' at position 2 does not start a fixed count" 'A{2,4}' g.fa
    fails_with "'{' at position 2 starts a count above" 'A{99999999999999999999}' g.fa
    fails_with "'{' at position 1 follows no letter" '{2}' g.fa
    fails_with "'^' at position 2 is not at the pattern's start" 'A^C' g.fa
    fails_with "'\$' at position 2 is not at the pattern's end" 'A'$'\x24''C' g.fa
    fails_with 'is empty' '^$' g.fa
    fails_with 'would let everything match' --errors=2 '^[AC]N{5}T' g.fa
    fails_with 'a circle has no ends' --circular '^ATG' g.fa
}

@test "--stats counts classes, and says why not anchors and circles" {
    printf '>p\nNPSNATNGS\n' >p.fa
    figures() { kgrep --sequences=protein --stats=json -c "$@" p.fa 2>&1 >/dev/null | jq -sc 'last | [.engine, .occurrences]'; }
    same "$(figures 'N[^P][ST]')" '["strategy",2]'
    same "$(figures '^N')" '["probes",1]'
    same "$(figures --circular SN)" '["probes",2]'
}

@test "a site may cross the origin, on either strand and with differences" {
    printf '>a\nTACACCCC\nCCGAT\n>b\nATCGGGGGGTGTA\n>c\nTAGACCCCGAT\n' >g.fa
    run -1 bed GATTACA g.fa
    same "$(bed --circular --mismatches=1 GATTACA g.fa)" \
        "$(rows 'a 10 17 GATTACA 0 +' 'b 9 16 GATTACA 0 -' 'c 8 15 GATTACA 1 +')"
    same "$(kgrep --sequences --circular --json GATTACA g.fa | jq -c 'select(.type == "match").data |
        [.submatches[].match.text, .record.sites[].end]')" '["GAT",17]' '["TGTA",16]'
}

@test "with errors, a site across the origin is not also found in part" {
    printf '>a\nATTACACCCCCCCCCCCCCCCCCCCCG\n' >g.fa
    same "$(bed --errors=1 GATTACA g.fa)" "$(rows 'a 0 6 GATTACA 1 +')"
    same "$(bed --errors=1 --circular GATTACA g.fa)" "$(rows 'a 26 33 GATTACA 0 +')"
}

@test "the sites of a circle stay in order when there are too many to hold" {
    { echo '>a' && yes GATTACACC | head -n 70000; } >g.fa
    bed --circular --errors=1 --strand=forward GATTACA g.fa | cut -f2 | cmp - <(seq 0 9 629991)
}

@test "classes, anchors, circles, headers and pairs agree with a plain reference" {
    needs python3
    "$BATS_TEST_DIRNAME/../differential/records.py" kgrep "${KGREP_SEED:-1}" 400
}
