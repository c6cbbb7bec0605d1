# Loaded by every command-line test: the built programs on PATH, a scratch directory, a fixed locale.
bats_require_minimum_version 1.5.0

PATH="${KGREP_BUILD_DIR:-$BATS_TEST_DIRNAME/../..}:$PATH"
export LC_ALL=C.UTF-8
unset GREP_COLOR GREP_COLORS NO_COLOR POSIXLY_CORRECT

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}
