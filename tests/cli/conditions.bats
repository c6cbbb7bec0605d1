#!/usr/bin/env bats
# --smart-case, --and, --not and --show-pattern.
load common
load project

@test "--smart-case ignores case unless a pattern has a capital" {
    printf '%s\n' été Été ÉTÉ >text
    lists 'été Été ÉTÉ' kgrep -S été text
    lists 'Été' kgrep -S Été text
    lists 'été ÉTÉ' kgrep -S -e été -e ÉTÉ text
    lists 'été Été ÉTÉ' kgrep -SP '\S*t' text
    lists 'été Été ÉTÉ' kgrep -S -i Été text
    lists 'Été' kgrep -i -S Été text
    lists 'été' kgrep -S --no-ignore-case été text
}

@test "--and and --not select what a pipeline of greps does" {
    seq 9000 >text
    for tuning in -j1 '-j3 --buffer-size=100'; do
        for syntax in -F -E -P; do
            grep 1 text | grep 2 | grep -e 34 -e 5 | grep -v 7 | grep -v 00 >expected
            # shellcheck disable=SC2206
            options=($tuning "$syntax" 1 --and 2 --and $'34\n5' --not 7 --not 00)
            kgrep "${options[@]}" text | cmp - expected
            kgrep -v "${options[@]}" text | cmp - <(grep -vxFf expected text)
        done
    done
    [ "$(kgrep -c '' --not 1 text)" = "$(grep -vc 1 text)" ]
    [ "$(kgrep -vc '' --and 1 text)" = "$(grep -vc 1 text)" ]
    [ "$(kgrep -c --stats 1 --not 2 text 2>/dev/null)" = "$(grep 1 text | grep -vc 2)" ]
}

@test "conditions have the syntax, case and extent of the main pattern" {
    printf '%s\n' cat,DOG cat,dogs cat,d.g cat,ÉTÉ >text
    lists 'cat,d.g' kgrep cat --and d.g text
    lists 'cat,DOG cat,d.g' kgrep -iwE cat --and d.g text
    lists 'cat,ÉTÉ' kgrep -S cat --not D text
    lists 'cat,ÉTÉ' kgrep -i cat --and été text
    run -2 kgrep -E cat --not 'a{2,1}' text
}

@test "the main and the required matches are shown, in the selected lines only" {
    printf '%s\n' 'b a b' 'a' 'a b c' >text
    lists '1:b 1:a 1:b' kgrep -on a --and b --not c text
    diff <(head -n1 text | grep --color=always '[ab]') <(kgrep --color=always a --and b --not c text)
}

@test "--show-pattern names the pattern of each match, in every syntax" {
    echo 'Été 42 foobar' >text
    lists 'été:Été foobar:foobar' kgrep -io --show-pattern -e foo -e foobar -e été text
    lists '[0-9]+:42 fo*:foo b.r:bar' kgrep -Eo --show-pattern -e b.r -e x -e 'fo*' -e '[0-9]+' text
    lists '\d:4 \d:2 foo\Kbar:bar' kgrep -Po --show-pattern -e 'foo\Kbar' -e 'x+' -e '\d' text
    lists '42:42 bar:bar' kgrep -o --show-pattern bar --and 42 text
    lists 'text:1:42:Été 42 foobar' kgrep -Hn --show-pattern -e foo -e 42 text
    lists 'Été 42 foobar' kgrep -v --show-pattern absent text
    [ "$(kgrep --json --show-pattern -E -e '4.' -e 'o+' text |
        jq -c 'select(.type == "match").data.submatches | map(.pattern.text)')" = '["4.","o+"]' ]
}

@test "--show-pattern names the nearest pattern to a near match" {
    echo 'kitten recieve' >text
    lists 'kitted:kitten receive:recieve' \
        kgrep -o --show-pattern --mismatches=2 -e receive -e sittin -e kitted -e absent text
    lists 'kiten:kitten recieave:recieve' kgrep -ow --show-pattern --errors=1 -e recieave -e kiten text
}

@test "--show-pattern finds its way among many patterns" {
    seq 5000 | sed 's/.*/<&>/' >listed
    kgrep --show-pattern -f listed listed | cmp - <(sed 's/.*/&:&/' listed)
    head -n 100 listed | sed 's/>/>+/' >expressions
    kgrep -j3 --buffer-size=64 -E --show-pattern -f expressions listed |
        cmp - <(head -n 100 listed | sed 's/.*/&+:&/')
}
