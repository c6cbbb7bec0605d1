#!/usr/bin/env bats
# What git sees, --ignore-files sees: its index, its settings and its environment.
# shellcheck disable=SC2154,SC2030,SC2031 # run sets stderr; each test has its own environment
load common
load project
load git

# Tracks some files that the rules name, among others that it does not.
track_some() {
    make_files {a,b,c}.log build.log/x build/{kept,not,deep/kept,deep/not,other/not} build-2/not built/not
    printf '%s\n' '*.log' '/buil*' '!not' >.gitignore
    git add -f a.log c.log build/{,deep/}kept
}

TRACKED='.gitignore a.log build/deep/kept build/kept c.log'

@test "a tracked file is searched although a rule names it or its directory, in every form of index" {
    new_repository
    track_some
    lists "$TRACKED" files
    git add -fN b.log
    for version in 3 4; do
        git update-index --index-version "$version"
        like_git
    done
    make_files many/{1..3000}.log # too many for one read
    git add -f many
    git update-index --split-index
    git -c splitIndex.maxPercentChange=100 rm -q --cached a.log many/{1,2}??.log many/2???.log
    echo changed >c.log
    git -c splitIndex.maxPercentChange=100 add -f c.log build/not
    like_git
    cd many
    like_git
}

@test "the index of a repository with SHA-256, or that ignores case, is read too" {
    needs git
    git init -q --object-format=sha256
    track_some
    lists "$TRACKED" files
    git config core.ignoreCase true
    mv a.log A.LOG
    lists '.gitignore A.LOG build/deep/kept build/kept c.log' files
}

@test ".ignore and --no-hidden still skip a tracked file, and a submodule has its own index" {
    new_repository
    make_files .hidden.log own.log
    new_repository module.log
    (cd module.log && track_some)
    echo '*.log' >.gitignore
    echo own.log >.ignore
    git add -f .hidden.log own.log module.log 2>/dev/null
    lists "$(echo module.log/{a.log,build/deep/kept,build/kept,c.log})" files --no-hidden
}

@test "the index is read only once a rule has matched, and damage to it is an error" {
    new_repository
    make_files kept a.log
    git add kept
    truncate -s 50 .git/index
    lists 'a.log kept' files
    echo '*.log' >.gitignore
    run -2 --separate-stderr files --no-hidden
    same "$output" kept
    [[ $stderr == "kgrep: "*"/.git/index: git's index is damaged"* ]]
}

# included_if CONDITION LISTED: with rules that are included on that condition, git and kgrep list this.
included_if() {
    printf '[includeIf "%s"]\npath = included\n' "$1" >~/.gitconfig
    like_git
    lists "$2" files
}

prepare_include() {
    make_files a.log b
    echo '*.log' >~/rules
    printf '[core]\nexcludesFile = ~/rules\n' >~/included
}

@test "every condition of includeIf is followed" {
    mkdir ~/store
    ln -s store ~/link
    new_repository ~/link/r
    cd ~/link/r
    prepare_include
    git checkout -qb topic/one
    git remote add origin host.invalid:team/r
    # shellcheck disable=SC2088 # git expands it
    for condition in gitdir:{'~/link/','~/store/',./store/r/,r/.git} gitdir/i:STORE/ onbranch:topic/{,one} \
        'hasconfig:remote.*.url:*:team/**'; do
        included_if "$condition" b
    done
    for condition in gitdir:{STORE/,r} onbranch:topic 'hasconfig:remote.*.url:*:other/**' unknown:; do
        included_if "$condition" 'a.log b'
    done
}

@test "config.worktree counts only with its extension" {
    new_repository
    prepare_include
    cp ~/included .git/config.worktree
    lists 'a.log b' files
    git config extensions.worktreeConfig true
    like_git
    lists b files
}

@test "settings may come from the environment" {
    new_repository
    prepare_include
    GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0=include.path GIT_CONFIG_VALUE_0=~/included lists b files
    cp ~/rules ~/"it's"
    lists b git -c core.excludesFile="$HOME/it's" -c 'alias.f=!kgrep --ignore-files --files' f
}

@test "the environment and core.worktree may put the repository and its index elsewhere" {
    new_repository
    track_some
    GIT_INDEX_FILE=../absent lists .gitignore files
    mv .git ../store
    GIT_DIR=../store lists "$TRACKED" files
    mkdir sub && cd sub && make_files x.log y
    GIT_DIR=../../store GIT_WORK_TREE=.. lists y files
    mv ../../store ../../.git
    git config core.worktree ../project
    like_git
    cd ..
    lists "$TRACKED sub/y" files
}

@test "GIT_CEILING_DIRECTORIES hides a repository above" {
    new_repository
    make_files sub/a.log
    echo '*.log' >.gitignore
    cd sub
    lists '' files
    GIT_CEILING_DIRECTORIES=/absent:${PWD%/*} lists a.log files
}

@test "a .jj or .sl directory marks a work tree, and is not searched" {
    for marker in .jj .sl; do
        make_files "in$marker"/{"$marker/data",out/x,sub/{out,kept}}
        echo out >"in$marker/.gitignore"
        lists "in$marker/.gitignore in$marker/sub/kept" files "in$marker"
        lists "in$marker/sub/kept" files "in$marker/sub"
    done
    make_files plain/{.sl,out}
    echo out >plain/.gitignore
    lists 'plain/.gitignore plain/.sl plain/out' files plain
}
