#!/usr/bin/env bats
# Words under --unicode, which are those of UTS #18 in every engine.
load common
load project

# Hindi with a virama, Tamil, Thai, a decomposed accent, a joiner, a connector and a Roman numeral.
WORDS=(हिन्दी தமிழ் น้ำ $'cafe\xcc\x81s' $'می\xe2\x80\x8cرود' a‿b Ⅷ_1)

@test "marks, joiners and connectors are inside words, however a word is spelt" {
    printf '%s, ²' "${WORDS[@]}" >text
    for engine in auto pcre2; do
        for pattern in '\w+' '[\w]+' '[^\W]+' '[[:word:]]+' '[^[:^word:],]+' '\b[^ ]+?\b(?<!²)' '(?=.)\w+' \
            '\w(\B.)*' '[[:<:]].+?[[:>:]]' '(?x) [ \w]+? \b(?<! \s)'; do
            run -0 kg --engine=$engine -o -- "$pattern" text
            echo "$engine $pattern"
            same "$(grep -v '^[ ,]*$' <<<"$output")" "${WORDS[@]}"
        done
        for pattern in '\w+' '\<[^ ,²]+\>'; do
            same "$(kg --engine=$engine -oE "$pattern" text)" "${WORDS[@]}"
        done
        same "$(kg --engine=$engine -o '\W+' text | sort -u)" ', ²'
        same "$(kg --engine=$engine -o '[\W1]+' text | sort -u)" ', ²' '1, ²'
    done
}

@test "-w does not end a word at a mark, in any syntax" {
    printf '%s\n' कमी 'कम्' 'कम है' >text
    for options in -P -F -E -G -Fi '-P --engine=pcre2' '-E --engine=pcre2' --mismatches=0; do
        # shellcheck disable=SC2086
        lists 'कम है' kg -w $options कम text
    done
    lists 'कम है' kg -w 'क(?=म).' text
    lists 'कम है' kg -w --mismatches=1 कल text
}

@test "an expression for PCRE2 may have a thousand edges of words, and callouts of its own" {
    echo 'é w777 w7777' >text
    lists w777 kg -o "(?<!x)(?:$(seq -f '\bw%g\b' -s '|' 1000))" text
    lists 'é w777 ' kg -o '\b.*(?=w)' <(echo ' é w777 w')
    lists 'é w777' kg -o '\w(?C6) \bw7(?C5)7(?C"x")7\b' text
}

@test "every character of three bytes or fewer is a word character just when ripgrep says so" {
    needs rg
    # Only those that Unicode 6 had, since the two may know different versions.
    perl -CO -e 'no warnings; chr =~ /\p{In=6.0}/ and chr =~ /\p{Assigned}/ and chr !~ /\p{Cs}/
        and print chr, "\n" for 33 .. 0xffff' >text
    rg -a '\w' text >expected
    [ "$(wc -l <expected)" -gt 40000 ]
    for options in '-P \w' '-P (?=.)[^\W]' '-E \w' '-P \b'; do
        # shellcheck disable=SC2086
        kg -a $options text | cmp - expected
    done
}

@test "kg takes text as UTF-8 unless a locale that exists says otherwise" {
    echo École >text
    unset "${!LC_@}" LANG
    lists École kg école text
    LANG=xx_XX.UTF-8 lists École kg -F école text
    LC_ALL=absent lists École kg '^\w{5}$' text
    lists École kgrep --unicode -i école text
    LANG=C lists '' kg école text
    lists '' kgrep -i école text
}

@test "(*NOTEMPTY) is obeyed" {
    printf '%s\n' a x ax >text
    lists 'x ax' kgrep -P '(*NOTEMPTY)x*' text
    lists 'x' kgrep -P '(*NOTEMPTY_ATSTART)^x*' text
}

@test "a very long list of words or lines finds what a short one does" {
    seq 100000 | sed 's/.*/Run-7:&:padded-out-name/' >long
    printf '%s\n' a 'a b' 'a b c' -x Run-7:5 é >short
    cat short >>long
    printf '%s\n' Run-7:{5,77777,100000}:padded-out-name >>short
    for _ in {1..40}; do
        printf '%s\n' 'a b cd a b c' 'ba -x y-x éa é' 'Run-7:5:padded-out-names Run-7:77777:padded-out-name/1' \
            RUN-7:100000:PADDED-OUT-NAME Run-7:100001:padded-out-name $'a b\r' ''
    done >text
    [[ $(kgrep --stats -cwf long text 2>&1) == *hash-table* ]]
    for options in -nw -obw -obiw -nx -nix '-obw --overlap' '-cvw --buffer-size=50'; do
        read -ra words <<<"$options"
        kgrep "${words[@]}" -f short text >expected
        kgrep "${words[@]}" -f long text | cmp - expected
    done
}
