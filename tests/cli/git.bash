# For the tests that have git as their judge.

like_git() {
    git ls-files -zco --exclude-standard | sort -z >"$BATS_TEST_TMPDIR/expected"
    kgrep --ignore-files --files -Z | sort -z >"$BATS_TEST_TMPDIR/actual"
    diff <(tr '\0' '\n' <"$BATS_TEST_TMPDIR/expected") <(tr '\0' '\n' <"$BATS_TEST_TMPDIR/actual")
}

new_repository() {
    needs git
    git init -q --template= "$@"
    git -C "${1-.}" -c user.name=test -c user.email=test@test.invalid commit -qm start --allow-empty
}

files() {
    kgrep --ignore-files --files --sort=path "$@"
}
