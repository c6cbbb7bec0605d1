#!/usr/bin/env bats
# The command line: parsed as GNU grep parses it, with clear refusals of what makes no sense.
load common
load arguments

# Runs a shell command on a terminal.
on_terminal() {
    script --quiet --return --command "$1" /dev/null </dev/null
}

@test "every option in GNU grep's help is in kgrep's" {
    names() { "$1" --help | grep -oE '^ +(-[a-zA-Z],? +)?(--[a-z-]+(, --[a-z]+)?)?' | tr -s ', ' '\n' | sort -u; }
    [ "$(names grep | wc -l)" -gt 70 ]
    kgrep --help >help.out
    for name in $(names grep); do
        grep -qE -- " $name([ ,=[]|$)" help.out || { echo "missing: $name" && false; }
    done
}

@test "an abbreviation that GNU grep accepts is not made ambiguous" {
    like_grep --m=1 two text
    like_grep --max 1 two text
    like_grep --max-=1 two text
    like_grep --col=always two text
    like_grep --o two text
    like_grep --t two text
    like_grep --s two text
    like_grep --fixed two text
    MATCHER='' like_grep --p 't\w+' text
    like_grep --ignore two text
    like_grep -i --no-ignore two text
    like_grep --cou two text
    like_grep --max-co=1 two text
    refuses ambiguous --co two text
    run -0 kgrep --colu --thr=1 three text
    [ "$output" = '3:5:two three' ]
}

@test "options may follow operands, unless POSIXLY_CORRECT or -- forbids it" {
    like_grep two text -n other
    like_grep two -- text -n
    like_grep -e -n text
    POSIXLY_CORRECT=1 like_grep two text -n
}

@test "obsolete spellings still work" {
    like_grep -y two text
    like_grep --fixed-regexp a.c text
    like_grep -ub two text
}

@test "the later of two contrary options wins" {
    like_grep -i --no-ignore-case two text
    like_grep --no-ignore-case -i two text
    like_grep -H -h two text other
    like_grep -h -H two text
    like_grep -l -L two text other
    like_grep -L -l two text other
    like_grep -r -d skip two .
}

@test "-q beats -l and -L, which beat -c; -x beats -w" {
    like_grep -q -l -c two text other
    like_grep -L -q two text other
    like_grep -l -c two text other
    like_grep -c -L two text other
    like_grep -x -w two text
}

@test "-A and -B beat -C in any order, and -NUM is -C" {
    like_grep -A0 -C2 five text
    like_grep -C2 -B1 five text
    like_grep -2 five text
    like_grep -1 -2 five text
    like_grep -1n3 five text
    like_grep -010 one text
    like_grep -C 99999999999999999999999 five text
}

@test "groups are separated only when context was asked for, even none" {
    like_grep --group-separator=XX two text
    like_grep -A0 two text
    like_grep -0 --group-separator= two text
    like_grep -B1 --no-group-separator two text
    like_grep -B1 --no-group-separator --group-separator=XX two text
}

@test "a negative or huge -m is no limit" {
    like_grep -m -1 two text
    like_grep -m -99999999999999999999999 two text
    like_grep -m 99999999999999999999999 two text
    like_grep -m +1 two text
}

@test "a search that can select nothing reads nothing" {
    like_grep -m0 two text missing
    like_grep -m0 -c two text
    like_grep -m0 -L two text
    like_grep -c -f /dev/null text missing
    like_grep -L -f /dev/null text
    like_grep -vc '' text missing
    like_grep -vc -e '' -e '' text
    like_grep -vcx '' text
}

@test "patterns are fixed strings unless one matcher says otherwise" {
    like_grep a.c text
    MATCHER='' like_grep -G a.c text
    MATCHER='' like_grep -E -E 'on|fo' text
    refuses 'conflicting matchers' -E -F two text
    refuses 'conflicting matchers' -P -G two text
}

@test "-U changes nothing" {
    printf 'two\r\n' >crlf
    run -0 kgrep -U -x two crlf
    [ "$output" = $'two\r' ]
}

@test "CRLF ends a line, except under --raw or -z" {
    printf 'two\r\n' >crlf
    kgrep -qx two crlf
    run -1 kgrep --raw -x two crlf
    printf 'two\r\0' >records
    run -1 kgrep -zx two records
}

@test "globs come from options and files as in GNU grep" {
    mkdir -p tree/keep tree/drop
    for name in keep/a.c keep/b.h keep/c.o drop/d.c; do echo two >"tree/$name"; done
    printf '*.h  \r\n\n*.o' >globs
    run -0 kgrep -rl --exclude-from=globs --exclude-dir=drop// two tree
    [ "$output" = tree/keep/a.c ]
    for encoding in UTF-8 UTF-16LE; do
        { printf '\xef\xbb\xbf' && cat globs; } | iconv -f UTF-8 -t "$encoding" >marked
        run -0 kgrep -rl --exclude-from=marked --exclude-dir=drop two tree
        [ "$output" = tree/keep/a.c ]
    done
    like_grep -d rec -l --include='*.h' two tree
    refuses 'missing: No such file' --exclude-from=missing two text
}

@test "colour is on by default only on a terminal that wants it" {
    export TERM=xterm
    colored=$(on_terminal 'grep --color=always four text')
    [[ $colored == *$'\e['* ]]
    [ "$(on_terminal 'kgrep four text')" = "$colored" ]
    [ "$(on_terminal 'NO_COLOR= kgrep four text')" = "$colored" ]
    [ "$(on_terminal 'NO_COLOR=1 kgrep --color=always four text')" = "$colored" ]
    [ "$(on_terminal 'NO_COLOR=1 kgrep four text')" = $'four\r' ]
    [ "$(on_terminal 'TERM=dumb kgrep four text')" = $'four\r' ]
    [ "$(on_terminal 'kgrep --colour=never four text')" = $'four\r' ]
    like_grep --color four text
    like_grep --color=FORCE four text
    like_grep --color=always --color=none four text
}

@test "--json and --column imply -n" {
    [ "$(kgrep --column three text)" = '3:5:two three' ]
    [ "$(kgrep --json --color=always three text | jq 'select(.type == "match").data.line_number')" = 3 ]
}

@test "a bad value is refused with the option, the value and what is expected" {
    refuses "'-1' for --after-context: expected a whole number of 0 or more" -A -1 two
    refuses "'1k' for --max-count" -m 1k two
    refuses "'' for --max-count" -m '' two
    refuses "'0' for --threads: expected a whole number from 1 to 1024" -j0 two
    refuses "'0' for --order" -K0 two
    refuses "'3x' for --sample: expected a size" --sample=3x two
    refuses "'0' for --buffer-size" --buffer-size=0 two
    refuses "'1.5G' for --max-line" --max-line=1.5G two
    refuses "'-1' for --max-expansion" --max-expansion=-1 two
    refuses "'1KK' for --max-decoder-memory" --max-decoder-memory=1KK two
    refuses "'101' for --max-nesting" --max-nesting=101 two
    refuses "'re' for --directories: expected read, skip or recurse" -d re two
    refuses "'xml' for --stats: expected text, json or total" --stats=xml two
    refuses "'sometimes' for --color" --color=sometimes two
    refuses "'klingon' for --encoding" --encoding=klingon two
    refuses 'b=-0.5' --model=a=0.5,b=-0.5 two
}

@test "senseless combinations are refused" {
    for summary in -c -l -L; do
        refuses '--json cannot be used with -c, -l or -L' --json "$summary" two
    done
    refuses '--raw cannot be used with --encoding' --raw --encoding=latin1 two
    refuses '--model cannot be used with --sample' --model=uniform --sample=1K two
    refuses '--overlap needs -o or --json' --overlap -c two
    for other in --json --stats -c -q -v -w -m1; do
        refuses '--compare cannot be used with' --compare "$other" two
    done
    refuses 'a match may be empty' --compare ''
    refuses 'a repeat without a limit' --compare -E 'tw+o'
}

@test "an unknown option, a missing value or no pattern points to --help" {
    refuses "Try 'kgrep --help'" --no-such-option two
    refuses "requires an argument" two -A
    refuses "Usage: kgrep" -n
}

@test "a misspelt option, or a pattern that starts with a dash, gets a hint on a terminal" {
    hint_for() { on_terminal "kgrep $1 text" | sed -n '2s/\r//p'; }
    [ "$(hint_for '--colro=always two')" = 'kgrep: did you mean --color?' ]
    [ "$(hint_for 'two --ignorecase')" = 'kgrep: did you mean --ignore-case?' ]
    [ "$(hint_for "-n '->next'")" = "kgrep: if '->next' is the pattern, put -e before it" ]
    [ "$(hint_for "'-->'")" = "kgrep: if '-->' is the pattern, put -e before it" ]
    for no_hint in '--co two' '--count=1 two' '-s --colro two'; do
        [[ $(hint_for "$no_hint") == Usage:* ]]
    done
    run -2 kgrep --colro two text
    [ "${#lines[@]}" = 3 ]
}

@test "--help fits 80 columns, and --version beats it" {
    run -0 kgrep --help
    [[ $output == *Examples:* ]]
    run -1 grep -E '.{81}' <<<"$output"
    run -0 kgrep --help -V
    [[ ${lines[0]} =~ ^kgrep\ [0-9.]+$ ]]
}

@test "a failed write is an error, and a closed output that is never written is none" {
    for arguments in --help --version 'two text'; do
        run -2 sh -c "kgrep $arguments >/dev/full"
        [ "$output" = 'kgrep: write error: No space left on device' ]
    done
    kgrep -q two text >&-
}

@test "the locale decides what a character is, whenever that matters" {
    printf 'Été\n' >french
    kgrep -qi éTÉ french
    run -1 kgrep -w t french
    kgrep -qEx ... french
    cp french été
    kgrep -q --include='?t?' t été
    LC_ALL=C run -1 kgrep -i éTÉ french
    LC_ALL=C kgrep -qw t french
}
