#!/usr/bin/env bats
# --pre, and the processes that kgrep starts.
# shellcheck disable=SC2154,SC2016 # run sets stderr, and the scripts expand their own variables
load inputs

script_of() {
    printf '#!/bin/sh\n%s\n' "$1" >pre
    chmod +x pre
}

# has_ended FILE: whether the processes that it lists end soon. One that awaits its reaper has.
has_ended() {
    local process
    while read -r process; do
        for _ in $(seq 200); do
            grep -qs '^State:.[^Z]' "/proc/$process/status" || continue 2
            sleep 0.05
        done
        return 1
    done <"$1"
}

@test "the command gets the name as one argument, and the file as its input" {
    script_of 'echo "$#:$1:$(cat)"'
    for name in '-n' 'a b' '$(touch x);y'; do
        echo text >"./$name"
        same "$(kgrep --pre=./pre text -- "$name")" "1:${name/#-/./-}:text"
    done
    [ ! -e x ]
    same "$(echo text | kgrep --pre=./pre text)" text
}

@test "--pre-glob chooses the files, and patterns are never preprocessed" {
    script_of 'tr a-z A-Z'
    mkdir tree
    echo word | tee tree/{a.x,b.x,c.y} >patterns
    echo WORD >>patterns
    for program in kg "$build/rg"; do
        same "$("$program" --sort=path --pre ./pre --pre-glob '*.x' --pre-glob '!b*' -f patterns tree)" tree/a.x:WORD tree/b.x:word tree/c.y:word
        same "$("$program" --pre ./pre --pre '' word tree/a.x)" word
    done
    gzip tree/a.x
    same "$("$build/rg" --pre ./pre -z word tree/a.x.gz)" word
}

@test "a command that fails is an error for that file, with its message" {
    script_of 'cat; [ "$1" = good ] || { seq 100000 | sed "s/^/no \x1b/" >&2; exit 3; }'
    echo word | tee bad >good
    gives 2 --pre=./pre word bad good
    same "$output" bad:word good:word
    complains 'bad: ./pre failed with status 3: no  1 no  2*'
    gives 2 --pre=./missing word good
    complains 'good: cannot run ./missing: No such file*'
    script_of 'kill -9 $$'
    gives 2 --pre=./pre word good
    complains '*ended by signal 9'
    echo 'touch x' >pre
    gives 2 --pre=./pre word good
    [ ! -e x ]
}

@test "no child outlives kgrep, however it ends" {
    script_of 'sleep 300 & printf "%s\n" $$ $! $PPID >started; yes word'
    echo word >file
    for options in -l -q -m1; do
        kgrep --pre=./pre $options word file >/dev/null
        has_ended started
    done
    rm started
    kgrep --pre=./pre absent file 3>&- &
    until [ -s started ]; do sleep 0.05; done
    kill -9 $!
    has_ended started
}

@test "the search stays in its sandbox, and starts nothing without the options" {
    [[ $(kgrep --version) == *seccomp ]] || skip 'this kernel has no seccomp'
    script_of 'up() { sed -n "s/^PPid:\t//p" "/proc/$1/status"; }; grep ^Seccomp: "/proc/$(up "$(up $PPID)")/status"'
    echo word >file
    same "$(kgrep --pre=./pre Seccomp file)" $'Seccomp:\t2'
    mkfifo in out
    kgrep --line-buffered word <in >out 3>&- &
    exec {to}>in
    echo word >&"$to"
    read -r <out
    run -1 grep -qsE "^PPid:\s$!\$" <(cat /proc/[0-9]*/status 2>/dev/null)
    exec {to}>&-
}
