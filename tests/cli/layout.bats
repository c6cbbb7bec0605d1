#!/usr/bin/env bats
# --heading, --vimgrep, --count-matches and --max-columns.
load common
load project

prints() {
    local expected=$1
    shift
    # shellcheck disable=SC2059 # it is a format
    diff <(printf -- "$expected") <("$@")
}

repeat() {
    printf "%$2s" '' | sed "s/ /$1/g"
}

@test "--heading names each file once, with a blank line between files" {
    printf '%s\n' x a b c x >one
    echo x >two
    echo none >none
    prints 'one\n1:x\n5:x\n\ntwo\n1:x\n' kgrep --heading -n x none one none two
    prints 'one\nx\na\n--\nx\n\ntwo\nx\n' kgrep --heading -A1 x one two
    prints 'x\n' kgrep --heading x two
    prints 'one:2\ntwo:1\n' kgrep --heading -c x one two
    prints 'two:x\n' kgrep --heading -n --no-heading --no-line-number x two none
}

@test "--vimgrep prints a line for each match, and --count-matches counts them" {
    printf '%s\n' 'ab ab' c 'é ab' >text
    prints 'text:1:1:ab ab\ntext:1:4:ab ab\ntext:3:4:é ab\n' kgrep --vimgrep --heading ab text
    prints 'text:2:1:c\n' kgrep --vimgrep -E '^c?$' text
    prints '3\n' kgrep --count-matches ab text
    prints '3\n' kgrep --count-matches -E '^' text
    prints '2\n' kgrep --count-matches -c ab text
    prints 'text:3\n/dev/null:0\n' kgrep --count-matches ab text /dev/null
}

@test "--max-columns prints excerpts around the matches, cut between characters" {
    echo "$(repeat é 1000)hit$(repeat 語 1000)" >middle
    prints '…éééhit語語語語…\n' kgrep --max-columns=10 hit middle
    LC_ALL=C prints '…éééhit語語語語…\n' kgrep --max-columns=10 hit middle
    prints '1:2001:…éééhit語語語語…\n' kgrep --max-columns=10 --column hit middle
    prints 'éééé…\n' kgrep --max-columns=4 -v absent middle
    prints '…hit語語…\n' kgrep --max-columns=5 -E 'hit.*' middle
    cmp middle <(kgrep --max-columns=2003 hit middle)
    cmp middle <(kgrep --max-columns=9 --max-columns=0 hit middle)

    printf 'hit%s hit hit %shit\r\n' "$(repeat a 99)" "$(repeat b 99)" >several
    prints 'hitaaaaaaaa…a hit hit b…bbbbbbbbhit\r\n' kgrep --max-columns=11 hit several
    diff <(kgrep --max-columns=11 hit several | grep --color=always hit) \
        <(kgrep --max-columns=11 --color=always hit several)
}

@test "every match of a long line is in an excerpt, and nothing is there twice" {
    seq -s, 3000 >line
    for width in 4 7 40 500; do
        kgrep --max-columns="$width" -E '[0-9]*77' line >excerpts
        diff <(grep -oE '[0-9]*77' line) <(grep -oE '[0-9]*77' excerpts)
        [ "$(wc -c <excerpts)" -lt 2000 ]
    done
}
