#!/usr/bin/env bats
# Globs, types, and the other ways of choosing and ordering files.
load common
load project

files() {
    kgrep --files --sort=path "$@"
}

make_project() {
    make_files a.c a.h a.py src/{b.c,b.rs,deep/c.c} docs/{src/d.c,e.md}
}

@test "a glob matches a name, or a path if it has a slash; the last one decides" {
    make_project
    lists 'a.c docs/src/d.c src/b.c src/deep/c.c' files -g '*.c'
    lists 'src/b.c' files -g 'src/*.c'
    lists './src/b.c' files -g './src/*.c' .
    lists "$PWD/src/b.c" files -g 'src/*.c' "$PWD"
    lists 'src/b.c src/deep/c.c' files -g 'src/**/*.c'
    lists 'a.h a.py src/b.rs' files -g '*.{h,{p,x}y,r[s]}'
    lists 'a.c a.h a.py docs/e.md' files -g '!src'
    lists 'docs/src/d.c' files -g '*.c' -g '!/src/' -g '!a.*'
    lists 'a.c' files -g '!a.*' -g a.c
    lists 'a.py src/b.rs' kgrep -rl --sort=path -g '*.rs' word a.py src
}

@test "a bad glob or type is refused" {
    for option in '-g[a' '-g*.{c,h' "-ga\\" "-g$(printf '{a,b}%.0s' {1..40})" -tnone --type-not=none \
        --type-add=x --type-add=x: '--type-add=x:[' --type-add=x:include:none --sort=size; do
        run -2 kgrep --files "$option"
        [[ $output == 'kgrep: '*"'"* ]]
    done
}

@test "types select and skip files, and can be defined before or after their use" {
    make_project
    lists 'a.py src/b.rs' files -t py -t rust
    lists 'a.py docs/e.md src/b.rs' files --type-not c
    lists 'a.c' files -t c --type-not h --max-depth=1
    lists 'a.h docs/e.md' files -t mine --type-add 'mine:*.h' --type-add mine:include:md
    lists 'a.py docs/e.md' files --type-add 'py:e.*' -t py
    kgrep --type-add 'c:*.x' --type-list >../types
    grep -qx 'c: .*\*\.\[chH\].*, \*\.x' ../types
    [ "$(wc -l <../types)" -ge 60 ]
}

@test "each type selects what ripgrep's does" {
    needs rg
    mapfile -t types < <(comm -12 <(kgrep --type-list | cut -d: -f1) <(rg --type-list | cut -d: -f1 | sort))
    [ "${#types[@]}" -ge 60 ]
    touch x.{c,h,H,cc,cpp,hpp.in,S,py,rs,go,js,ts,java,rb,sh,md,html,css,yml,toml,1,txt,pl} Makefile README
    for type in c cpp asm py rust go js ts java ruby sh md html css yaml toml man make readme perl; do
        diff <(rg --no-config --files --sort=path -t "$type") <(files -t "$type")
    done
}

@test "globs, types, hidden names and ignore files rank as in ripgrep" {
    make_files a.c a.o .b.c .kept .other .directory/c.c
    printf '%s\n' '*.o' '!.kept' >.ignore
    lists '.kept a.c' kg --files --sort=path
    lists 'a.o' kg --files -g '*.o'
    lists '.b.c a.c' kg --files --sort=path -t c
    lists '' kg --files --type-add 'o:*.o' -t o
}

@test "globs and types apply to the members of archives" {
    make_project
    mkdir ../packed
    tar --sort=name -cf ../packed/all.tar .
    cd ../packed
    lists 'all.tar!./a.py' kgrep -l -t py word all.tar
    lists 'all.tar!./src/b.c' kgrep -rl -g 'src/*.c' word
    lists 'all.tar!./docs/e.md' kgrep -rl -g '!src' -g '!a.*' word
    lists 'all.tar!./docs/e.md' kgrep -rl -g '*.tar' -g '!*.{c,h,py,rs}' word
    lists 'all.tar!./src/b.rs' kg -l -t rust word all.tar
    lists '' kgrep --files -t py
}

@test "--unpack says which containers are opened" {
    seq 1000 | gzip >numbers.gz
    lists numbers.gz kgrep -rl 777
    lists '' kgrep -rl --unpack=named 777
    lists 777 kgrep --unpack=named 777 numbers.gz
    [ "$(kgrep --unpack=named 777 <numbers.gz)" = 777 ]
    lists '' kgrep --unpack=none 777 numbers.gz
    echo word | iconv -t UTF-16 >wide
    lists word kgrep --unpack=none word wide
}

@test "--max-depth and --max-filesize spare the operands" {
    make_project
    lists 'a.c' files --max-depth=0 a.c src
    lists 'src/b.c src/b.rs' files --max-depth=1 src
    lists 'a.c src/b.c' files --max-depth=2 -g '*.c'
    truncate -s 1024 src/b.c
    truncate -s 1025 src/b.rs a.c
    lists 'a.c src/b.c src/deep/c.c' files --max-filesize=1K a.c src
}

@test "--one-file-system does not follow a link to another one" {
    [ -d /proc/sys/kernel/random ] || skip '/proc is not mounted'
    make_files here/file
    ln -s /proc/sys/kernel/random there
    files -R | grep -q '^there/'
    lists here/file files -R --one-file-system
}

@test "--sort orders by path or by age" {
    make_files a/z a.b B c/a
    touch -d 2001-01-01 c/a
    touch -d 2002-01-01 B
    touch -d '2003-01-01 00:00:00.1' a.b
    touch -d '2003-01-01 00:00:00.2' a/z
    lists 'B a/z a.b c/a' kgrep -rl --sort=path word
    lists 'c/a B a.b a/z' kgrep -rl --sort=modified word
    lists 'c/a B a/z' kgrep --files --sort=modified a B c
}

@test "--files has the statuses of a search" {
    run -1 kgrep --files
    make_files file
    lists '' kgrep --files -q
    run -2 kgrep --files missing file
    [ "$output" = $'kgrep: missing: No such file or directory\nfile' ]
}

@test "directories that are read ahead come in the same order for every -j" {
    mkdir -p {1..8}/{1..8}/{1..8}
    echo word | tee {1..8}/{1..8}/{file,{1..8}/file} >/dev/null
    echo 2/ | tee {1..8}/3/.ignore >/dev/null
    grep -rl word | grep -v '^./3/2/' >../expected
    for threads in 1 2 8; do
        kg -j"$threads" --files | cmp - ../expected
        kg -j"$threads" -l word | cmp - ../expected
    done
}
