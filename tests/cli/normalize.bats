#!/usr/bin/env bats
# Composed and decomposed accents: --normalize, and the message without it.
# shellcheck disable=SC2154 # `run` sets stderr

load inputs

ACUTE=$'\xcc\x81' DOT_BELOW=$'\xcc\xa3' CIRCUMFLEX=$'\xcc\x82'
DECOMPOSED=cafe$ACUTE

setup() {
    [ -n "$(soname UNISTRING)" ] || skip "configured without libunistring"
    cd "$BATS_TEST_TMPDIR" || return
    printf '%s\n' café "$DECOMPOSED" cafe "e${ACUTE}te$ACUTE au CAFE$ACUTE noir" >text
}

@test "either form of a pattern matches both, in every syntax" {
    local syntax pattern
    for syntax in -F -E -P; do
        for pattern in café "$DECOMPOSED"; do
            gives 0 --normalize "$syntax" -n "$pattern" text
            same "$output$stderr" 1:café "2:$DECOMPOSED"
        done
    done
}

@test "a letter with its accent is one character" {
    gives 0 --normalize -n cafe text
    same "$output" 3:cafe
    gives 0 --normalize -Exn "caf[e${ACUTE}è]" text
    same "$output" 1:café "2:$DECOMPOSED"
    gives 0 --normalize -Exc 'caf.' text
    same "$output" 3
    gives 1 --normalize -Ec "\\w$ACUTE" text
    same "$stderr" ''
}

@test "matches and offsets are those of the text as it is" {
    gives 0 --normalize -iwob -e café -e noir text
    same "$output" 0:café "6:$DECOMPOSED" "29:CAFE$ACUTE" 36:noir
}

@test "marks in any order, Korean syllables and duplicate characters match too" {
    printf '%s\n' "e$CIRCUMFLEX$DOT_BELOW" "ê$DOT_BELOW" $'\xe1\x84\x92\xe1\x85\xa1\xe1\x86\xab' \
        $'\xe2\x84\xab' $'\xff'"$ACUTE" "$ACUTE" >forms
    gives 0 --normalize -c -e ệ -e 한 -e Å forms
    same "$output" 4
}

@test "offsets hold across long stretches that do not change" {
    { echo "$DECOMPOSED" && head -c 150000 /dev/zero | tr '\0' x && echo "$DECOMPOSED x"; } >long
    gives 0 --normalize -ob 'é x' long
    same "$output" "150010:e$ACUTE x"
}

@test "without it, a line that is missed for its form gets one message" {
    local arguments
    for arguments in café "$DECOMPOSED" '-E f[éè]$' '-iw ÉTÉ' '--buffer-size=3 -x café'; do
        # shellcheck disable=SC2086 # several arguments
        run --separate-stderr kgrep $arguments text text
        complains 'text: *another Unicode normal form; --normalize matches both'
    done
    gives 1 été text
}

@test "there is no message if nothing is missed, or under -s" {
    local arguments
    for arguments in thé "-e café -e $DECOMPOSED" '-E é.*x' '-x afé' '-s café' '-l café'; do
        # shellcheck disable=SC2086 # several arguments
        run --separate-stderr kgrep $arguments text
        same "$stderr" ''
    done
}

@test "the other form is noticed in a line that is searched in pieces" {
    { repeated 3000 x && printf %s "$DECOMPOSED" && repeated 3000 x; } >long
    gives 1 -c --max-line=100 café long
    complains 'long: *--normalize*'
}
