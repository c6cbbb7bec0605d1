#!/usr/bin/env bats
# Short runs of tests/differential; docs/testing.md shows how to make long ones.

load common

need_gnu_grep() {
    [[ $(grep --version) == 'grep (GNU grep) 3.'* ]] || skip 'GNU grep 3 is not installed'
}

@test "random commands agree with GNU grep" {
    need_gnu_grep
    tool differential/differential "$(command -v grep)" "$(command -v kgrep)" 1 400
}

@test "random POSIX expressions agree with GNU grep, at every vector level and cache size" {
    need_gnu_grep
    tool differential/engines "$(command -v grep)" 1 500
}

@test "random Perl expressions agree with PCRE2's interpreter, likewise" {
    tool differential/engines pcre2 1 1000
}
