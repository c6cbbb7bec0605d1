# For the tests of the command line: a small text, and two ways to judge a list of arguments.

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    printf '%s\n' one Two 'two three' four five six seven 'a.c' abc '' two >text
    echo nothing >other
}

# Standard output and the exit status equal GNU grep's, whose matcher is -F unless $MATCHER is set.
like_grep() {
    local expected=0 actual=0
    # shellcheck disable=SC2086 # an empty matcher is no argument
    grep ${MATCHER--F} "$@" <text >expected.out 2>/dev/null || expected=$?
    kgrep "$@" <text >actual.out || actual=$?
    echo "arguments: $*; status $actual, expected $expected"
    diff expected.out actual.out && [ "$actual" -eq "$expected" ]
}

# Status 2, nothing on standard output, and a message that holds the first argument.
refuses() {
    local message=$1
    shift
    run -2 --separate-stderr kgrep "$@" </dev/null
    # shellcheck disable=SC2154 # run sets it
    echo "arguments: $*; message: $stderr"
    [ -z "$output" ] && [[ $stderr == *"$message"* ]]
}
