#!/usr/bin/env bats
# The rg and grep links.
# shellcheck disable=SC2154 # run sets stderr, and common.bash the build's directory
load common
load project

top=$BATS_TEST_DIRNAME/../..
ripgrep=${KGREP_RIPGREP:-rg}

link() {
    "$build/rg" "$@"
}

# finds PATTERN TEXT MATCHES OPTION...: the matches in the text, with spaces between them.
finds() {
    printf '%b\n' "$2" >../text
    lists "$3" link -o "${@:4}" -e "$1" ../text
}

# refuses CAUSE ARGUMENT...
refuses() {
    run -2 --separate-stderr link "${@:2}"
    [[ $stderr == "rg: "*"$1"* && -z $output ]]
}

# The indented lines of one section of the page for newcomers, for the links in the build tree.
recipe() {
    sed -n "/^### $1/,/^##/s/^    //p" "$top/docs/kg.md" | sed "s|/usr/local/libexec/kgrep|$build|g"
}

@test "rg prints what ripgrep does, on random trees, options and patterns" {
    needs python3
    needs "$ripgrep"
    "$top/tests/differential/like_ripgrep.py" "$build/rg" "$ripgrep" "${KGREP_SEED:-1}" 600
}

@test "rg takes every option in ripgrep's help" {
    needs "$ripgrep"
    "$ripgrep" --help | grep -oE -- '(^| )--[a-z][a-z0-9-]*[a-z0-9]' | sort -u >../names
    [ "$(wc -l <../names)" -gt 120 ]
    while read -r name; do
        "$ripgrep" "$name" 2>&1 </dev/null | grep -qE "unrecognized flag|wasn't expected" ||
            [[ $(link "$name" 2>&1 </dev/null) != *'unrecognized flag'* ]]
    done <../names
}

@test "every type of ripgrep's selects the same files, or more" {
    needs "$ripgrep"
    "$ripgrep" --type-list >../types
    sed 's/^[^:]*: //; s/, /\n/g' ../types | sed -E 's/\[(.)[^]]*\]/\1/g; s/\*/x/g' | sort -u | xargs -d'\n' touch --
    [ "$(wc -l <../types)" -gt 150 ]
    while read -r type; do
        comm -23 <("$ripgrep" --files -t "$type" | sort) <(kg --files -t "$type" | sort) | sed "s/^/$type: /"
    done < <(cut -d: -f1 ../types) >../missed
    diff /dev/null ../missed
    [[ $("$ripgrep" -V) != 'ripgrep 15.2.'* ]] || diff <("$ripgrep" --type-list) <(link --type-list)
}

@test "rg has the syntax of Rust's expressions" {
    finds '\<a\w*\>' 'ab cab a' 'ab a'
    finds '\b{start}.|.\b{end}' 'abc de' 'a c d e'
    finds '\b{start-half}-' 'a- -' - -b --no-byte-offset
    finds '\u{e9}\U0001F600\x41' 'é😀A' 'é😀A'
    finds '\p{Letter}\p{ decimal number }\P{sc!=Greek}' 'é٣λ é٣a' 'é٣λ'
    finds '[a-z&&[^aeiou]]+' strength 'str ngth'
    finds '[\w--\d~~[a1]]+' ab12 b1
    finds '(?x) a \  b  # a comment' 'a b' 'a b'
    finds '(?U)a+|b+?' aabb 'a a bb'
    finds '(?i-u)k' 'K\xe2\x84\xaa' K
    finds '(?i)k' '\xe2\x84\xaa' $'\xe2\x84\xaa'
    finds '\w+(?-u:\xFF)' 'жук\xff語\xff😀\xff' $'жук\xff 語\xff'
    finds '(?-u:.)\w' 'éa' $'\xa9a'
    finds 'a(?R)$' 'a\r' a
    finds 'a\z' 'a\r' $'a\r' --crlf
    finds '(?<x.y>a)(b)?' ab 'a[]' -r "\${x.y}[\$9]"
    finds a 'ab abc' 'a a' -e zz -e a -e ab
    finds 'a b' 'a b' a -wF -e a
    finds '(?<=a)b' ab b --engine=auto
}

@test "rg -P joins its patterns, and keeps a CRLF out of them under --crlf" {
    finds '(o)\2' 'x oo' 'x oo' -P -e '(x)'
    finds 'a)(b' ab ab -P
    finds '(?<=a).*' 'ab\r' $'[b]\r' --crlf --engine=auto -r "[\$0]"
    finds 'b\s' 'ab\r' '' --crlf -P
}

@test "rg succeeds when its reader has seen enough" {
    seq 500000 >numbers
    link 1 | head -n 1 >../first
    [ "${PIPESTATUS[0]}" -eq 0 ]
}

@test "rg refuses by name what it cannot do, and what ripgrep refuses" {
    make_files file
    refuses --pcre2 '(?=a)'
    refuses --pcre2 '(a)\1'
    refuses --multiline 'a\nb'
    refuses --multiline -F $'a\nb'
    refuses --text '\x00'
    refuses 'unclosed group' 'a('
    refuses UTF-8 $'a.\xff'
    refuses 'too deeply' "$(printf '(%.0s' {1..5000})"
    refuses 'too deeply' "$(printf '[%.0s' {1..5000})"
    refuses 'too deeply' "a$(printf '*%.0s' {1..5000})"
    refuses property '\p{age=3.0}'
    refuses 'Unicode word' '\b(?-u:\xff)'
    refuses --null-data -U --null-data word
    refuses 'standard input' -f - -
    refuses --generate --generate man
    refuses --colo --colo=never word
    refuses --count --count=1 word
    refuses -A word -A
    refuses --max-filesize --max-filesize=1k word
    refuses 'No files were searched' -g none word
}

@test "rg finds binary data where ripgrep does" {
    { echo first word && seq 20000 && echo near word && printf 'word\0\nlast word\n'; } >file
    note='(found "\0" byte around offset 108919)'
    same "$(link word)" 'file:first word' "file: WARNING: stopped searching binary file after match $note"
    same "$(link word file)" 'first word' 'near word' "binary file matches $note"
    same "$(link --no-mmap word file)" 'first word' "binary file matches $note"
    same "$(link last file)" 'last word'
    same "$(link -B1 --binary last)" "file: binary file matches $note"
    lists file link -l word
    run -1 link -c word
}

@test "rg -z goes by the name, and opens no archive" {
    needs brotli
    echo word | gzip | tee a.gz >unnamed
    echo word | brotli >b.br
    echo word >c && tar czf c.tgz c && rm c
    lists 'a.gz:word b.br:word' link -z --sort=path word
    echo word >d.gz
    run -2 link -z word d.gz
    head -c -2 b.br >e.br
    run -2 link -z word e.br
}

@test "kg --search-zip opens Brotli by its name, and all else by content" {
    needs brotli
    seq 1000 | gzip >a
    seq 1000 | brotli >b.br
    seq 1000 >c.gz
    kg --build-index -q --unpack=all
    lists 'a:999 b.br:999 c.gz:999' kg --search-zip --sort=path 999
    same "$(kg --search-zip --sort=path --stats -x 1000 2>/dev/null)" {a,b.br,c.gz}:1000
    lists 'c.gz:999' kg --search-zip --no-search-zip 999
    lists 'c.gz:999' kg --search-zip --unpack=none 999
    lists 'c.gz:999' kg --search-zip --raw 999
    lists 'c.gz:999' kg --search-zip -g '*.gz' 999
}

@test "rg reads its own configuration, and not kg's" {
    make_files .hidden file
    mkdir -p ~/.config/kgrep
    echo --hidden >~/.config/kgrep/config
    printf '# a comment\n --replace\na b \r\n' >../config
    RIPGREP_CONFIG_PATH=../config lists 'file:a b' link word
    RIPGREP_CONFIG_PATH=../config lists file:word link word --no-config
}

@test "rg takes the host of its links from a program" {
    make_files file
    printf '#!/bin/sh\necho " far "\n' >../host && chmod +x ../host
    [[ $(link --color=always --hyperlink-format=default --hostname-bin=../host -l word) == $'\e]8;;file://far/'* ]]
}

@test "the links say that they are kgrep" {
    [[ $(link --version) == 'kgrep '*'ripgrep 15'* ]]
    [[ $("$build/grep" --version) == 'kgrep '*'GNU grep'* ]]
    run -1 grep -E '.{81}' <(link --help)
}

@test "grep takes basic expressions, and the bytes as they are" {
    printf 'a+\naa\r\n' >text
    seq 1000 | gzip >packed
    lists 'a+' "$build/grep" 'a+' text
    lists 2 "$build/grep" -cE 'a+' text
    lists '' "$build/grep" -e 'a$' -e '^777$' text packed
    run -2 "$build/grep" a missing
    same "$output" 'grep: missing: No such file or directory'
}

@test "the recipe for Vim fills the quickfix list" {
    needs vim
    printf 'none\nword é word\n' >'a file'
    recipe Neovim >../vimrc
    script --quiet --command "vim -N -n -i NONE -u ../vimrc -c 'silent grep! word' -c 'call writefile(map(getqflist(), {_, e -> join([bufname(e.bufnr), e.lnum, e.col], \"|\")}) + systemlist(\"rg -V\")[:0], \"../list\")' -c q" /dev/null >/dev/null
    [[ $(cat ../list) == $'a file|2|1\na file|2|9\nkgrep '* ]]
}

@test "the recipe for Emacs serves xref" {
    needs emacs
    printf 'none\nword é wörd\n' >'a file'
    recipe Emacs >../init.el
    run -0 --separate-stderr emacs -Q --batch -l xref -l ../init.el --eval '(progn
        (dolist (match (xref-matches-in-files "w[oö]\\(rd\\|x\\)" (list (expand-file-name "a file"))))
          (let ((place (xref-item-location match)))
            (princ (format "%d:%d\n" (xref-location-line place) (xref-file-location-column place)))))
        (princ (shell-command-to-string "rg -V")))'
    [[ $output == $'2:0\n2:7\nkgrep '* ]]
}

@test "the recipe for Emacs serves Consult" {
    needs emacs
    needs tmux
    compgen -G '/usr/share/emacs/site-lisp/elpa*/consult-*' >/dev/null || skip 'Consult is not installed'
    printf 'none\nsecond needle, first\nfirst only\n' >file
    recipe Emacs >../init.el
    screen() { tmux -u -f /dev/null -S "$BATS_TEST_TMPDIR/tmux" "$@" 3>&-; }
    screen new-session -d -x 80 -y 24 "emacs -nw -q -l ../init.el -l consult -f fido-mode \
        --eval '(run-at-time 0 nil (function consult-ripgrep) default-directory \"first needle\")'"
    for _ in $(seq 300); do
        screen capture-pane -p >../screen
        ! grep -qF '(file:2:' ../screen || break
        sleep 0.1
    done
    screen kill-server
    cat ../screen
    grep -qF '(file:2:second needle, first)' ../screen
}

@test "rules see a path from the working directory, even if the walk starts above it" {
    mkdir -p above/here
    touch above/name above/here/{name,other}
    echo /name >rules
    cd above/here
    same "$(link --files --sort=path --ignore-file ../../rules "${PWD%/*}")" "$PWD/other" "${PWD%/*}/name"
}
