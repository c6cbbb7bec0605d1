# Asserts that kgrep prints what `grep -F` prints and exits as it does, with one thread and with
# several, and with buffers small enough that lines and context cross them.
like_grep() {
    local expected=0 actual tuning
    grep -F "$@" >"$BATS_TEST_TMPDIR/.expected" 2>/dev/null </dev/null || expected=$?
    for tuning in '-j1' '-j3 --buffer-size=7' '-j2 --buffer-size=4K --engine=strategy'; do
        actual=0
        # shellcheck disable=SC2086
        kgrep $tuning "$@" >"$BATS_TEST_TMPDIR/.actual" 2>/dev/null </dev/null || actual=$?
        echo "kgrep $tuning $*: status $actual, expected $expected"
        cmp "$BATS_TEST_TMPDIR/.expected" "$BATS_TEST_TMPDIR/.actual"
        [ "$actual" -eq "$expected" ]
    done
}
