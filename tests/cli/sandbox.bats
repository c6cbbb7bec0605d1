#!/usr/bin/env bats
# What the sandbox forbids, and that searches work inside it.
# shellcheck disable=SC2154 # `run` sets stderr

load inputs

# kernel_has seccomp|Landlock. kgrep has a filter for two processors.
kernel_has() {
    tool sandbox/kernel "$1" && [[ $1 == Landlock || $(uname -m) =~ ^(x86_64|aarch64)$ ]]
}

needs_kernel() {
    kernel_has "$1" || skip "this kernel has no $1 for kgrep"
}

without_seccomp() {
    tool sandbox/kernel without-seccomp "$@"
}

# attempt STAGE [TMPDIR [WRAPPER]]: what a program can do at that stage of the sandbox, as words.
attempt() {
    mkdir -p "$1/empty" temporary
    echo text >"$1/existing"
    cp "$(type -P echo)" "$1/program"
    (cd "$1" && TMPDIR=${2-../temporary} \
        "${3-env}" "$build/tests/sandbox/attempt" "$1" | xargs)
}

@test "without the sandbox, every attempt works" {
    same "$(attempt none)" 'read list nameless write create mkdir symlink link truncate chmod touch rename remove socket trace fork execute'
}

@test "without seccomp, Landlock stops writing, creating, removing and executing" {
    needs_kernel Landlock
    same "$(attempt entered ../temporary without_seccomp)" 'read list nameless truncate chmod touch socket trace fork'
}

@test "with the filter only reading is left, on any thread and even in the temporary directory" {
    needs_kernel seccomp
    local stage worked
    for stage in entered thread; do
        worked=$(attempt "$stage" .)
        if grep -qa __lsan_do_recoverable_leak_check "$(command -v kgrep)" ||
            ldd "$(command -v kgrep)" | grep -q 'lib[al]san'; then
            worked=${worked% fork}
        fi
        same "$worked" 'read list nameless'
        same "$(cat "$stage/existing")" text
    done
}

# filtered_threads OPTION...: the Seccomp lines of a kgrep that is decoding on two threads.
filtered_threads() {
    mkfifo in out
    kgrep -j2 --line-buffered "$@" needle <in >out &
    local kgrep=$! to
    exec {to}>in
    {
        { seq 400000 && echo needle; } | gzip -1 >&"$to"
        read -r
        sed -n 's/^Seccomp:\s*//p' /proc/"$kgrep"/task/*/status | xargs
        exec {to}>&-
        wait "$kgrep"
    } <out
    rm in out
}

@test "every thread of kgrep is filtered, unless --no-sandbox says otherwise" {
    needs_kernel seccomp
    grep -q '^Seccomp:\s*0' /proc/self/status || skip "this machine runs the tests under a filter"
    [[ $(filtered_threads) =~ ^2( 2)+$ ]]
    [[ $(ulimit -s 512 && filtered_threads) =~ ^2( 2){2,}$ ]]
    [[ $(filtered_threads --no-sandbox) =~ ^0( 0)+$ ]]
}

@test "--version says what is in force" {
    local program fallback=none expected
    if kernel_has Landlock; then fallback=Landlock; fi
    if kernel_has seccomp; then expected=seccomp; else expected=$fallback; fi
    for program in kgrep kgrep-analyze; do
        run -0 "$program" --version
        same "${lines[1]}" "sandbox: $expected"
        run -0 without_seccomp "$program" --version
        same "${lines[1]}" "sandbox: $fallback"
    done
    gives 0 --no-sandbox --version
    same "${lines[1]}" 'sandbox: none'
}

@test "libraries, iconv's modules, the temporary file and an output file work inside it" {
    mkdir temporary
    { head -c 5M /dev/zero | tr '\0' '\n' && echo 'иголка'; } | iconv -f UTF-8 -t KOI8-R >text
    echo 'ИГОЛКА' | gzip >patterns
    wrap zip-stored text | TMPDIR=temporary kgrep -hi --encoding=KOI8-R -f patterns >found
    same "$(cat found)" 'иголка'
    same "$(ls -A temporary)" ''
}

# Root sees these files even through Landlock, so .ci/run repeats the tests as an ordinary user.
@test "another process's files in /proc are searched, with seccomp and without" {
    echo needle | gzip >packed
    mkfifo started never
    env -i WORD=needle /bin/sh -c 'echo >started; read -r _ <never' 4<packed 3>&- &
    local other=$! wrapper
    read -r <started
    for wrapper in env without_seccomp; do
        run -0 "$wrapper" kgrep -j2 -ahc needle packed "/proc/$other/"{environ,fd/4,cwd/packed}
        same "$output" 1 1 1 1
        same "$(cd "/proc/$other" && "$wrapper" kgrep -j2 -ahc needle environ fd/4 2>&1)" 1 1
    done
    kill "$other"
}

@test "under fakeroot the results are the same" {
    needs fakeroot-sysv fakeroot-tcp
    if is_sanitized; then skip 'this build must be the first library to load'; fi
    echo needle | tee plain | gzip >packed
    for fakeroot in fakeroot-sysv fakeroot-tcp; do
        run -0 "$fakeroot" kgrep -h needle packed plain
        same "$output" needle needle
    done
}

@test "a sanitizer's finding fails a test that does not see the exit status" {
    is_sanitized || skip 'this build has no sanitizer'
    mkfifo in
    kgrep needle in 3>&- &
    exec {to}>in
    kill -SEGV $!
    wait $! || true
    exec {to}>&-
    run -1 no_findings
    [[ $output == *SEGV* ]]
}
