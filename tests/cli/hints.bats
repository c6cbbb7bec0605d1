#!/usr/bin/env bats
# Hints, which show only on a terminal, and the messages about patterns, which always do.
# shellcheck disable=SC2154 # `run` sets stderr

load inputs

# What a shell command prints on a terminal, without the carriage returns.
on_terminal() {
    TERM=xterm script --quiet --command "$1" /dev/null </dev/null | tr -d '\r'
}

@test "the hint about syntax names the flag that fits" {
    echo text >text
    while read -r flag options pattern; do
        echo "$options $pattern"
        [[ $(on_terminal "kgrep $options '$pattern' text >out") == "kgrep: no match for this "*" $flag" ]]
    done <<-'EOF'
		-E -n a|b
		-G -n a\|b
		-P -n \d+
		-E -v ^a.*b
		-P -E \d
		-P -E a(?i)b
		-G -E a\|b
		-E -G a|b
		-G -P a\|b
	EOF
    [[ $(on_terminal "kgrep 'a|b' text | cat") == *'add -E' ]]
}

@test "there is no hint after -F, under -s, after a match, for plain words, or off a terminal" {
    printf 'a|b\nc\n' >text
    for arguments in "-F 'x|y'" "-s 'x|y'" "-v 'a|b'" "'f(x).y'" "-E 'x|y'" "-P 'x|y+'"; do
        same "$(on_terminal "kgrep $arguments text >out")" ''
    done
    gives 1 'x|y' text
    same "$stderr" ''
}

@test "eight bases or more on a FASTA file get one hint at --sequences, found or not" {
    printf '>one\nGATTACAGATT\nACAGGATT\n' >genome
    for pattern in GATTACAG AGATTACA; do
        [[ $(on_terminal "kgrep $pattern genome genome >out") == 'kgrep: this looks like FASTA'*'add --sequences' ]]
    done
    same "$(on_terminal 'kgrep GATTACA genome >out')" ''
    same "$(on_terminal 'tail -n 2 genome | kgrep GATTACAG >out')" ''
}

@test "interleaved reads get one hint at --paired" {
    printf '>%s\nACGT\n' a/1 a/2 'b 1' 'b 2' >pairs
    printf '>%s\nACGT\n' a a a b >repeats
    [[ $(on_terminal 'kgrep --sequences ACG pairs pairs >out') == 'kgrep: these records look like interleaved pairs; to keep mates together, add --paired' ]]
    same "$(on_terminal 'kgrep --sequences --paired ACG pairs >out')" ''
    same "$(on_terminal 'kgrep --sequences ACG repeats >out')" ''
}

@test "a directory gets a hint at -r" {
    mkdir d
    same "$(on_terminal 'kgrep word d')" 'kgrep: d: Is a directory' \
        'kgrep: to search the files in a directory, add -r'
}

@test "-l hints at --raw when it gives another program the name of a packed file" {
    mkdir d
    echo old | tee d/plain | gzip >d/packed.gz
    [[ $(on_terminal 'kgrep -rl old d | cat >out') == 'kgrep: some names listed'*'add --raw' ]]
    [[ $(on_terminal 'kgrep -rL new d >out') == *'add --raw' ]]
    [[ $(on_terminal 'kgrep -rl old d') != *--raw* ]]
    same "$(on_terminal 'kgrep -l old d/plain >out')" ''
}

@test "a blank line or trailing spaces in a pattern file get a hint with their place" {
    printf 'tea\n\n' >blank
    printf 'tea\nmilk \n' >spaced
    [[ $(on_terminal 'kgrep -q -e x -f blank blank') == 'kgrep: blank:2: this blank line'* ]]
    [[ $(on_terminal 'kgrep -q -f spaced blank') == 'kgrep: spaced:2: the white space'* ]]
}

@test "a bad pattern is reported with its file and line" {
    printf 'one\ntwo\n' >good
    printf 'a\nb\nc\n[x\nd\n' >bad
    for syntax in -G -E -P; do
        gives 2 "$syntax" -e fine -f good -f bad good
        complains 'bad:4: *'
        gives 2 "$syntax" -f good -e '[x' good
        [[ $stderr != *good* ]]
    done
}

@test "a pattern that is not valid in the locale gets a warning, though others match" {
    printf 'tea\ncaf\xe9\n' >latin
    printf 'tea\ncafé\n' >menu
    gives 0 -f latin menu
    same "$output" tea
    complains 'latin:2: warning: *not valid*'
    LC_ALL=C gives 0 -f latin menu
    same "$stderr" ''
}

@test "a text in another encoding gets a hint even when some pattern matches" {
    printf 'K\xf6ln\nBonn\n' >latin
    [[ $(on_terminal 'kgrep -c -e Köln -e Bonn latin >out') == 'kgrep: latin: some matches may be missed'*--encoding ]]
    gives 0 -c -e Köln -e Bonn latin
    same "$stderr" ''
}

@test "a search for a byte-order mark says that it needs --raw" {
    printf '\xef\xbb\xbfhello\n' >marked
    gives 1 -l $'\xef\xbb\xbf' marked
    complains 'marked: *--raw*'
    gives 1 -lP '^\x{FEFF}' marked
    complains 'marked: *--raw*'
    gives 0 -l --raw $'\xef\xbb\xbf' marked
    gives 1 -xE '\W' marked
    same "$stderr" ''
}

@test "a long search shows progress unasked, on a terminal, and leaves none behind" {
    on_terminal '(echo x; sleep 2.4) | kgrep --no-progress x >out' >refused &
    on_terminal '(echo x; sleep 2.4) | kgrep x | cat >out' >piped &
    on_terminal '(echo x; sleep 2.4) | kgrep x >out' >shown
    wait
    [[ $(cat shown) == *'2 B, '*' elapsed'$'\e[K' ]]
    [ ! -s refused ]
    [ ! -s piped ]
}

@test "GNU's word edges in a Perl expression keep their meaning, and get a hint" {
    printf '%s\n' 'a word' '<tag>' >text
    [[ $(on_terminal "kg '\\<word\\>' text") == 'kg: no match; '*'use \b or -w' ]]
    same "$(on_terminal "kg '\\<tag\\>' text | cat")" '<tag>'
    same "$(on_terminal "kg '\\\\<word' text")" ''
}

@test "a type or glob that leaves no file gets a hint" {
    mkdir d && echo word >d/a.c
    [[ $(on_terminal 'kg -t py word d') == 'kg: no file is left by the types'* ]]
    [[ $(on_terminal "kg -g '*.h' --files d") == 'kg: no file is left by the globs'* ]]
    [[ $(on_terminal "kgrep -r --include='*.h' word d") == 'kgrep: no file is left by --include'* ]]
    same "$(on_terminal 'kg -t c absent d')" ''
}
