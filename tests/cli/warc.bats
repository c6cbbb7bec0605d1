#!/usr/bin/env bats
# Web archives, and the HTTP messages in them.
# shellcheck disable=SC2154 # `run` sets stderr

load inputs

# record TYPE ADDRESS [CONTENT-TYPE] < BLOCK
record() {
    cat >block
    printf 'WARC/1.1\r\nWARC-Type: %s\r\nWARC-Target-URI: %s\r\n' "$1" "$2"
    printf 'Content-Type: %s\r\ncontent-length: %d\r\n\r\n' "${3-text/plain}" "$(wc -c <block)"
    cat block && printf '\r\n\r\n'
}

# response ADDRESS FIELDS < BODY
response() {
    { printf 'HTTP/1.1 200 needle\r\n%b\r\n' "$2" && cat; } | record response "$1" application/http
}

# chunks [FORMAT [END]] < BODY: in chunks of four bytes, each after a line of this format.
chunks() {
    perl -0777 -e '($format, $end) = @ARGV; printf "$format$end%s$end", length, $_ for <STDIN> =~ /.{1,4}/gs;
        print "0$end"' "${1-%x}" "${2-$'\r\n'}"
}

bare_deflate() {
    gzip -n | tail -c +11 | head -c -8
}

zlib() {
    perl -0777 -pe '($a, $b) = (1, 0); $a = ($a + $_) % 65521, $b = ($b + $a) % 65521 for unpack "C*";
        open F, ">sum"; print F pack "nn", $b, $a; close F' | bare_deflate | cat <(printf '\x78\x9c') - sum
}

# finds_alike STATUS LINE...: in the file w, and through a pipe.
finds_alike() {
    run "-$1" --separate-stderr bash -c 'cat w | kgrep --label=w -Hax needle'
    same "$output" "${@:2}"
    gives "$1" -Hax needle w
    same "$output" "${@:2}"
}

@test "every kind of WARC record is a member, named by its address" {
    for type in request response metadata conversion resource; do
        echo needle | record "$type" "<http://site.invalid/$type/>" | gzip
    done >w
    same "$(kgrep -l needle w 2>&1)" 'w!http://site.invalid/'{request,response,metadata,conversion,resource}/
}

@test "an HTTP body in a WARC record is joined and decompressed" {
    echo needle | gzip >body
    {
        echo needle | response plain ''
        response packed 'Content-Encoding: gzip\r\n' <body
        printf '3\r\nnee\r\n4;x=y\r\ndle\n\r\n0\r\n\r\n' | response chunks 'Transfer-Encoding: chunked\r\n'
        echo needle | response joined 'Transfer-Encoding: chunked\r\n'
        { printf '%x\r\n' "$(wc -c <body)" && cat body && printf '\r\n0\r\n\r\n'; } |
            response both 'Content-Encoding: gzip\r\nTransfer-Encoding: chunked\r\n'
        echo noise | response brotli 'Content-Encoding: br\r\n'
    } >w
    gives 0 -x needle w
    same "$output" 'w!'{plain,packed,chunks,joined,both}:needle
    complains 'w!brotli: warc: *cannot open*'
    same "$(kgrep '200 needle' w 2>/dev/null | wc -l)" 6
}

@test "any legal chunk line is understood, and a trailer is searched" {
    chunked='Transfer-Encoding: chunked\r\n'
    {
        echo needle | chunks %x $'\n' | response lf "$chunked"
        echo needle | chunks '%040X' | response zeros "$chunked"
        echo needle | chunks "%x ; name=\"$(repeated 500 x)\"" | response extension "$chunked"
        echo needle | chunks $'%x\t' | response blank 'transfer-encoding:\r\n  identity ,Chunked;x=y\r\n'
        { echo hay | gzip | chunks && printf 'needle\r\n\r\n'; } | response trailer "$chunked"
    } >w
    finds_alike 0 'w!'{lf,zeros,extension,blank}:needle $'w!trailer:needle\r'
    same "$stderr" ''
}

@test "a body may have several codings, and follow interim responses" {
    seq 50 | cat - <(echo needle) >text
    {
        gzip <text | chunks | response one 'Transfer-Encoding: gzip, chunked\r\n'
        gzip <text | gzip | chunks | response two 'Content-Encoding: gzip\r\nTransfer-Encoding: gzip\r\nTransfer-Encoding: chunked\r\n'
        zlib <text | response zlib 'Content-Encoding: deflate\r\n'
        bare_deflate <text | gzip | response inner 'Content-Encoding: deflate, gzip\r\n'
        gzip <text | bare_deflate | chunks | response outer 'Content-Encoding: gzip\r\nTransfer-Encoding: deflate,chunked\r\n'
        response undone 'Content-Encoding: deflate\r\n' <text
        { echo hay | gzip && echo needle; } | response after 'Content-Encoding: gzip\r\n'
        { seq 9 | bare_deflate && echo needle; } | response later 'Content-Encoding: deflate\r\n'
        iconv -t UTF-16 text | response wide ''
        { printf 'HTTP/1.1 %b\r\n\r\n' 100 '103 Early\r\nLink: </a>' '200\r\nContent-Encoding: gzip' && gzip <text; } |
            record response interim
    } >w
    finds_alike 0 'w!'{one,two,zlib,inner,outer,undone,after,later,wide,interim}:needle
    same "$stderr" ''
    gzip <text | response x 'Content-Encoding: br, gzip\r\n' >w
    gives 0 -c needle w
    complains 'w!x: warc: *cannot open*'
}

@test "bytes that are not the chunks that they should be are searched as they are" {
    chunked='Transfer-Encoding: chunked\r\n'
    printf '2024\nneedle\n' | response x "$chunked" >w
    gives 0 -x -e 2024 -e needle w
    same "$output" 'w!x:'{2024,needle}
    complains 'w!x: http: *searched as it is'
    printf '4\r\nhay\n\r\nzz\nneedle\n' | response x "$chunked" >w
    finds_alike 2 'w!x:needle'
    complains 'w!x: http: damaged chunk*'
    printf '3\r\nnee\r\n9\r\ndle\n' | response x "$chunked" >w
    finds_alike 0 'w!x:needle'
    complains 'w!x: http: the end mark is missing*'
    printf '\xff\xff\1\nneedle\n' | response x 'Content-Encoding: deflate\r\n' >w
    finds_alike 2 'w!x:needle'
    complains 'w!x: deflate: corrupt data*'
}

@test "damage between records is an error, and loses neither its bytes nor the later records" {
    echo needle | gzip | response last '' >last.warc
    printf 'hay\nneedle\n' | record resource first >first.warc
    { sed 's/length: 11/length: 4/' first.warc && cat last.warc; } >w
    finds_alike 2 w:needle 'w!last:needle'
    complains 'w: warc: a record does not end where its header says'
    { sed 's/length: 11/length: 18/' first.warc && cat first.warc last.warc; } >w
    finds_alike 2 'w!first:needle' w:needle 'w!last:needle'
    { cat first.warc && echo needle && cat last.warc; } >w
    finds_alike 2 'w!first:needle' w:needle 'w!last:needle'
    complains 'w: warc: other data between records'
    { sed 's/length: 11/length: ?/' first.warc && cat last.warc; } >w
    finds_alike 2 w:needle 'w!last:needle'
    complains 'w: warc: damaged header'
    { cat first.warc && head -c 3 last.warc; } >w
    finds_alike 2 'w!first:needle'
    { cat first.warc && repeated 100 '\0' && cat last.warc && echo needle; } >w
    finds_alike 0 'w!first:needle' 'w!last:needle' w:needle
}
