#!/usr/bin/env bats
# kg: its defaults, its file of options, its ways on a terminal, and the recipes for editors.
# shellcheck disable=SC2154 # run sets stderr
load common
load project

top=$BATS_TEST_DIRNAME/../..

make_project() {
    make_files seen ignored .hidden
    echo ignored >.ignore
    printf 'word\0' >binary
    seq 100 | sed s/^/word/ | gzip >packed.gz
}

configure() {
    mkdir -p ~/.config/kgrep
    printf '%s\n' "$@" >~/.config/kgrep/config
}

on_terminal() {
    NO_COLOR=1 script --quiet --command "$1" /dev/null | tr -d '\r'
}

# Prints what a command leaves on a screen of 40 columns.
on_screen() {
    tmux -u -f /dev/null -S "$BATS_TEST_TMPDIR/tmux" new-session -d -x 40 -y 20 \
        "$1; tmux wait-for -S ended; read -r _" \; wait-for ended 3>&-
    # tmux may hear of the end before it has read the last of the output.
    for _ in $(seq 100); do
        tmux -u -S "$BATS_TEST_TMPDIR/tmux" capture-pane -p >../screen
        ! grep -qx end ../screen || break
        sleep 0.1
    done
    tmux -S "$BATS_TEST_TMPDIR/tmux" kill-server
    sed '/^end$/,$d' ../screen
}

@test "kg skips what is ignored, hidden, binary or packed, until told otherwise" {
    make_project
    lists 'seen:word' kg word
    lists 'ignored seen' kg -l --sort=path -u word
    lists 'ignored seen' kg -l --sort=path --no-ignore word
    lists '.hidden ignored seen' kg -l --sort=path -uu word
    lists '.hidden binary ignored seen' kg -l --sort=path -uuu word
    lists 'binary seen' kg -l --sort=path -a word
    lists 'packed.gz seen' kg -l --sort=path --unpack=all word
    lists 'word77' kg word77 packed.gz
    lists '.hidden binary ignored packed.gz seen' kgrep -rl --sort=path --no-ignore word
}

@test "kg reports a match in a binary file that is named or piped in" {
    printf 'x\0\npear\n' >early
    { seq 30000 && cat early; } >late
    gzip -k early
    for command in 'kg pear '{early,late,early.gz} 'kg pear <early' 'cat late | kg pear'; do
        run -0 bash -c "$command"
        [[ $output == 'kg: '*': binary file matches' ]]
    done
    lists 1 kg -c pear early
    lists early kg -l -g '!late' pear early .
    lists '' kg -I pear early
}

@test "kg passes over its own output in a directory, but refuses it by name" {
    make_files word
    for options in -n -l -c; do
        kg "$options" word >found 2>../messages
        [ ! -s ../messages ]
        same "$(cut -d: -f1 found)" word
    done
    run -2 bash -c 'kg word word found >found'
    run -2 bash -c 'kgrep -r word >found'
}

@test "kg takes Perl syntax with Unicode and smart case, until told otherwise" {
    printf '%s\n' Été a.c abc 'a+' >text
    lists 'Été abc' kg '^\w{3}$' text
    lists 'Été' kg été text
    lists '' kg ABC text
    lists 'abc' kg -i ABC text
    lists 'a.c' kg -F a.c text
    lists 'a+' kg -G 'a+' text
    lists 'abc' kg -F -E 'b|x' text
    lists '3:abc' kg -N -n b text
    lists 'abc' kg -n -N b text
}

@test "kg searches standard input only if it is a pipe or a file" {
    make_files file
    [ "$(echo words | kg word)" = words ]
    [ "$(kg word <file)" = word ]
    [ "$(kg word </dev/null)" = file:word ]
    [ "$(echo word | kg -f -)" = file:word ]
    [ "$(echo words | kg --files)" = file ]
}

@test "kg's counts leave out the files without a match" {
    make_files file
    echo none >none
    lists 'file:1' kg -c '[wd]'
    lists 'file:2' kg --count-matches '[wd]'
    lists 'none' kg -L word
}

@test "kg reads its file of options, and the command line overrules it" {
    make_files .hidden a.x
    configure $'\xef\xbb\xbf# a comment' '' $'  --hidden \r' -F '--sort path' --type-add=x:*.x '-g !a b'
    lists '.hidden a.x' kg -l word
    lists '' kg -l w.rd
    lists 'a.x' kg -lE -tx w.rd
    lists 'a.x' kg -l w.rd --no-config
    lists '.hidden a.x' kg -l -e --no-config -e word
    XDG_CONFIG_HOME=$PWD lists 'a.x' kg -l word
    lists 'a.x' kgrep -rlE --no-hidden w.rd
}

@test "a bad line in the file of options is reported with its number" {
    make_files file
    for line in --bogus word -- --max-depth --max-depth=x '--hidden yes' -tnone '-g['; do
        configure '# first' -n "$line" -H
        run -2 --separate-stderr kg word
        echo "$line: $stderr"
        [[ $stderr == "kg: $HOME/.config/kgrep/config:3: "* ]]
    done
    lists file:word kg --no-config word
    lists word kgrep word file
}

@test "when kg finds nothing it hints at what it skipped, on a terminal only" {
    make_project
    [ "$(on_terminal 'kg absent')" = 'kg: no match; paths skipped: 1 ignored (to search them: -u or --no-ignore), 2 hidden (--hidden), 1 binary (-a), 1 packed (--unpack=all)' ]
    [ -z "$(on_terminal 'kg --no-messages absent; kg -uua --unpack=all absent; kg absent seen')" ]
    [ "$(on_terminal 'kg -l word')" = seen ]
    [[ $(on_terminal "kg --files -g '!{seen,binary,*.gz}'") == *' 1 ignored '* ]]
    lists '' kg absent
}

@test "on a terminal kg prints headings, numbers and excerpts, and escapes control characters" {
    needs tmux
    printf 'a\tword \033[2J\r\n' >$'bell\a'
    printf '%099d word %099d\n' 0 0 >long
    on_screen 'kg --sort=path word; kg -N --no-heading -H --max-columns=6 word long; echo end' >../seen
    diff - ../seen <<'END'
bell\x07
1:a     word \x1b[2J

long
1:…0000000000000 word 0000000000000…
long:… word …
END
}

@test "on a terminal only a line that would fill three rows is cut, by its true width" {
    needs tmux
    printf '\t%099d word\n' 0 >fits
    printf '\t\t%0100d word\n' 0 >indented
    printf '%s word\n' "$(printf '語%.0s' {1..60})" >wide
    on_screen 'kg -N word fits; kg -N word indented; kg -N word wide; echo end' >../seen
    diff - ../seen <<'END'
        00000000000000000000000000000000
0000000000000000000000000000000000000000
000000000000000000000000000 word
…000000000000000000000000000 word
…語語語語語語語語語語語語語 word
END
}

@test "each likely slip of a ripgrep user gets a hint, on a terminal only" {
    make_files file
    while read -r remedy arguments; do
        [[ $(on_terminal "kg $arguments") == *"; "*"$remedy"* ]]
        # shellcheck disable=SC2086 # it is several words
        [[ $(kg $arguments 2>&1) != *"$remedy"* ]]
    done <<'END'
--replace -r x word
--type-not -T rust word
--encoding -E utf-8 word
--color=never --color never word
--case-sensitive -s word
--search-zip -nz word
--follow -L word
--follow --files -L
--null -0 word
--binary-files --binary word
.ignore --ignore-file file word
.ignore --ignore-file=file word
--type-not -Trust word
--max-depth -d 1 word
--max-columns -M 80 word
END
    same "$(on_terminal 'kg -E -T -10 --color=never -l word; kg -le -r')" file
}

@test "kg -h alone prints a help that fits one screen, and names only real options" {
    kg -h >../help
    [ "$(wc -l <../help)" -le 23 ]
    run -1 grep -E '.{81}' ../help
    grep -oE -- '--[a-z-]+' ../help | while read -r name; do kg --help | grep -qF -- "$name"; done
    make_files file
    lists word kg -h word
}

@test "kg has ripgrep's long options for choosing files" {
    make_files a.C sub/b.c sub/c.log sub/d.tmp
    echo '*.log' >.gitignore
    echo '*.TMP' >.ignore
    ln -s sub link
    list() { kg --files --sort=path "$@"; }
    lists 'a.C link/b.c sub/b.c' list --follow --iglob '*.[C]'
    lists 'a.C sub/b.c' list --follow --no-follow -g '*.c' --glob-case-insensitive
    lists 'sub/d.tmp sub/c.log sub/b.c a.C' list --sortr=path
    lists 'sub/b.c' list --no-require-git --ignore-file-case-insensitive sub
    lists 'sub/b.c sub/d.tmp' list --no-require-git --ignore-file-case-insensitive --no-ignore-dot sub
    lists 'a.C' list --type-clear c --type-add 'c:*.C' -tc
    mkdir -p .git/info ~/.config/git
    echo b.c >.git/info/exclude
    echo d.tmp >~/.config/git/ignore
    lists 'a.C' list
    lists 'sub/b.c' list --no-ignore-exclude sub
    lists 'sub/d.tmp' list --no-ignore-global sub
    lists 'sub/b.c sub/c.log' list --no-ignore-parent sub
    lists 'sub/b.c sub/c.log sub/d.tmp' list --no-ignore-vcs sub
}

@test "kg has ripgrep's long options for matching and printing" {
    mkdir d
    printf '  Word\nword é\nother\nword\n' >d/f
    lists 'word é word' kg --case-sensitive word d/f
    lists 'Word word é' kg --trim --stop-on-nonmatch word d/f
    lists 'é' kg --no-unicode -o '[^\w ]' d/f
    lists 'd/f:0' kg -c --include-zero absent
    lists 'd+f=3=other d+f~4~word' kg -nA1 --path-separator=+ --field-match-separator== --field-context-separator='\x7e' other
    same "$(GREP_COLORS=fn=:se=:ne kg --color=always --colors=match:none --colors=match:fg:blue --hyperlink-format='x:{path}#{column}@{line}' -N ther)" \
        $'\e]8;;x:'"$PWD"$'/d/f#2@1\e\\d/f\e]8;;\e\\:o\e[34mther\e[m'
    run -2 kg --hyperlink-format='{path}' word
    run -2 kg --colors=match:fg:pink word
}

@test "the new options take no released abbreviation" {
    make_files file
    lists file:word kg --ignore WORD
    lists file:word kg --no-ignore-f --no-c --so=path --col=never --ignore-file --gl=file --uni word
}

@test "--files-from searches the paths of a list, with newlines or NULs" {
    make_files 'a b' $'new\nline' - dir/c other
    printf '\xef\xbb\xbfa b\r\n\ndir\n-' >../list
    lists 'other a b dir/c ./-' kg -l word other --files-from=../list
    same "$(printf 'new\nline\0' | kgrep word --files-from=-)" new line:word
    run -1 --separate-stderr kg word --files-from=/dev/null <other
    [ -z "$output$stderr" ]
    run -2 kg word --files-from=missing
    run -2 --separate-stderr kg word --files-from=<(printf 'missing\nother\n')
    same "$output" other:word
}

@test "on a terminal a line of countless matches does not fill the screen" {
    printf '%099d<%d>' {1..50}{,} >line
    [[ $(on_terminal 'kg -N "<" line') == '…'*'<20>'*'… [30 more matches]' ]]
}

@test "kg's manual names only options that it has, and all that kgrep lacks" {
    names() { grep -oE -- '--[a-z][a-z-]+' | sort -u; }
    sed '/^\.SH "DIFFERENCES/,$d; s/\\-/-/g' "$top/man/kg.1" | names >documented
    kg --help | names >known
    [ -z "$(comm -23 documented known)" ]
    [ -z "$(kgrep --help | names | comm -13 - known | comm -23 - documented)" ]
    run -1 grep -E '.{81}' <(kg --help)
}
