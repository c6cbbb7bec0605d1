#!/usr/bin/env bats
# --build-index, --index and --remove-index.
# shellcheck disable=SC2154 # `run` sets stderr

load common
load project

# Twenty files without the word "needle", and one with it.
make_tree() {
    make_files sub/{1..20}
    echo 'a needle' >sub/found
}

index_it() {
    run -0 --separate-stderr kg --build-index "$@"
    [[ $output != *'in any case' ]] || skip 'this file system is not indexed'
}

# ruled_out PROGRAM ARGUMENT...
ruled_out() {
    "$@" --stats=json 2>&1 >/dev/null | tail -n 1 | jq .files_ruled_out
}

the_index() {
    echo "$HOME"/.cache/kgrep/*.index
}

@test "kg uses the index from any directory below, and the others when asked" {
    make_tree
    index_it
    [[ $output == '21 files in an index of '*' KiB; 21 read now' ]]
    same "$(kg needle)" 'sub/found:a needle'
    same "$(ruled_out kg needle)" 20
    same "$(cd sub && ruled_out kg 'nee.*|needle')" null
    same "$(cd sub && ruled_out kg 'other|needle\b')" 20
    same "$(cd / && ruled_out kg needle "$OLDPWD/sub")" 20
    same "$(ruled_out kg --no-index needle)" null
    same "$(ruled_out kgrep -r needle)" null
    same "$(ruled_out kgrep --index -r needle)" 20
    [[ $(kg --stats needle 2>&1) == *'1 searched, 0 skipped'*'index        20 ruled out, 0 new or changed' ]]
    same "$("$build/rg" --index needle)" 'sub/found:a needle'
}

@test "--stats says why an index that is there is not used" {
    make_tree
    note() { kg --stats=json "$@" 2>&1 >/dev/null | jq -r .index_note; }
    same "$(note -v needle)" null
    index_it
    same "$(note needle)" null
    same "$(note --no-index -v needle)" null
    same "$(note -v needle)" 'lines that do not match are wanted'
    same "$(note --engine=pcre2 'needle+')" 'PCRE2 might give up on any line'
    [[ $(kg --stats nee 2>&1) == *'index        not used: the search has no usable string of four bytes'* ]]
    same "$(note -F --errors=1 needle)" 'near matches are wanted'
    gzip sub/{1,2}
    index_it
    [[ $(kg --stats --unpack=all needle 2>&1) == *' 18 ruled out, 0 new or changed, 2 indexed under other options' ]]
}

@test "the index is its owner's alone, and lies outside the tree" {
    make_tree
    find . >../before
    XDG_CACHE_HOME=$BATS_TEST_TMPDIR/elsewhere index_it
    same "$(stat -c %a ../elsewhere/kgrep ../elsewhere/kgrep/*)" 700 600
    find . | cmp - ../before
    same "$(ruled_out kg needle)" null
}

@test "a file that can no longer be read is an error, though it has not changed" {
    ((EUID != 0)) || chmod o+x "$BATS_RUN_TMPDIR"
    setpriv --reuid=nobody --regid=nogroup --groups=1 test -x "$PWD" 2>/dev/null ||
        skip 'this machine lets the test act as no other user'
    make_tree
    chgrp 1 sub/1 && chmod 640 sub/1
    cp "$build/kgrep" kg && chown nobody .
    as() { setpriv --reuid=nobody --regid=nogroup "$1" env XDG_CACHE_HOME="$PWD/cache" ./kg "${@:2}"; }
    as --groups=1 --build-index -q sub
    same "$(ruled_out as --groups=1 needle sub)" 20
    run -2 --separate-stderr as --clear-groups needle sub
    same "$output $stderr" 'sub/found:a needle kg: sub/1: Permission denied'
}

@test "a file that the build's options open by its name is not ruled out for other searches" {
    needs brotli
    make_tree
    seq 100000 | brotli -q 1 >sub/numbers.br
    index_it -a --search-zip
    letters=$(LC_ALL=C grep -aoE '[a-z]{4}' sub/numbers.br | sed -n 1p)
    same "$(kg --stats -al --unpack=all "${letters:?}" sub 2>/dev/null)" sub/numbers.br
}

@test "a file is searched if it has changed in any way, or is new" {
    make_tree
    echo 'a noodle' | tee sub/{edited,replaced} >/dev/null
    index_it
    cp -p sub/edited ../dated
    echo 'a needle' | tee sub/{edited,new} ../replacement >/dev/null
    touch -r ../dated sub/edited ../replacement
    mv ../replacement sub/replaced
    same "$(kg -l --sort=path needle)" sub/{edited,found,new,replaced}
    same "$(ruled_out kg needle)" 20
    index_it
    [[ $output == '24 files '*'; 3 read now' ]]
}

@test "the text inside archives and compressed files is indexed for the options that read it" {
    make_tree
    tar czf none.tgz sub/1 && tar czf one.tgz sub/found && rm -r sub
    index_it
    same "$(ruled_out kg needle)" 2
    same "$(ruled_out kg --unpack=all needle)" 0
    index_it --unpack=all
    same "$(ruled_out kg --unpack=all needle)" 1
    same "$(kg --unpack=all needle)" 'one.tgz!sub/found:a needle'
    same "$(kg --unpack=all -L needle)" 'none.tgz!sub/1'
}

@test "a file that goes through --pre is never ruled out" {
    make_tree
    index_it
    printf '#!/bin/sh\nsed s/needle/thread/\n' >../rename
    chmod +x ../rename
    same "$(kg --pre=../rename thread)" 'sub/found:a thread'
    same "$(kg --pre=../rename --pre-glob=found thread)" 'sub/found:a thread'
}

@test "long keys tell apart files that are full of hexadecimal names" {
    for file in 1 2 3 4; do
        awk -v seed=$file 'BEGIN { srand(seed); for (i = 0; i < 40000; i++) printf "%07x%07x%07x%07x\n", rand() * 2^28, rand() * 2^28, rand() * 2^28, rand() * 2^28 }' >$file
    done
    index_it
    same "$(ruled_out kg "$(tail -n 1 3)")" 3
    [ "$(stat -c %s "$(the_index)")" -lt $(($(cat 1 2 3 4 | wc -c) / 10)) ]
}

@test "a file that gives a message is always searched" {
    make_tree
    gzip <sub/1 | head -c 15 >short.gz
    run -2 kg --build-index --unpack=all
    [[ $output == *short.gz*'and 1 will be searched in any case' ]]
    run -2 kg --unpack=all needle
    [[ $output == *short.gz* ]]
}

@test "so is one that a program could change through a mapping" {
    needs python3
    make_tree
    index_it
    python3 - <<'END'
import mmap, subprocess
with open("sub/1", "r+b") as file:
    mapping = mmap.mmap(file.fileno(), 0)
mapping[:1] = b"c"
subprocess.run(["kg", "--build-index", "-q"], check=True)
mapping[:4] = b"knot"
END
    same "$(kg knot)" sub/1:knot
}

@test "so is a large one across lines, where a match may be too long to hold" {
    seq 1500000 >large
    index_it
    run -2 kg --multiline --max-line=8M '(?s)1.*haystack'
    [[ $output == *'too long to hold'* ]]
}

@test "a damaged or foreign index costs a warning and a full search" {
    make_tree
    index_it
    index=$(the_index)
    cp "$index" ../whole
    warns() {
        run -0 --separate-stderr kg needle
        same "$output" 'sub/found:a needle'
        [[ $stderr == "kg: $index: warning: the index is not used, since $1; --build-index replaces it" ]]
    }
    # flip OFFSET COUNT
    flip() {
        cp ../whole "$index"
        head -c "$2" /dev/zero | tr '\0' '\245' | dd of="$index" bs=1 seek="$1" conv=notrunc status=none
    }
    flip 0 1 && warns "it is not a kgrep index"
    flip 12 1 && warns 'it has another format'
    flip 40 1 && warns 'it is damaged'
    flip 2000 1 && warns 'it is damaged'
    flip $(($(stat -c %s "$index") - 21 * 128)) $((21 * 128)) && warns 'it is damaged'
    head -c 3000 ../whole >"$index" && warns 'it is damaged'
    cp ../whole "$index" && chmod g+w "$index" && warns 'it is not a file that only this user can write'
    rm "$index"
    (cd sub && kg --build-index -q)
    mv "$(the_index)" "$index" && warns 'it is that of another directory'
    same "$(kg -s needle 2>&1)" 'sub/found:a needle'
    index_it
    [[ $stderr == *'built afresh'* ]]
    same "$(ruled_out kg needle)" 20
}

@test "a build that cannot write, or meets another, leaves the old index" {
    make_tree
    index_it
    index=$(the_index)
    cp "$index" ../whole
    seq 200000 >large
    run -2 bash -c "trap '' XFSZ && ulimit -f 20 && kg --build-index"
    same "$output" "kg: $index: cannot write the index: File too large"
    same "$(ls ~/.cache/kgrep)" "${index##*/}"
    run -2 flock "$index.new" kg --build-index
    same "$output" "kg: $index: cannot write the index: another build of it is running"
    cmp "$index" ../whole
}

@test "so does one that finds the disk full" {
    unshare --map-root-user --mount mount -t tmpfs none . 2>/dev/null || skip 'this machine allows no mounts'
    make_tree
    mkdir ../small
    XDG_CACHE_HOME=$BATS_TEST_TMPDIR/small run -0 unshare --map-root-user --mount sh -c '
        mount -t tmpfs -o size=40k none ../small && kg --build-index -q && cp ../small/kgrep/* ../whole || exit
        seq 200000 >large
        kg --build-index
        echo $? && cmp ../small/kgrep/* ../whole && kg needle'
    [[ ${lines[0]} == 'kg: '*'.index: cannot write the index: No space left on device' ]]
    same "${lines[*]:1}" '2 sub/found:a needle'
}

@test "so does one that is killed" {
    make_tree
    index_it
    index=$(the_index)
    cp "$index" ../whole
    truncate -s 100G endless
    # The loop does not sleep, so as to strike in the draft's first moments.
    # Every other time, the whole process group is killed.
    for turn in {1..20}; do
        setsid kg --build-index -a &
        sh -c 'until [ -e "$1" ]; do kill -0 "$2" || exit; done; kill -KILL "$3"' \
            sh "$index.new" $! $((turn % 2 ? $! : -$!))
        timeout 30 sh -c "while [ -e '$index.new' ]; do sleep 0.01; done"
    done
    cmp "$index" ../whole
}

@test "--remove-index deletes it, and bad operands are refused" {
    make_tree
    index_it
    touch "$(the_index).new"
    run -2 kg --remove-index sub
    same "$output" 'kg: sub: this directory has no index of its own'
    kg --remove-index
    same "$(ls ~/.cache/kgrep)" ''
    mkdir gone && kg --build-index -q gone && rmdir gone
    kg --remove-index gone
    same "$(ls ~/.cache/kgrep)" ''
    run -2 kg --build-index sub/1
    same "$output" 'kg: sub/1: Not a directory'
    run -2 kg --build-index needle sub
    same "$output" 'kg: --build-index takes one directory, and no pattern'
    run -2 kg --build-index --pre=cat
    run -2 env -u HOME kg --build-index
    [[ $output == *'set XDG_CACHE_HOME or HOME' ]]
}

@test "a hint says when many files have changed" {
    make_tree
    index_it
    on_terminal() { TERM=xterm script --quiet --command 'kg needle >/dev/null' /dev/null </dev/null | tr -d '\r'; }
    same "$(on_terminal)" ''
    touch sub/{1..12}
    same "$(on_terminal)" 'kg: 12 files are not in the index, or have changed; --build-index with the same options updates it'
}

@test "no search of a changing tree gives another result with the index" {
    needs python3
    make_tree
    index_it
    "$BATS_TEST_DIRNAME/../differential/with_index.py" "$build/kg" "${KGREP_SEED:-1}" 4
}
