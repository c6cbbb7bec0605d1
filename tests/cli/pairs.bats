#!/usr/bin/env bats
# --sequences --paired.
# shellcheck disable=SC2154 # `run` sets stderr

load common
load sequences

# reads NAME:SEQUENCE...: prints FASTQ.
reads() {
    local read
    for read; do
        printf '@%s\n%s\n+\n%s\n' "${read%:*}" "${read##*:}" "${read##*:}"
    done
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    reads a/1:AAAC b/1:CCCC 'c 1:GGGG' d:AAAC >1.fq
    reads a/2:CCCC b/2:CAAA 'c 2:GGGG' d:AGGA >2.fq
    reads a/1:AAAC a/2:CCCC b/1:CCCC b/2:CAAA 'c 1:GGGG' 'c 2:GGGG' d:AAAC d:AGGA >both.fq
}

pairs() {
    kgrep --sequences --strand=forward --paired "$@"
}

@test "a pair is selected by either mate, and printed interleaved" {
    gzip -k 2.fq
    for files in '1.fq 2.fq' '1.fq 2.fq.gz' both.fq; do
        read -ra operands <<<"$files"
        names() { pairs "$@" "${operands[@]}" | sed -n 's/^@//p' | paste -sd,; }
        pairs -v TTT "${operands[@]}" | cmp - both.fq
        same "$(names AAA)" a/1,a/2,b/1,b/2,d,d
        same "$(names -v AAA)" 'c 1,c 2'
        same "$(names AAA --and=CCC)" a/1,a/2,b/1,b/2
        same "$(names AAA --not=CCC)" d,d
        same "$(names -m1 AAA)" a/1,a/2
        same "$(pairs -c AAA "${operands[@]}")" 3
        same "$(pairs --count-matches GGG "${operands[@]}")" 4
        same "$(kgrep --sequences --paired --headers -c /1 --and=b/2 "${operands[@]}")" 1
    done
}

@test "each record keeps the name of its own file" {
    same "$(pairs -H --bed AAA --and=GG 1.fq 2.fq)" "$(rows '1.fq:d 0 3 AAA 0 +' '2.fq:d 1 3 GG 0 +')"
    same "$(pairs --json AGG 1.fq 2.fq | jq -r 'select(.type == "match").data | "\(.path.text) \(.line_number)"')" \
        '1.fq 13' '2.fq 13'
    same "$(pairs -l AGG 1.fq 2.fq)" 1.fq 2.fq
}

@test "names that differ are an error, after the pairs before them" {
    sed 's/^@b/@x/' 2.fq >other.fq
    fails_with "1.fq: line 5: 'b/1' is not the mate of 'x/2', at line 5 of other.fq" --paired N 1.fq other.fq
    same "$output" "$(head -n 8 both.fq)"
    fails_with "1.fq: line 1: 'a/1' is not the mate of 'b/1', at line 5" --paired -c N 1.fq
    printf '>a/2\nA\n' >2.fa
    fails_with 'one is FASTA and the other FASTQ' --paired N 1.fq 2.fa
}

@test "so is a file that ends early" {
    head -n 8 2.fq >short.fq
    : >empty
    fails_with "1.fq: line 9: 'c' has no mate: short.fq ends with 'b/2'" --paired N 1.fq short.fq
    same "$output" "$(head -n 16 both.fq)"
    fails_with "1.fq: line 9: 'c' has no mate: short.fq ends with 'b/2'" --paired -c N short.fq 1.fq
    fails_with "1.fq: line 1: 'a/1' has no mate: empty has no records" --paired N 1.fq empty
    head -n 12 both.fq >odd.fq
    fails_with "odd.fq: line 9: 'b/1' has no mate: it is the last record" --paired N odd.fq
}

@test "only the first malformed record of the two files is reported" {
    sed '12s/G//' 1.fq >bad1.fq
    sed '8s/A/AA/' 2.fq >bad2.fq
    fails_with 'bad2.fq: line 8: the quality is longer' --paired N bad1.fq bad2.fq
    [[ $stderr != *bad1* ]]
    same "$output" "$(head -n 8 both.fq)"
}

@test "operands that are no pair of files are refused" {
    tar cf two.tar 1.fq 2.fq
    mkdir directory
    fails_with 'takes two files, or one that is interleaved; 3 were given' --paired N 1.fq 2.fq both.fq
    fails_with 'standard input can be only one' --paired N - -
    fails_with './1.fq: the same file is given for both mates' --paired N 1.fq ./1.fq
    fails_with 'missing: No such file' --paired N 1.fq missing
    fails_with 'directory: Is a directory' --paired -r N 1.fq directory
    fails_with 'two.tar: --paired takes one file for each mate, but this holds 2' --paired N two.tar 2.fq
    fails_with '1.fq: the other file of the pair is excluded' --paired --exclude=2.fq N 1.fq 2.fq
}

@test "neither mate is printed if one is too long" {
    reads a:A "a:$(printf 'C%.0s' {1..200})" b:A b:A >long.fq
    fails_with 'long.fq: line 5: the record is selected, but too long' --paired --max-line=100 A long.fq
    same "$output" "$(reads b:A b:A)"
}

@test "files stay in step when their reads differ in length, from files and from one writer's pipes" {
    awk 'BEGIN { long = sprintf("%0600d", 0); gsub(/0/, "A", long)
                 for (i = 1; i <= 20000; i++) printf "@r%d\nC\n+\nI\n@r%d\n%s\n+\n%s\n", i, i, long, long }' >many.fq
    split_pairs() { awk -v one="$1" -v two="$2" '{ print >((NR - 1) % 8 < 4 ? one : two) }' many.fq; }
    split_pairs short.fq long.fq
    mkfifo one two
    for threads in 1 3; do
        pairs -j$threads C short.fq long.fq | cmp - many.fq
        pairs -j$threads C <(gzip -1 <short.fq) - <long.fq | cmp - many.fq
    done
    sed -i 's/AA*/A/' many.fq
    split_pairs one two &
    timeout 20 kgrep --sequences --paired C one two | cmp - many.fq
}

@test "the manual's command splits the pairs again" {
    pairs N 1.fq 2.fq | sh -c "$(grep -A1 'r2.fq.gz |$' "$BATS_TEST_DIRNAME/../../docs/sequences.md" | tail -n 1)"
    gzip -dc clean_1.fq.gz | cmp - 1.fq
    gzip -dc clean_2.fq.gz | cmp - 2.fq
}
