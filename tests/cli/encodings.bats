#!/usr/bin/env bats
# Encodings, line ends and binary data.
# shellcheck disable=SC2154,SC2016 # `run` sets stderr; ISO 2022 has dollar signs

load inputs

FORMS=(utf8 utf8-bom UTF-16LE-bom UTF-16BE-bom UTF-32LE-bom UTF-32BE-bom UTF-16LE UTF-16BE
    UTF-32LE)

# saved_as FORM < UTF-8
saved_as() {
    local encoding=${1%-bom}
    { [ "$encoding" = "$1" ] || printf '\xef\xbb\xbf'; cat; } | iconv -f UTF-8 -t "$encoding"
}

sample() {
    printf '%s\n' 'café au lait' 'tea' 'żółć 😀 café'
}

@test "the same sample gives the same lines however it is saved" {
    for form in "${FORMS[@]}"; do
        sample | saved_as "$form" >data
        same "$(kgrep -n café data 2>&1)" '1:café au lait' '3:żółć 😀 café'
        same "$(kgrep -cx 'café au lait' < <(cat data) 2>&1)" 1
    done
}

@test "each member has its own encoding" {
    for form in "${FORMS[@]}"; do
        sample | saved_as "$form" >"$form.txt"
    done
    for format in tar zip; do
        same "$(wrap "$format" ./*.txt | gzip | kgrep -hcx 'café au lait' 2>&1 | xargs)" \
            '1 1 1 1 1 1 1 1 1'
    done
}

@test "CRLF ends a line for -x and $, and printed lines keep their CR" {
    for form in utf8 utf8-bom UTF-16LE-bom UTF-16BE; do
        sample | sed 's/$/\r/' | saved_as "$form" >data
        same "$(kgrep -x tea data 2>&1)" $'tea\r'
        same "$(kgrep -cE 'café$' data 2>&1)" 1
    done
}

@test "a pattern file may be saved in any of those ways" {
    sample >data
    for form in "${FORMS[@]}"; do
        for line_end in '' '\r'; do
            printf '%s\n' lait żółć | sed "s/\$/$line_end/" | saved_as "$form" >patterns
            same "$(kgrep -f patterns data 2>&1)" 'café au lait' 'żółć 😀 café'
        done
    done
}

@test "byte offsets count a UTF-8 mark, as grep's do" {
    sample | saved_as utf8-bom >data
    same "$(kgrep -bo tea data)" "$(grep -bo tea data)"
}

@test "--raw leaves marks, UTF-16 and CR alone" {
    sample | saved_as utf8-bom >marked
    sample | saved_as UTF-16LE-bom >wide
    printf 'tea\r\n' >crlf
    gives 1 --raw -x 'café au lait' marked
    gives 1 --raw tea wide
    gives 1 --raw -x tea crlf
}

@test "--encoding reads the rest, in containers too, but a mark outranks it" {
    for pair in ISO-8859-1:café KOI8-R:привет SHIFT_JIS:日本語 IBM037:needle UTF-32BE:żółć CP1255:שלום; do
        printf 'hay\n%s' "${pair#*:}" | iconv -f UTF-8 -t "${pair%:*}" >data
        same "$(kgrep -n --encoding="${pair%:*}" "${pair#*:}" data 2>&1)" "2:${pair#*:}"
        same "$(gzip <data | kgrep -c --encoding="${pair%:*}" "${pair#*:}" 2>&1)" 1
    done
    same "$(sample | saved_as UTF-16BE-bom | kgrep -c --encoding=KOI8-R café 2>&1)" 2
}

@test "an unknown encoding is refused" {
    gives 2 --encoding=klingon x /dev/null
    [[ $stderr == *klingon* ]]
}

@test "invalid sequences hide nothing after them, and are reported once" {
    printf '\xff\xfea\0\0\xd8\n\0\0\xdc\n\0t\0e\0a\0\n\0' >data
    gives 0 -n tea data
    same "$output" 3:tea
    complains 'data: invalid UTF-16LE *'
}

@test "an invalid sequence costs no letter before it and no text after it" {
    for case in 'UTF-7:C++ x\nneedle' 'UTF-7:+AGF needle' 'CP1258:needle\x81' 'GBK:\x81\xffneedle' \
        'SHIFT_JIS:\x85\x94needle' 'SHIFT_JIS:\x81 needle' 'ISO-2022-JP:\e$BF|\x1b(\xff\nneedle'; do
        printf '%b\n' "${case#*:}" >data
        gives 0 -c --encoding="${case%%:*}" needle data
        complains "data: invalid ${case%%:*} *"
    done
    printf '\e$BF|\xffK\\\e(B\n' >data
    gives 0 --encoding=ISO-2022-JP 本 data
}

@test "a name without a byte order takes that of the text" {
    for name in UTF-16:UTF-16 UCS-2:UTF-16 UTF-32:UTF-32 UCS-4:UTF-32; do
        for order in LE BE; do
            echo 日本 | iconv -f UTF-8 -t "${name#*:}$order" >data
            same "$(kgrep --encoding="${name%:*}" 本 data 2>&1)" 日本
        done
    done
}

@test "binary data that starts like a mark is searched as it is" {
    for start in '\xfe\xff\xff\xea' '\xff\xfe\0\0' '\0\0\xfe\xff' '\xff\xfe\1\0\2\0'; do
        { printf '%b' "$start" && repeated 3000 '\0' && printf 'boot\0'; } >data
        same "$(kgrep -c boot data 2>&1)" 1
    done
    printf 'text\0 with a NUL\n' | saved_as UTF-16LE-bom >data
    same "$(kgrep -c NUL data 2>&1)" 1
}

@test "8-bit lines among UTF-16 are searched too, with a warning" {
    for form in UTF-16LE-bom UTF-16BE-bom UTF-16LE UTF-16BE; do
        for case in '3:run 2 FAILED\r' '3:FAILED' '3000:a FAILED'; do
            { seq -f 'run %g ok' "${case%:*}" | saved_as "$form" && printf '%b\n' "${case#*:}" &&
                echo 'run FAILED again' | saved_as "${form%-bom}"; } >log
            gives 0 -c FAILED log
            same "$output" 2
            complains 'log: read as UTF-16?E, but has 8-bit text at byte *--raw*'
        done
    done
    { printf 'run 1 FAILED\r\n' && seq -f 'run %g ok' 2 4 | saved_as UTF-16LE; } >log
    gives 0 -c run log
    same "$output" 4
}

@test "binary data after a guess of UTF-16 is pointed out" {
    { echo title | saved_as UTF-16LE && printf '\0\0id\0\0'; } >data
    gives 1 id data
    complains 'data: read as UTF-16LE, but has binary data at byte 12; --raw*'
}

@test "ideographs, kana and Indic scripts are not taken for 8-bit text" {
    printf '%s\n' 呵呵呵呵呵呵 こんにちはございます 晚上 ═══════ 'ഒരു കാർ്' '“ગુજરાત”' 乡乢乣乤乥书乧 \
        '他在桌子上放了一本书，但是不知道是谁的。' >text
    for form in UTF-16LE-bom UTF-16BE-bom; do
        same "$(saved_as "$form" <text | kgrep '' 2>&1)" "$(cat text)"
    done
}

@test "lines end in CR where the head has no LF and no NUL" {
    printf 'tea\rmilk\r' >patterns
    for form in utf8 utf8-bom UTF-16LE-bom; do
        printf 'tea\rcoffee\rmilk' | saved_as "$form" >data
        same "$(kgrep -nxf patterns data 2>&1)" 1:tea 3:milk
        same "$(gzip <data | kgrep -nxf <(cat patterns) 2>&1)" 1:tea 3:milk
    done
    { seq 20000 | tr '\n' '\r' && printf 'a\r\nb\r'; } >data
    same "$(kgrep -nb b data 2>&1)" 20002:108897:b
    same "$(kgrep --raw -c '' data)" 2
    same "$(kgrep -zc '' data)" 1
    same "$(printf 'a\rb\n' | kgrep -c '')" 1
    same "$(printf 'a\rb\0' | kgrep -ac '')" 1
    { repeated 40959 x && printf '\r\na\rb\r\n'; } >data
    same "$(kgrep -c '' data)" 2
}

@test "a non-ASCII pattern that finds nothing in legacy text names --encoding, once" {
    printf 'caf\xe9\n' | tee a >b
    gives 1 café a b
    complains '*--encoding*'
    gives 1 tea a b
    same "$stderr" ''
    sample >c
    gives 1 thé c
    same "$stderr" ''
}

@test "one-letter records are not UTF-16 under -z" {
    printf '%s\0' a b c d e f g h >data
    same "$(kgrep -zc '' data)" 8
    same "$(kgrep -zc '' < <(cat data))" 8
}

@test "only a NUL makes a file binary" {
    printf 'needle caf\xe9\n' >latin
    same "$(kgrep needle latin 2>&1)" $'needle caf\xe9'
    printf 'needle\nx\0y\n' >data
    gives 0 needle data
    same "$output" ''
    complains 'data: binary file matches'
    same "$(kgrep -c needle data 2>&1)" 1
    same "$(kgrep -l needle data 2>&1)" data
    for option in -a --binary-files=text; do
        same "$(kgrep "$option" needle data 2>&1)" needle
    done
    for option in -I --binary-files=without-match; do
        gives 1 "$option" needle data
        same "$output$stderr" ''
    done
}

@test "--json gives the offset of the first NUL, early or late" {
    for hay in 3 200000; do
        { echo needle && repeated "$hay" x && printf '\0\nneedle\n'; } >data
        same "$(kgrep --json needle data | jq 'select(.type == "end").data.binary_offset')" $((hay + 7))
    done
}

@test "each member is binary or not by itself" {
    printf 'needle\0\n' >binary
    echo needle >text
    tar -cf t binary text
    gives 0 needle t
    same "$output" 't!text:needle'
    complains 't!binary: binary file matches'
}

@test "a late NUL is never silent, whatever the threads, buffer or wrapping" {
    { echo needle 1 && seq 200000 && printf 'needle 2\nx\0y\n' && seq 200000 && echo needle 3; } >text
    gzip -1 <text >packed
    for file in text packed; do
        for tuning in -j1 -j3 --buffer-size=5000; do
            gives 0 "$tuning" needle "$file"
            same "$output" 'needle 1' 'needle 2'
            complains "$file: binary file matches"
            gives 0 "$tuning" -I needle "$file"
            same "$output" 'needle 1' 'needle 2'
            complains "$file: *"
            same "$(kgrep "$tuning" -c needle "$file" 2>&1)" 3
        done
    done
}

@test "a pattern that is not UTF-8 and finds nothing in UTF-8 text is pointed out" {
    printf 'K\xf6ln\n' >pattern
    run -1 kgrep -f pattern <<<'Köln'
    [[ $output == *'the text is UTF-8 and a pattern is not'*--encoding* ]]
    run -1 kgrep -f pattern <<<'Bonn'
    [[ $output != *'the text is UTF-8'* ]]
}

@test "an encoding may be named as iconv -l prints it, but without options" {
    echo needle >text
    for name in ISO-10646/UTF8/ UTF-8// LATIN1//; do
        same "$(kgrep --encoding="$name" needle text 2>&1)" needle
    done
    same "$(iconv -t UTF-16BE text | kgrep --encoding=UTF-16// needle 2>&1)" needle
    for name in LATIN1//IGNORE ISO-10646/UTF8/IGNORE //; do
        gives 2 --encoding="$name" needle text
    done
}

@test "the byte after an invalid pair is kept, also where iconv has stepped over the pair" {
    for text in '\xa2\xe8needle' 'x\xa2\xe8\xa2\xe8needle\xa2\xe8' '\xff\xa2\xe8needle'; do
        printf '%b\n' "$text" >text
        gives 0 -c --encoding=CP949 needle text
        complains 'text: invalid CP949*'
    done
}
