#!/usr/bin/env bats
# --diff, against git apply, patch and perl -pi.
# shellcheck disable=SC2016 # a dollar is for kgrep or perl

load common
load inputs

# random_tree DIRECTORY SEED: files with awkward names, line ends and bytes.
random_tree() {
    mkdir -p "$1/sub/deep"
    perl -e 'srand shift; chdir shift;
        my @words = ("old_a", "old_bc", "x", " ", "\xff", "\xc3\xa9", "-- ", "\\", ("\n") x 7);
        for my $name ("plain", "a b", "tab\there", "quo\"te", "back\\slash", "caf\xc3\xa9 ", "new\nline",
                      "sub/one", "sub/deep/two") {
            my $text = join "", "x", map { $words[rand @words] } 0 .. rand 150;
            $text =~ s/\n/\r\n/g if rand() < 0.3;
            open my $file, ">", $name or die;
            print $file rand() < 0.3 ? "\xef\xbb\xbf" : "", $text;
        }' "$2" "$1"
}

# applies_like_perl SUBSTITUTION OPTION...: in a subdirectory of a repository, named as one of its own.
applies_like_perl() {
    for seed in 1 2 3 4 5 6; do
        rm -rf expected repo
        git init -q repo
        random_tree expected "$seed"
        find expected -type f -exec perl -0777 -pi -e "$1" {} +
        for apply in 'git apply --whitespace=nowarn' 'patch -p1 -s -F0'; do
            rm -rf repo/sub
            random_tree repo/sub "$seed"
            # From 2.8 on, patch refuses a name with a newline.
            [[ $apply == git* ]] || rm {expected,repo/sub}/$'new\nline'
            (cd repo/sub && kg --no-ignore-case --diff "${@:2}" . >../patch && $apply <../patch)
            diff -r expected repo/sub
        done
    done
}

@test "a patch changes what perl -pi does, and nothing else" {
    needs git patch
    applies_like_perl 's/old_([a-z])/new_$1/g' 'old_([a-z])' --replace='new_$1'
    applies_like_perl 's/old_(?:a|(bc))/old_$1\n/g' 'old_(?:a|(bc))' --replace=$'old_$1\n' -C1
}

@test "so does one that joins, removes or keeps lines" {
    needs git patch
    applies_like_perl 's/[ac]\r?\n//g' --multiline '[ac]\n' --replace= --buffer-size=16
    applies_like_perl 's/(x\s+)(?:old_a)?/$1/g' --multiline '(x[ \r\n]+)(?:old_a)?' --replace='$1'
}

@test "a patch is a unified diff with three lines of context" {
    seq 20 >text
    same "$(kgrep -x 10 --replace=ten --diff ./text)" '--- a/text' '+++ b/text' '@@ -7,7 +7,7 @@' \
        ' 7' ' 8' ' 9' -10 +ten ' 11' ' 12' ' 13'
    same "$(kgrep -x 10 --replace=10 --diff text)" ''
    [[ $(kgrep -x 10 --replace=ten --diff --color=always text) == *$'\e[31m-10\e[m\n\e[32m+ten\e[m'* ]]
}

@test "a file that a patch cannot change is left out, with a message and status 2" {
    mkdir tree && cd tree
    echo old | tee plain ../outside | gzip >packed.gz
    printf 'old\n\0' >binary
    { echo old && seq 30000 && printf '\0'; } >late
    printf '\xff\xfeo\0l\0d\0\n\0' >utf16
    printf 'old\rold\r' >classic
    ln -s plain link
    mkdir .git && cp plain .git/config
    for case in packed.gz:compressed binary:binary late:binary utf16:converted classic:converted \
        link:twice .git/config:git ../outside:outside -:'not a file'; do
        run -2 --separate-stderr kgrep old --replace=new --diff plain "${case%:*}" <../outside
        same "$output" '--- a/plain' '+++ b/plain' '@@ -1,1 +1,1 @@' -old +new
        # shellcheck disable=SC2154
        [[ $stderr == *': left out of the patch: '*"${case#*:}"* ]]
    done
    same "$(kgrep old --replace=new --diff link | head -n1)" '--- a/plain'
}

@test "options that make no sense with it are refused by name" {
    run -2 kgrep --diff a /dev/null
    [[ $output == *'--diff needs --replace' ]]
    for other in -c -o -v --json --passthru --vimgrep -z; do
        run -2 kgrep --diff --replace=b "$other" a /dev/null
        [[ $output == *'--diff cannot be used with '*"$other"* ]]
    done
}
