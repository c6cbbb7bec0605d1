#!/usr/bin/env bats
# kgrep-analyze: its options, formats, drawings and refusals.
load common

speeds() {
    kgrep-analyze "$@" --format=tsv | tail -n+2 | cut -f3 | paste -sd' '
}

patterns() {
    kgrep-analyze "$@" --algorithm=naive --format=tsv | tail -n+2 | cut -f1 | paste -sd' '
}

# Runs kgrep-analyze, expecting status 2 and a message that holds the first argument.
refused() {
    local message=$1
    shift
    run -2 kgrep-analyze "$@"
    echo "$output"
    [[ $output == *"$message"* ]]
}

@test "the table marks every best speed and says where an algorithm does not apply" {
    kgrep-analyze speed --algorithm=naive,hashq,heuristic2,fastest ab abb >table 2>notes
    diff - table <<'END'
pattern  naive  hashq  heuristic2  fastest
ab       0.667    n/a      *1.200   *1.200
abb      0.571  0.296      *1.424   *1.424
Asymptotic speed under a=0.5,b=0.5; * marks the best.
END
    [ "$(cat notes)" = 'kgrep-analyze: hashq: needs a pattern of at least 3 bytes' ]
}

@test "any pattern stays one field of tsv, json and latex" {
    pattern=$'a\t"%\\ \xff'
    [ "$(patterns speed "$pattern")" = 'a\t"%\\ \xff' ]
    kgrep-analyze speed --format=json --algorithm=kmp,fastest "$pattern" >table.json
    [ "$(jq -c '[.[].best]' table.json)" = '[false,true]' ]
    [ "$(jq -r '.[0].pattern_data.bytes' table.json | base64 -d)" = "$pattern" ]
    kgrep-analyze speed --format=latex --algorithm=automaton 'a_ %' >table.tex
    grep -Fx '\texttt{a{\char95}\ {\char37}} & \textbf{1.000} '"\\\\" table.tex
}

@test "Shift-And and the automaton have speed 1" {
    seq 1000 >text
    [ "$(speeds speed --model=a=0.2,b=0.8 --algorithm=shift-and,automaton abaababaabaababaabab)" = \
        '1.000000 1.000000' ]
    [ "$(speeds measure --text=text --algorithm=shift-and,automaton 101)" = '1.000000 1.000000' ]
}

@test "symbols of probability zero are never read" {
    [ "$(speeds speed --model=a=0,b=1 --algorithm=naive,quicksearch,horspool,fastest aaaa)" = \
        '1.000000 2.500000 4.000000 4.000000' ]
    [ "$(speeds speed --model=b=1 --algorithm=naive,kmp,fastest bbbb)" = '0.250000 1.000000 1.000000' ]
}

@test "measure divides the text's size by the accesses" {
    printf abbabb | kgrep-analyze measure --text=- --format=json --algorithm=naive,tvsbs abb >table.json
    [ "$(jq -c '[.[] | .speed, .accesses, .occurrences]' table.json)" = '[0.75,8,2,0.75,8,2]' ]
    [ "$(printf ab | speeds measure --text=- --algorithm=naive abb)" = n/a ]
}

@test "patterns are enumerated, or drawn with a seed from the model or the text" {
    [ "$(patterns speed --alphabet=ba --all --length=2)" = 'aa ab ba bb' ]
    drawn=$(patterns speed --model=x=0.5,y=0.5 --random=3 --length=9 --seed=7)
    [[ $drawn =~ ^[xy]{9}\ [xy]{9}\ [xy]{9}$ ]]
    [ "$drawn" = "$(patterns speed --model=x=0.5,y=0.5 --random=3 --length=9 --seed=7)" ]
    [ "$drawn" != "$(patterns speed --model=x=0.5,y=0.5 --random=3 --length=9 --seed=8)" ]
    printf abcd >text
    [ "$(patterns measure --text=text --random=30 --length=3 | tr ' ' '\n' | sort -u | paste -sd' ')" = \
        'abc bcd' ]
}

@test "a uniform variant is built for one model and judged under another" {
    read -r adapted uniform <<<"$(speeds speed --model=a=0.1,b=0.9 --algorithm=fastest,uniform-fastest abab)"
    awk "BEGIN { exit !($uniform > 1 && $uniform < $adapted) }"
    diff <(kgrep-analyze draw --model=a=0.1,b=0.9 --algorithm=uniform-heuristic2 abab | grep -v ' for ') \
        <(kgrep-analyze draw --model=uniform --algorithm=heuristic2 abab | grep -v ' for ')
}

@test "the horizon is K+10 unless it is given" {
    set -- speed --model=a=0.39,c=0.11,g=0.11,t=0.39 --algorithm=heuristic2 atatttcttgaaatgttaga
    [ "$(speeds "$@" --horizon=12)" = "$(speeds "$@")" ]
    awk "BEGIN { exit !($(speeds "$@" --horizon=3) < $(speeds "$@")) }"
}

@test "an order past the pattern's length is the whole lattice" {
    [ "$(speeds speed --algorithm=heuristic99999999999,brute-force abab)" = '1.427762 1.427762' ]
}

@test "a simulated text agrees with every computed speed" {
    kgrep-analyze speed --simulate=200K --model=a=0.5,b=0.3,c=0.2 --format=json abcab >table.json
    jq -e 'length == 14 and all(.simulated / .speed | . > 0.98 and . < 1.02)' table.json
}

@test "a simulation too short to meet a rare symbol is reported" {
    run -1 kgrep-analyze speed --simulate=64K --model=a=0.0000001,b=0.9999999 --algorithm=heuristic2 baabbaab
    [[ $output == *"but simulated"* ]]
}

@test "a model can be a file, or the frequencies of a text" {
    printf '\xef\xbb\xbfa,\t0.25\r\n\r\nb 0.75\r\n' >model
    printf abbb >text
    expected=$(speeds speed --model=a=0.25,b=0.75 aab)
    [ "$(speeds speed --model=@model aab)" = "$expected" ]
    [ "$(speeds speed --text=text aab)" = "$expected" ]
    printf 'a 0.5\nb -0.5\n' >model
    refused "model: line 2, 'b -0.5': the probability is negative" speed --model=@model ab
    refused 'missing: No such file' speed --model=@missing ab
    refused 'too large for a model' speed --model=@/dev/zero ab
}

@test "a request past a budget is refused with its size and a way out" {
    long=abaababaabaababaababaabaababaa
    refused '2^30 - 1 states' speed --algorithm=fastest $long
    refused 'limit is 4; use fastest' speed --algorithm=brute-force abaab
    refused '53009101 states, too many to build; lower K' speed --algorithm=heuristic9 $long
    refused 'has 90 bytes and the limit is 64' speed --algorithm=refined $long$long$long
    refused 'more than 50 states; raise --max-states' speed --algorithm=tvsbs --max-states=50 $long
    refused '1073741823 states' draw --algorithm=lattice $long
    refused 'more than 6 states' draw --algorithm=naive --expand --max-states=6 abb
    refused '4^20 patterns' speed --alphabet=acgt --all --length=20
}

@test "a refusal loses no other cell, and a simulation can stand in" {
    run -2 --separate-stderr kgrep-analyze speed --algorithm=brute-force,automaton --format=tsv abaab
    [ "$(cut -f3 <<<"$output" | paste -sd' ')" = 'speed refused 1.000000' ]
    kgrep-analyze speed --algorithm=naive --max-states=2 --simulate=9K --format=json abb >table.json
    jq -e '.[0] | .speed == null and .simulated > 0.5' table.json
}

@test "a command line that makes no sense says why" {
    refused 'no command'
    refused "unknown command 'run'" run ab
    refused 'no pattern' speed
    refused 'must not be empty' speed ''
    refused "unknown algorithm 'heuristic0'" speed --algorithm=kmp,heuristic0 ab
    refused "unknown algorithm 'uniform-kmp'" speed --algorithm=uniform-kmp ab
    refused 'need --length' speed --all
    refused 'no alphabet' speed --all --length=2
    refused 'needs --text' measure ab
    refused 'missing: No such file' measure --text=missing ab
    refused 'the text is empty' measure --text=/dev/null ab
    refused 'one pattern' draw --algorithm=kmp ab ba
    refused 'only a machine' draw --algorithm=lattice --expand ab
}

@test "a failed write is an error" {
    run -2 bash -c 'kgrep-analyze speed ab >/dev/full'
    [[ $output == *'write error'* ]]
}

@test "progress shows on a terminal only" {
    [ -z "$(kgrep-analyze speed --algorithm=kmp abb 2>&1 >/dev/null)" ]
    command -v script >/dev/null || skip 'script is not installed'
    script -qec 'kgrep-analyze speed --algorithm=kmp,fastest abb baa' /dev/null </dev/null |
        grep -a 'pattern 2 of 2: fastest'
}

@test "the naive machine is drawn as in the paper's first figure" {
    kgrep-analyze draw --algorithm=naive abb | diff - <(cat <<'END'
digraph machine {
  rankdir=LR;
  label="naive for abb: 3 states, not standard, compact";
  s0 [label="S0\n0", style=filled];
  s0 -> s1 [label="a/0"];
  s0 -> s0 [label="b/1"];
  s1 [label="S1\n1"];
  s1 -> s0 [label="a/1"];
  s1 -> s2 [label="b/0"];
  s2 [label="S2\n2", peripheries=2];
  s2 -> s0 [label="a/1"];
  s2 -> s0 [label="b/1", color=blue, fontcolor=blue];
}
END
    )
    kgrep-analyze draw --algorithm=naive --expand abb >expanded
    grep -F '"S0 {(0,b),(1,a)}\n0"' expanded
    [ "$(grep -c -- '-> sink' expanded)" -eq 4 ]
}

@test "a lattice has the paper's numbers of states and edges" {
    for pattern in a abc abcab abcabbac; do
        m=${#pattern}
        kgrep-analyze draw --alphabet="${pattern}b" --algorithm=lattice "$pattern" >lattice
        [ "$(grep -c 'label="{' lattice)" -eq $((2 ** m - 1)) ]
        [ "$(grep -c -- '->' lattice)" -eq $(((m > 1 ? 3 : 2) * m * 2 ** (m - 1))) ]
    done
    kgrep-analyze draw --algorithm=lattice abb | grep -F 's0 -> s1 [label="2,a|2"'
    kgrep-analyze draw --algorithm=sublattice1 abaababaabaababaababaabaababaa | grep ': 465 states'
}

@test "Graphviz reads every drawing, whatever the pattern's bytes" {
    command -v dot >/dev/null || skip 'Graphviz is not installed'
    for algorithm in tvsbs 'kmp --expand' refined lattice sublattice1; do
        read -ra options <<<"$algorithm"
        kgrep-analyze draw --algorithm "${options[@]}" $'"\\\xff' | dot -Tcanon >canonical 2>errors
        [ -s canonical ]
        [ ! -s errors ]
    done
    kgrep-analyze draw --algorithm=naive '&lt;' | dot -Tsvg | grep -F 'naive for &amp;lt;'
}
