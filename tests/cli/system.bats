#!/usr/bin/env bats
# Descriptors and resource limits as other programs leave them.
# shellcheck disable=SC2154 # `run` sets stderr

load inputs

@test "a closed standard output is an error, and no file takes its place" {
    seq 300000 >numbers
    zip -q0 numbers.zip numbers
    run -2 bash -c 'cat numbers.zip | kgrep --line-buffered 299999 >&-'
    [[ $output == *'write error: Bad file descriptor' ]]
    run -1 bash -c 'kgrep absent numbers >&-'
}

@test "a closed standard input is an error, and a closed standard error loses only messages" {
    echo word >text
    run -2 bash -c 'kgrep word text - <&-'
    same "$output" text:word 'kgrep: (standard input): Bad file descriptor'
    run -2 bash -c 'kgrep word missing text 2>&-'
    same "$output" text:word
}

# Runs a command whose standard output and error do not block, and start out full.
without_blocking() {
    perl -MFcntl -e 'fcntl(STDOUT, F_SETFL, O_NONBLOCK); 1 while syswrite STDOUT, "\n" x 4096;
        exec @ARGV' "$@" 2>&1 | { sleep 0.1 && sed '/^$/d'; }
}

@test "nothing is lost on descriptors that do not block" {
    seq 30000 >numbers
    same "$(without_blocking kgrep '' numbers | wc -l)" 30000
    same "$(without_blocking kgrep --help)" "$(kgrep --help | sed '/^$/d')"
    same "$(without_blocking kgrep x missing)" 'kgrep: missing: No such file or directory'
    [[ $(without_blocking kgrep -q --stats 1 numbers) == numbers*' skipped' ]]
    [[ $(without_blocking kgrep --compare 1 numbers) == algorithm*'per access.' ]]
}

@test "threads fit within ulimit -v, and a small ulimit -s is enough" {
    needs_ulimit
    seq 400000 >numbers
    gzip -1k numbers
    tar -cf numbers.tar numbers
    count=$(kgrep -c 1 numbers)
    same "$(within 200000 kgrep -j16 -hc 1 numbers numbers.gz numbers.tar 2>&1)" "$count" "$count" "$count"
    same "$(ulimit -s 64 && kgrep -j2 -Ehc '(1)' numbers numbers.gz 2>&1)" "$count" "$count"
}

@test "-m leaves standard input after the line that it stopped at" {
    printf 'a\nb\nc\n' >plain
    printf '\xef\xbb\xbfa\nb\nc\n' >marked
    for file in plain marked; do
        same "$( (kgrep -m1 a >/dev/null && cat) <$file)" b c
    done
}

@test "a file that is longer than it claims is read whole, for every -j" {
    [ -r /proc/kallsyms ] || skip 'there is no /proc/kallsyms'
    for threads in 1 4; do
        same "$(kgrep -j$threads --buffer-size=10K -c ' T ' /proc/kallsyms)" "$(grep -c ' T ' /proc/kallsyms)"
    done
}

@test "output does not wait for the end of a long search" {
    echo first >small
    truncate -s 1T endless
    mkfifo out
    timeout 60 kgrep -ah first small endless >out 3>&- &
    read -r -t 30 line <out
    kill $!
    same "$line" first
}

@test "-m leaves a file that claims to be empty after its line, too" {
    same "$( (kgrep -m1 Name >/dev/null && head -n 1) </proc/$$/status)" "$(sed -n 2p /proc/$$/status)"
    same "$( (kgrep -c Name && cat) </proc/$$/status)" 1
}

@test "a full disk is named as the cause by everything that prints" {
    echo pear >text
    for command in 'kgrep '{pear,'--compare pear','--compare=json pear',--files,--type-list,--help}' text' \
        'kgrep-analyze '{speed,'draw --algorithm=kmp','trace --text=text','measure --text=text'}' pear'; do
        run -2 bash -c "$command >/dev/full"
        echo "$command: $output"
        [[ $output == *'write error: No space left on device' ]]
    done
}

@test "lines that are found do not wait behind an open that blocks" {
    mkdir tree
    echo pear | tee tree/a >leased
    mkfifo tree/pipe out
    for arguments in -j{1,3}' '{'tree/a tree/pipe','-r --sort=path -D read tree'}; do
        # shellcheck disable=SC2086
        kgrep -h pear $arguments >out 3>&- &
        read -r -t 30 line <out
        same "$line" pear
        : >tree/pipe
        wait $!
    done
    # The holder of the lease lets go only when it has seen the first line.
    perl -e '$SIG{IO} = "IGNORE"; open F, "+<leased"; fcntl(F, 1024, 1) or die "no lease: $!";
        open K, "-|", @ARGV; alarm 30; print scalar <K>; close F; print <K>' \
        kgrep -j1 pear tree/a leased >found
    same "$(cat found)" tree/a:pear leased:pear
}

@test "threads fit within the limit on descriptors" {
    mkdir wide && cd wide
    seq 600 | xargs mkdir
    seq -f %g/file 600 | xargs sh -c 'echo needle | tee "$@"' sh >/dev/null
    for limit in 16 40 64 400; do
        same "$(ulimit -n "$limit" && kgrep -j64 -rl needle 2>&1 | grep -cx '[0-9]*/file')" 600
    done
}

# most_threads ARGUMENT...: the threads that kgrep has after it has searched these, while it waits
# for a pipe. None ends before the search does.
most_threads() {
    mkfifo last
    kgrep -c needle "$@" last >/dev/null 3>&- &
    local kgrep=$! to
    exec {to}>last
    sed -n 's/^Threads:\s*//p' "/proc/$kgrep/status"
    exec {to}>&-
    wait "$kgrep" || true
    rm last
}

@test "-j bounds the threads that walk, decode and search, all together" {
    needs xz
    mkdir -p tree/{1..40}/{1..3}
    seq 400000 | xz -0 -T2 --block-size=150K | tee tree/{1..6}/text.xz >/dev/null
    seq 900000 | gzip -1 >tree/text.gz
    own=$(($(most_threads -j2 -r tree) - 2)) # ThreadSanitizer has one
    ((own == 0)) || { is_sanitized && ((own == 1)); }
    same "$(most_threads -j1 -r tree)" 1
    (($(most_threads -j4 -r tree) <= 4 + own))
}
