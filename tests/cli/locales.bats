#!/usr/bin/env bats
# Locales other than C and C.UTF-8, which the tests build for themselves.
# shellcheck disable=SC2154 # `run` sets stderr

load inputs

# build NAME SOURCE ENCODING: only the characters, since a collation takes a second to build.
build() {
    printf 'LC_CTYPE\ncopy "%s"\nEND LC_CTYPE\n' "$2" >source
    localedef --quiet -c -i ./source -f "$3" "./$1" || [ -e "$1/LC_CTYPE" ]
}

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    [ -e /usr/share/i18n/locales/tr_TR ] || return 0
    localedef -i tr_TR -f UTF-8 ./turkish.UTF-8
    build latin1 i18n ISO-8859-1
    build koi8 i18n KOI8-R
    build eucjp i18n EUC-JP
    build sjis i18n SHIFT_JIS
}

# use LOCALE ENCODING LINE...: writes the lines to `text`, for `finds` to search.
use() {
    locale=$1 encoding=$2
    [ -e "$BATS_FILE_TMPDIR/$locale" ] || skip "the package locales is not installed"
    printf '%s\n' "${@:3}" | iconv -f UTF-8 -t "$encoding" >text
}

in_locale() {
    env LOCPATH="$BATS_FILE_TMPDIR" LC_ALL="$locale" "$@"
}

# finds OPTIONS PATTERN LINE...: the output is these lines, and GNU grep agrees.
finds() {
    local pattern
    pattern=$(iconv -f UTF-8 -t "$encoding" <<<"$2")
    in_locale kgrep "$1" -e "$pattern" text >found || [ $? = 1 ]
    same "$(iconv -f "$encoding" -t UTF-8 found)" "${@:3}"
    in_locale grep "$1" -e "$pattern" text | cmp - found
}

@test "-i follows Turkish" {
    use turkish.UTF-8 UTF-8 İZMİR IZMIR KIR kır 'bir kirpi'
    finds -Fi izmir İZMİR
    finds -Fib KIR 14:KIR 18:kır
    finds -Fiow $'BİR\nkir' bir
    finds -Ei '^k(i|e)r|zmir$' İZMİR
    finds -Gio 'k[ı]r' KIR kır
    finds -Eiwo '[bk]İr(pi?)?' bir kirpi
    finds -Gix '\(i\)zm\1r' İZMİR
}

@test "equivalence classes follow the collation" {
    use turkish.UTF-8 UTF-8 café cafe cafa 'un élève' '[=e=]'
    finds -G 'caf[[=e=]]' café cafe
    finds -Eob '[[=e=]]l[^[:space:][=a=]]+' 19:élève
    finds -Ewo 'caf[[=e=]]|l[[=e=]]ve' café cafe
    finds -Gx '[[.c.]]af[^[=e=]]' cafa
    finds -G '\[=e=]' '[=e=]'
    finds -Ex 'ca[a-Z][[=e=]]' café cafe
    run -2 --separate-stderr in_locale kgrep -E '[[.nothing.]]' text
    complains "* in '??.nothing.]]'"
}

@test "CRLF ends a line for an equivalence class too" {
    use turkish.UTF-8 UTF-8 $'café\r' $'cafés\r'
    same "$(in_locale kgrep -Exn 'caf[[=e=]]' text)" $'1:café\r'
}

@test "a byte is a letter in Latin-1" {
    use latin1 ISO-8859-1 ÉTÉ été 'répété' 'a×b'
    finds -Fi été ÉTÉ été répété
    finds -Fwb t
    finds -Fwb a 15:a×b
    finds -Eox '[[:upper:]]+' ÉTÉ
    finds -Eob '\w+p.' 8:répé
    finds -Pi '^ét.$' ÉTÉ été
}

@test "and in KOI8-R" {
    use koi8 KOI8-R 'Привет, МИР' мирный
    finds -Fiow мир МИР
    finds -Eo '\<[[:lower:]]+' мирный
    in_locale kgrep -cP '\xcd' text | cmp - <(echo 1)
}

@test "a match does not start inside a character of EUC-JP" {
    # The bytes of the first line are a4 a2 a4 a4, and the second is a2 a4.
    use eucjp EUC-JP あい □ ＡＢ
    finds -F □ □
    finds -Ex . □
    finds -Fiob ｂ 10:Ｂ
}

@test "nor inside one of Shift JIS, where the second byte may be ASCII" {
    # The first line is 95 5c, and the second is 83 41.
    use sjis SHIFT_JIS 表 ア 'A表'
    printf 'a\\b\n' >>text
    same "$(in_locale kgrep -n "\\" text)" '4:a\b'
    finds -Fc A 1
    finds -Fic a 2
    finds -Gc '^[表]$' 1
    finds -Eob '表$' 0:表 7:表
}

@test "an invalid byte matches only itself" {
    use sjis SHIFT_JIS 表
    printf '\x95\n\x96\n' >>text
    in_locale kgrep -n $'\x95' text | cmp - <(printf '2:\x95\n')
}
