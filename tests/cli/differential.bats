#!/usr/bin/env bats
# A short run of tests/differential; docs/patterns.md shows how to make a long one.

load common

@test "random searches agree with GNU grep" {
    if [[ $(grep --version) != 'grep (GNU grep) 3.8'$'\n'* ]]; then
        skip 'needs GNU grep 3.8'
    fi
    local kgrep
    kgrep=$(command -v kgrep)
    "${kgrep%/*}/tests/differential/differential" "$(command -v grep)" "$kgrep" 1 400
}
