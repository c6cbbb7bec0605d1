# Shared by the tests of containers, encodings, limits and live input.
# shellcheck disable=SC2154 # `run` sets stderr

load common
load wrap

slow() {
    [ "${KGREP_SLOW_TESTS-}" = 1 ] || skip "set KGREP_SLOW_TESTS=1"
}

# within KIB COMMAND...: runs the command in that much address space.
within() {
    (ulimit -v "$1" && "${@:2}")
}

needs_ulimit() {
    within 200000 kgrep --version >/dev/null 2>&1 || skip "this build reserves too much address space"
}

# complains GLOB: standard error of the last `run` is one line, which matches "kgrep: GLOB".
complains() {
    # shellcheck disable=SC2053 # the glob is meant
    [[ $stderr == "kgrep: "$1 && $stderr != *$'\n'* ]] || {
        printf 'expected:\nkgrep: %s\ngot:\n%s\n' "$1" "$stderr" >&2
        return 1
    }
}

# gives STATUS ARGUMENT...: runs kgrep, which must end with that status.
gives() {
    run "-$1" --separate-stderr kgrep "${@:2}"
}

# poke FILE OFFSET BYTES: overwrites part of a file. BYTES may have backslash escapes.
poke() {
    printf '%b' "$3" | dd of="$1" bs=1 seek="$2" conv=notrunc status=none
}

# offset_of TEXT FILE: where the text first occurs.
offset_of() {
    LC_ALL=C grep -aboF -- "$1" "$2" | head -n 1 | cut -d: -f1
}

# repeated SIZE CHARACTER
repeated() {
    head -c "$1" /dev/zero | tr '\0' "$2"
}

# break_library MACRO: makes the library impossible to load for the rest of the test.
break_library() {
    local soname
    soname=$(soname "$1")
    mkdir -p broken && : >"broken/${soname:-absent}"
    export LD_LIBRARY_PATH=$PWD/broken
}
