# For the tests of kg and of choosing files: a home of their own, so that nobody's settings count.

setup() {
    unset "${!XDG_@}" "${!GIT_@}"
    export HOME=$BATS_TEST_TMPDIR/home GIT_CONFIG_NOSYSTEM=1
    mkdir "$HOME" "$BATS_TEST_TMPDIR/project"
    cd "$BATS_TEST_TMPDIR/project" || return
    exec </dev/null # kg would search a pipe
}

# Makes each file, with its directories. It holds the line "word".
make_files() {
    dirname -z -- "$@" | xargs -0 mkdir -p --
    # tee holds all its files open, and 1,024 is a usual limit.
    printf '%s\0' "$@" | xargs -0 -n 500 sh -c 'echo word | tee -- "$@"' sh >/dev/null
}

# Asserts that a command prints the lines given, in which spaces stand for newlines.
lists() {
    local expected=$1
    shift
    run --separate-stderr "$@"
    # shellcheck disable=SC2154 # run sets them
    echo "$*: printed '${lines[*]}' and '$stderr'"
    [ "${lines[*]}" = "$expected" ] && [ -z "$stderr" ]
}
