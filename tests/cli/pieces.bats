#!/usr/bin/env bats
# A line that is searched in pieces gives what it gives whole.
# shellcheck disable=SC1112 # the apostrophe is meant: it has three bytes
load common

# random_lines SEED: long lines over so few characters that every pattern below matches at many places.
random_lines() {
    LC_ALL=C awk -v seed="$1" 'BEGIN {
        srand(seed)
        count = split("a b a b c ab ba bab abab é É ’ ि _ 1 K ſ \377", parts, " ")
        for (line = 0; line < 6; line++) {
            for (left = line % 3 ? 1200 : 3; left > 0; left--)
                printf "%s", rand() < 0.2 ? " " : parts[1 + int(rand() ^ (1 + line % 2) * count)]
            printf "%s", line < 5 ? (rand() < 0.5 ? "\r\n" : "\n") : ""
        }
    }'
}

# outcome ARGUMENT...: the output, the status, and any count of occurrences.
outcome() {
    kgrep "$@" text 2>messages || echo "status $?"
    grep -oE '"occurrences":[0-9]+' messages | head -n 1
}

# draw N: sets `drawn` to a number below N. Bash's own depend on what else has asked for one.
draw() {
    state=$(((state * 48271) % 2147483647))
    drawn=$((state / 7 % $1))
}

# agree SEARCH...: each, with a seeded choice of the other options.
agree() {
    local ways=(-nob -nob '-ob --overlap' -c -vc --count-matches {-c,-ob,-vc}' --stats=json')
    local search kind options state=${KGREP_SEED:-1} drawn
    for search; do
        draw 30000
        random_lines "$drawn" >text
        for kind in 0 1 2; do
            draw 3
            read -ra options <<<"${ways[3 * kind + drawn]} $search"
            outcome "${options[@]}" >whole
            draw $((40 * 64 * 2))
            set -- --max-line=$((1 + drawn % 40)) --buffer-size=$((1 + drawn / 40 % 64)) -j$((1 + drawn / 2560))
            echo "kgrep $* ${options[*]}"
            outcome "$@" "${options[@]}" | cmp whole -
            [[ $(tail -n 2 whole) != *'status 2'* ]]
        done
    done
}

@test "fixed strings, alone and in sets" {
    agree {,-i,-w,-iw,-x,'-w --unicode'}' '{aba,éa,'-e ab -e abab -e ka'} '--engine=strategy abab' '--engine=auto ba'
}

@test "expressions, in the DFA and through PCRE2" {
    agree {-E,-Ei,-Ew,'-P --unicode','-E --engine=pcre2'}' '{'(ab|b.){1,3}','\b\w{2}\B','a?','^.{2}|.$'}
}

@test "near matches" {
    agree {--errors=1,--errors=2,--mismatches=1}' '{,-w,-i,-iw}' '{babab,'-e a’baé -e bbabca'} \
        '--errors=6 bababbba' '-x --errors=2 abab'
}

@test "a near word is found at the edge of a piece of the default size" {
    for length in 1048517 1048518 1048519; do
        { head -c "$length" /dev/zero | tr '\0' x && printf 'l’homme ' && seq 70000 | tr '\n' x; } >long
        same "$(kgrep -cw --errors=2 'l’homme' long)" 1
    done
}

@test "what cannot be searched in pieces is an error" {
    random_lines 1 >text
    for search in '-E a.*b' 'a --and b' '-P a(?=b)'; do
        # shellcheck disable=SC2086
        run -2 kgrep -c --max-line=100 $search text
        [[ $output == *'was not searched'*--max-line* ]]
    done
}
