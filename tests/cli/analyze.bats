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
    [ "$(jq -c '[.[] | .speed * 1, .accesses, .occurrences]' table.json)" = '[0.75,8,2,0.75,8,2]' ]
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
    refused 'goes with speed' measure --text=- --simulate ab
    refused 'goes with speed or measure or trace' draw --algorithm=kmp --format=tsv ab
    refused 'goes with trace' speed --format=svg ab
    refused 'add --simulate' speed --accesses ab
    refused 'Is a directory' measure --text=. ab
    refused 'only a machine' draw --algorithm=lattice --expand ab
}

@test "a failed write is an error" {
    run -2 bash -c 'kgrep-analyze speed ab >/dev/full'
    [[ $output == *'write error'* ]]
}

@test "each command has its own usage and options" {
    for command in speed measure trace draw; do
        kgrep-analyze $command -h >"$command"
        [[ $(head -n1 $command) == "Usage: kgrep-analyze $command "* ]]
        kgrep-analyze --help $command | cmp - $command
        refused "Usage: kgrep-analyze $command " $command --no-such-option
        refused "Try 'kgrep-analyze $command --help'" $command
        kgrep-analyze -h | grep "^  $command "
    done
    [ "$(grep -l -- '^ *--simulate' speed measure trace draw)" = speed ]
    [ "$(grep -l -- '^ *--offset' speed measure trace draw)" = trace ]
    [ "$(grep -l -- '^ *--expand' speed measure trace draw)" = draw ]
    [ "$(grep -l 'or svg' speed measure trace draw)" = trace ]
    run -1 grep -E '.{81}' speed measure trace draw
}

@test "abbreviations keep their meaning beside newer options" {
    [ "$(patterns speed --alph=ab --ra=1 --l=3)" = "$(patterns speed --alphabet=ab --random=1 --length=3)" ]
}

@test "a pattern that the model rules out gets a warning, and its figures" {
    run -0 --separate-stderr speeds speed --model=a=.39,c=.11,g=.11,t=.39 --algorithm=fastest GATTACA TAG
    [ "$output" = '7.000000 3.000000' ]
    [ "${stderr-}" = "kgrep-analyze: warning: 'GATTACA' has bytes of probability 0 in the model: G A T C (it has them in the other case)" ]
    printf abab >text
    kgrep-analyze measure --text=text --algorithm=kmp 'a c' 2>&1 | grep -F 'probability 0 in the text: \s c'
    [ -z "$(kgrep-analyze measure --text=text --algorithm=kmp ba 2>&1 >/dev/null)" ]
}

@test "a text is unpacked and decoded, unless it is --raw" {
    seq 3000 >text
    set -- --format=json --algorithm=kmp,heuristic2 123
    kgrep-analyze measure --text=text "$@" >expected
    bzip2 -k text
    kgrep-analyze measure --text=text.bz2 "$@" | cmp - expected
    gzip <text | kgrep-analyze measure --text=- "$@" | cmp - expected
    iconv -t UTF-16 text >wide
    kgrep-analyze measure --text=wide "$@" | cmp - expected
    kgrep-analyze measure --text=text.bz2 --raw --algorithm=kmp BZh | grep "over $(wc -c <text.bz2) bytes"
}

@test "each member of an archive is a text of its own" {
    printf xxab >first
    printf abyy >second
    tar -cf both.tar first second
    kgrep-analyze measure --text=both.tar --format=json --algorithm=naive ab ba >table.json
    [ "$(jq -c '[.[].occurrences]' table.json)" = '[2,0]' ]
    [ "$(patterns measure --text=both.tar --random=40 --length=3 | tr ' ' '\n' | sort -u | paste -sd' ')" = \
        'aby byy xab xxa' ]
}

@test "a damaged text is measured as far as it goes, with status 2" {
    seq 100000 | gzip | head -c 100000 >cut.gz
    run -2 --separate-stderr kgrep-analyze measure --text=cut.gz --algorithm=automaton 12
    [[ ${stderr-} == 'kgrep-analyze: cut.gz: '*'unexpected end of data' && $output == *'*1.000'* ]]
}

@test "--accesses adds the counts to every format" {
    printf abbabb >text
    set -- measure --text=text --algorithm=naive,hashq ab
    [ "$(kgrep-analyze "$@" --format=tsv | head -n1)" = $'pattern\talgorithm\tspeed' ]
    kgrep-analyze "$@" --accesses --format=tsv | tr '\t' ' ' | diff - <(printf '%s\n' \
        'pattern algorithm speed accesses occurrences' 'ab naive 0.857143 7 2' 'ab hashq n/a n/a n/a')
    kgrep-analyze "$@" --accesses | grep -Fx 'ab       *0.857 [7]    n/a'
    kgrep-analyze "$@" --accesses --format=latex | grep -F '\textbf{0.857} [7] & n/a'
    kgrep-analyze "$@" --accesses --format=json | jq -e '.[0].accesses == 7'
    kgrep-analyze speed --simulate=1K --accesses --algorithm=automaton ab | grep -F '(1.000) [1024]'
}

@test "a pattern that was printed can be given back" {
    printf 'a\\n\n\t \0\xff\\\\é\\x41 -\r' >text
    set -- measure --text=text --raw --algorithm=naive,horspool
    kgrep-analyze "$@" --random=60 --length=4 --format=json >expected
    mapfile -t printed < <(kgrep-analyze "$@" --random=60 --length=4 --format=tsv | sed -n '2~2p' | cut -f1)
    kgrep-analyze "$@" --format=json -- "${printed[@]}" | cmp - expected
    kgrep-analyze speed --algorithm=naive ' a ' | grep '^\\sa\\s '
}

@test "a pattern with an unknown escape, or after --literal, is taken byte for byte" {
    [ "$(patterns speed 'a\n\b' "a\\" '\x41\s')" = 'a\\n\\b a\\ A ' ]
    [ "$(patterns speed --literal 'a\n')" = 'a\\n' ]
}

@test "a wide table is printed in panels that lose nothing" {
    set -- speed --model=a=0.1,b=0.3,c=0.2,d=0.1,e=0.3 abcab aab
    kgrep-analyze "$@" >whole
    [ "$(wc -l <whole)" -eq 4 ]
    COLUMNS=40 kgrep-analyze "$@" >panels
    run -1 grep -E '.{41}' panels
    for row in pattern abcab aab; do
        [ "$(sed -n "s/^$row //p" panels | xargs)" = "$(sed -n "s/^$row //p" whole | xargs)" ]
    done
    COLUMNS=20 kgrep-analyze speed --algorithm=automaton 'abcdefgh日本語jk' | head -n3 | diff - <(printf '%s\n' \
        'pattern    automaton' 'abcdefgh      *1.000' '日本語jk')
}

# An article has room for 45 lines, and for up to six such columns.
@test "a large LaTeX table is cut into tabulars that fit a page and keep every cell" {
    kgrep-analyze speed --format=latex --alphabet=ab --random=50 --length=3 >table.tex
    [ "$(grep '^.begin{tabular}' table.tex | tr -cd '0-9\n' | paste -sd' ')" = '5 5 5 5 4 4' ]
    awk '/^.begin/ { rows = 0 } /^.texttt/ && ++rows > 40 { exit 1 }' table.tex
    [ "$(grep '^.texttt' table.tex | tr -cd '&' | wc -c)" -eq $((50 * 14)) ]
    kgrep-analyze speed --format=latex --algorithm=automaton "$(printf '%060d' 1)" >long.tex
    [ "$(grep '^.texttt' long.tex | cut -d'&' -f1 | tr -cd '01\n' | awk '{ print length }' | xargs)" = '44 16' ]
}

@test "parallel edges are drawn as one" {
    kgrep-analyze draw --algorithm=fastest GATTACA >machine
    grep -F 'label="A,C,T/7"' machine
    [ -z "$(grep -- '->' machine | sed 's/label="[^"]*"//' | sort | uniq -d)" ]
    kgrep-analyze draw --algorithm=horspool --alphabet=abcxy abc | grep -F 's0 -> s0 [label="a/2\nb/1\nother/3"]'
    kgrep-analyze draw --algorithm=naive 'a,b' | grep -F 'label="\\x2c,b/1"'
    kgrep-analyze draw --algorithm=lattice abb | grep -F 'label="0,a,b|3"'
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
        edges=$(((m > 1 ? 3 : 2) * m * 2 ** (m - 1)))
        grep -F " states, $edges edges" lattice
        [ "$(grep -oE '(,[abc])+\|' lattice | tr -cd abc | wc -c)" -eq $edges ]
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
