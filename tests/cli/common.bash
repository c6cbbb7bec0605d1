# Loaded by every command-line test: the built programs on PATH, a scratch directory, a fixed locale.
bats_require_minimum_version 1.5.0

build=${KGREP_BUILD_DIR:-$BATS_TEST_DIRNAME/../..}
PATH=$build/bin:$PATH
export LC_ALL=C.UTF-8
# tmux would otherwise take the login shell, which a system account does not have.
export SHELL=$BASH
unset GREP_COLOR GREP_COLORS NO_COLOR POSIXLY_CORRECT

# A test may not see a program's exit status, as in "$(kgrep …)" or a pipe. So a sanitized program
# writes its findings to this file, and any there fail the test.
export KGREP_FINDINGS=$BATS_RUN_TMPDIR/findings

no_findings() {
    grep -qsE 'ERROR|SUMMARY|runtime error|CHECK failed' "$KGREP_FINDINGS" || return 0
    cat "$KGREP_FINDINGS"
    : >"$KGREP_FINDINGS"
    return 1
}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

teardown() {
    no_findings
}

# tool PATH ARGUMENT...: runs a program that was built under tests.
tool() {
    "$build/tests/$1" "${@:2}"
}

# soname MACRO: the name by which kgrep loads a library, if configure found it.
soname() {
    sed -n "s/^#define $1_SONAME \"\(.*\)\"/\1/p" "$build/config.h"
}

# needs NAME...: skips the test unless each can be used. A name is a format of `wrap`, or a program.
needs() {
    local name library program
    for name; do
        library='' program=$name
        case $name in
        bzip2 | lzip | zstd | lz4) library=${name^^} ;;
        xz | lzma) library=LZMA program=xz ;;
        lz4-legacy) library=LZ4 program=lz4 ;;
        tar-* | cpio-* | zip*) program=${name%%[-6]*} ;;
        iso | xar | warc) program=bsdtar ;;
        cab) program=gcab ;;
        rar[45] | lha | rpm) program=perl ;;
        esac
        [[ -z $library || -n $(soname "$library") ]] || skip "configured without $name"
        command -v "$program" >/dev/null || skip "$program is not installed"
    done
}

# same ACTUAL LINE...: fails, showing both, unless ACTUAL is these lines.
same() {
    local IFS=$'\n'
    [ "$1" = "${*:2}" ] || {
        printf 'expected:\n%s\ngot:\n%s\n' "${*:2}" "$1" >&2
        return 1
    }
}

# is_sanitized: whether the programs were built with a sanitizer.
is_sanitized() {
    grep -qa KGREP_FINDINGS "$(command -v kgrep)"
}

# stat_of EXPRESSION ARGUMENT...: prints a jq expression over the report of a search. Since 1.7, jq
# shortens a number only after arithmetic.
stat_of() {
    local expression=$1
    shift
    kgrep --stats=json "$@" 2>&1 >/dev/null | jq -c "$expression"' | walk(if type == "number" then . * 1 else . end)'
}
