#!/usr/bin/env bats
# --replace and --passthru. multiline.bats compares them with ripgrep on random searches.
# shellcheck disable=SC2016 # a dollar is for kgrep

load common

# becomes TEXT NEW OPTION...
becomes() {
    same "$(printf '%s\n' "$1" | kgrep "${@:3}")" "$2"
}

@test "groups go by number or name, in every syntax" {
    becomes 'f(p->next)' 'f(next.p)' -P '(\w+)->(\w+)' --replace='$2.$1'
    becomes 'f(p->next)' 'f(next.p)' -E '(\w+)->(\w+)' --replace='$2.$1'
    becomes 'f(p->next)' 'f(next_p)' -G '\(\w*\)->\(\w*\)' --replace='${2}_$1'
    becomes 'k=v' 'v k k=v $ $.' -P '(?<key>\w)=(?P<value>\w)' --replace='$value ${key} $0 $$ $.'
    becomes 'ab' '[a][]' -P '(a)|b' --replace='[$1]'
    becomes 'ab' '[a,][,b]' -E -e '(a)' -e '(b)' --replace='[$1,$2]'
    becomes 'Привет мир' 'мир Привет' -iE '(п\w+) (\w+)' --replace='$2 $1'
    becomes 'abcd' 'ab|cd' -E '(a|ab)(c|cd)' --replace='$1|$2'
}

@test "groups are found where the search must backtrack" {
    becomes 'the the end' 'the end' -E '(\w+) \1' --replace='$1'
    becomes 'the the end' 'the end' -P '(\w+) \1' --replace='$1'
    becomes 'id=12;' 'id=<id 12>;' -P '(\w+)=\K(\d+)(?=;)' --replace='<$1 $2>'
    becomes 'ab' '[a][b]' -P '(?|(a)|(b))' --replace='[$1]'
    becomes $'a\nb' $'<b>\nb' --multiline --passthru -hP 'a(?=\n(.))' --replace='<$1>'
}

@test "a pattern that is linear to search is linear to replace" {
    long=$(head -c 20000 /dev/zero | tr '\0' a)
    becomes "$long" '[]' -P '(a*)*b|(?:a|aa)+' --replace='[$1]'
}

@test "for fixed strings only \$0 and \$\$ are special" {
    becomes 'a cost' 'a $1 costs $ ${x}' cost --replace='$1 $0s $$ ${x}'
    becomes 'a recieve' 'a <recieve>' -w --errors=2 receive --replace='<$0>'
}

@test "a group that the pattern lacks is an error that shows the fix" {
    run -2 kgrep -E '(a)' --replace='$1a' /dev/null
    [[ $output == *"group '1a'"*'write ${1}a'* ]]
    run -2 kgrep -P '(?<n>a)' --replace='$n_x' /dev/null
    [[ $output == *'write ${n}_x'* ]]
    run -2 kgrep -E '(a)' --replace='$2' /dev/null
    [[ $output == *'it has 1 group,'*'$$ is a dollar sign' ]]
}

@test "only the main patterns' matches are replaced, and a CRLF stays whole" {
    becomes 'a b' 'X b' a --and b --replace=X
    becomes $'a\r' $'a;\r' -E '$' --replace=';'
}

@test "--json has each replacement, and --passthru the other lines" {
    printf 'one\ntwo\nthree' >text
    same "$(kgrep --json -E 't(w)' --replace='$1$1' text | jq -c 'select(.type == "match").data.submatches')" \
        '[{"match":{"text":"tw"},"replacement":{"text":"ww"},"start":0,"end":2}]'
    same "$(kgrep -n --passthru two --replace=2 text)" 1-one 2:2 3-three
    same "$(kgrep --passthru -m1 e --replace=E text)" onE two three
    run -1 kgrep --passthru absent text
    same "$output" one two three
}

@test "kg -U and kg -r get a hint that names the long option" {
    echo text >text
    on_terminal() { script --quiet --command "$1" /dev/null </dev/null; }
    [[ $(on_terminal 'kg -U text text') == *--multiline* ]]
    [[ $(on_terminal 'kg -r new text text') == *--replace=TEXT* ]]
    [[ $(on_terminal 'kgrep -rU text text') != *--* ]]
}
