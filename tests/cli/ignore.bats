#!/usr/bin/env bats
# --ignore-files, with git as the judge.
load common
load project
load git

@test "seeded random trees and rules leave what git leaves" {
    new_repository
    mkdir ../rules
    (cd .. && LC_ALL=C awk -v seed="${KGREP_SEED:-1}" -v trees=60 \
        -f "$BATS_TEST_DIRNAME/random_rules.awk") | tr '\n' '\0' >../paths
    xargs -0 dirname -z <../paths | sort -zu | xargs -0 mkdir -p
    xargs -0 touch <../paths
    (cd ../rules && tar -c -- *) | tar -x --no-unquote --transform='s|%|/|g;s|$|/.gitignore|'
    like_git
    # The rules must have been worth comparing.
    [ "$(git ls-files -oi --exclude-standard | wc -l)" -gt 200 ]
    [ "$(git ls-files -o --exclude-standard | wc -l)" -gt 200 ]
    git ls-files -zoi --exclude-standard | sed -zn '0~7p' | git update-index -z --add --stdin
    like_git
}

@test "the rules of parents, the repository and the user rank as in git" {
    new_repository
    make_files {.,sub,sub/deep}/{global,excluded,top,kept,anchored,UPPER}
    mkdir -p .git/info "$HOME/.config/git"
    printf '%s\n' global kept upper >"$HOME/.config/git/ignore"
    printf '%s\n' excluded '!/sub/global' >.git/info/exclude
    printf '%s\n' top '!kept' /sub/anchored '!sub/deep/excluded' >.gitignore
    echo '!top' >sub/deep/.gitignore
    like_git
    git config core.ignoreCase true
    like_git
    cd sub
    like_git
    lists '../sub/deep/.gitignore ../sub/deep/anchored ../sub/deep/excluded ../sub/deep/kept ../sub/deep/top' \
        files ../sub/deep
}

@test "core.excludesFile is found wherever git finds it" {
    new_repository
    make_files one two three four
    for name in one two three four; do echo "$name" >"$HOME/$name list"; done
    printf '[user]\n excludesfile = no\n[Core] # note\n\tExcludesFile = "~/one list" ; note\r\n' >~/.gitconfig
    lists 'four three two' files
    printf '[include]\npath = more\n[includeIf "gitdir:/nowhere/"]\npath = other\n' >>~/.gitconfig
    printf '[core] excludesfile = ~/two \\\nlist\n' >~/more
    printf '[core]\nexcludesfile = ~/three list\n' >~/other
    like_git
    lists 'four one three' files
    printf '[includeIf "gitdir:project/"]\npath = ~/other\n' >>~/.gitconfig
    like_git
    lists 'four one two' files
    GIT_CONFIG_GLOBAL=~/more like_git
    git config core.excludesFile "$HOME/four list"
    lists 'one three two' files
}

@test "a linked work tree and a submodule have their own repository's rules" {
    new_repository main
    mkdir -p main/.git/{info,modules}
    echo excluded >main/.git/info/exclude
    git -C main worktree add -q ../linked
    make_files linked/{excluded,kept}
    lists linked/kept files linked

    git init -q --separate-git-dir=main/.git/modules/module main/module
    echo 'gitdir: ../.git/modules/module' >main/module/.git
    echo own >>main/.git/modules/module/info/exclude
    echo outer >main/.gitignore
    make_files main/module/{excluded,outer,own} main/false/{.git/file,outer,own}
    lists 'main/.gitignore main/false/own main/module/excluded main/module/outer' files main
}

@test ".ignore holds anywhere and outranks git; .gitignore needs a work tree" {
    make_files a b sub/{a,b,c}
    echo a >.ignore
    printf 'b\n!a\n' >sub/.gitignore
    lists 'b sub/b sub/c' files --no-hidden
    new_repository
    lists 'b sub/c' files --no-hidden
    echo '!b' >>.ignore
    lists 'sub/b sub/c' files --no-hidden sub
    lists 'sub/a sub/b sub/c' files --no-hidden --no-ignore-files sub
}

@test "what is named on the command line is searched although it is ignored" {
    make_files build/{out,log} .log
    printf '%s\n' build '*log' >.ignore
    lists 'build/log .log build/out' kgrep --ignore-files --no-hidden -rl word build/log .log build
}

@test "a .gitignore that is a link, a FIFO or a directory has no rules" {
    new_repository
    make_files {link,fifo,directory}/word directory/.gitignore/word rules
    ln -s ../rules link/.gitignore
    mkfifo fifo/.gitignore
    lists 'directory/word fifo/word link/word rules' timeout 20 kgrep --ignore-files --files --no-hidden --sort=path
}

@test "an ignore file that cannot be read is a warning" {
    make_files file
    truncate -s 101M .ignore
    run -0 --separate-stderr kgrep --ignore-files --no-hidden -rl word
    [ "$output" = file ]
    # shellcheck disable=SC2154 # run sets it
    [[ $stderr == 'kgrep: '*'/.ignore: File too large' ]]
}

@test "thousands of rules, and stars that could backtrack for ever, are matched rightly" {
    make_files kept x7.e7 p7_x a7b/c "$(printf 'a%.0s' {1..200})"
    for form in '*.e&' 'p&_*' '**/a&b/*' '*in&in*'; do
        seq 3000 | sed "s|.*|$form|"
    done >.ignore
    printf '*a%.0s' {1..40} >>.ignore
    printf '*[b]\n!**/**/**/**/**/[b]\n' >>.ignore
    run -0 files --no-hidden
    [ "${#lines[@]}" = 2 ]
    [ "${lines[1]}" = kept ]
}
