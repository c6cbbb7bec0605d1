#!/usr/bin/env bats
# --documents.
# shellcheck disable=SC2154 # run sets stderr
load inputs
load documents

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    export HOME=$PWD
    unset "${!XDG_@}"
    [ -n "$(soname EXPAT)" ] || skip 'configured without expat'
    needs zip
}

# reads FILE LINE...: all of a document's text, with the parts and the lines' numbers.
reads() {
    gives 0 --documents -Hn '' "$1"
    same "$stderr${output//"$1"/}" "${@:2}"
}

@test "a Word file is read by paragraphs, and each part once" {
    sample_docx file
    reads file $':1:R&D budget\toffice software e-mail' :2: :3:boxed ':4:one 😀 phrase' :5:cell \
        '!header:1:Draft' '!header:2:first page' '!footer:1:foot' '!notes:1:noted' '!comments:1:remark'
    docx art '<w:p><v:textpath on="t"/><v:textpath string="TOP SECRET"/><w:t>text</w:t></w:p>'
    reads art ':1:TOP SECRET' :2:text
}

@test "an Excel file is read by rows, with their numbers and their stored values" {
    sample_xlsx file
    sheet='!Costs & more'
    reads file "$sheet:1:" "$sheet"$':2:plain\t\trich text\tinline' "$sheet"$':3:1.1\tstored\tTRUE\t#N/A' "$sheet:4:" \
        "$sheet"$':5:2024-03-09\t2024-03-09 14:30:00\t12:00:00\t45360\t2024-03-09\t1900-02-28' "$sheet!header:1:R&D" "$sheet!comments:1:check"
    xlsx mac 'date1904="1"' '<row><c s="1"><v>43898</v></c></row>'
    same "$(kgrep --documents -h 2024 mac)" 2024-03-09
    xlsx small '' '<row><c><v>1E-005</v></c><c><v>-2.5000000000000002E-8</v></c><c><v>1E-020</v></c></row>'
    same "$(kgrep --documents -h 1 small)" $'0.00001\t-0.000000025\t1E-20'
}

@test "slides and chapters come in reading order" {
    sample_pptx talk
    reads talk '!slide 1:1:first' '!slide 2:1:last' '!slide 2:2:spoken'
    sample_epub book
    reads book '!z.xhtml:1:café au lait' '!z.xhtml:2:loose' '!z.xhtml:3:a' '!z.xhtml:4: b' '!a b.xhtml:1:second' '!notes.xhtml:1:noted'
}

@test "OpenDocument's notes leave a paragraph whole, and its repeats are spelt out" {
    sample_odt file
    reads file :1:boxed ':2:a whole  phrase' '!notes:1:noted' '!comments:1:remark' '!header:1:Draft'
    odf talk '<office:presentation><p:date-time-decl>Spring meeting</p:date-time-decl><draw:page/></office:presentation>'
    reads talk '!footer:1:Spring meeting'
    sample_ods calc
    reads calc '!One:1:' '!One:2:' '!One:'{3,4}$':\ta b\ta b\t2024-03-09\t7'
}

@test "a PDF's paragraphs are joined across their lines" {
    needs pdftotext
    sample_pdf file
    reads file '!page 1:1:Short heading' \
        '!page 1:2:The first paragraph of R&D <goes> on to the margin in New York, where it is split in the middle of a long word: information, and then again, at the hyphen of one that is well-known.' \
        '!page 2:1:Lines that are far apart from each other are all the same One paragraph.'
}

@test "a PDF's cells and justified lines are not taken apart" {
    needs pdftotext
    pdf file "$(set_lines 12 'The supplier shall deliver' 'the goods within thirty')
        BT /F 10 Tf 165 738 Td (Payment is due on) Tj 0 -12 Td (receipt of a bill) Tj ET" \
        "BT /F 10 Tf 50 750 Td 20 Tw (Free Software) Tj 0 -12 Td (Foundation Inc) Tj ET" \
        "$(set_lines 24 'a narrow' 'Cell ends')"
    reads file '!page 1:1:The supplier shall deliver the goods within thirty' \
        '!page 1:2:Payment is due on receipt of a bill' \
        '!page 2:1:Free Software Foundation Inc' '!page 3:1:a narrow Cell ends'
}

@test "a PDF's words are whole, whatever their fonts, spacing and direction" {
    needs pdftotext
    pdf file 'BT /F 10 Tf 50 750 Td (half) Tj /F 11 Tf (large word) Tj ET' \
        'BT /F 10 Tf 50 750 Td 2 Tc (SPACED OUT) Tj ET' \
        'BT /F 10 Tf 50 750 Td (twice) Tj 0.3 0 Td (twice) Tj ET' \
        'BT /F 10 Tf 0 1 -1 0 50 50 Tm (on its side) Tj ET' \
        'BT /F 10 Tf 50 750 Td (\002\004 24 \004\003\002) Tj ET'
    reads file '!page 1:1:halflarge word' '!page 2:1:SPACED OUT' '!page 3:1:twice' \
        '!page 4:1:on its side' '!page 5:1:אבג 24 גא'
}

@test "a PDF's text is read however it is turned" {
    needs pdftotext
    turned() { printf 'BT /F 10 Tf %s 300 400 Tm 12 TL (555 123 is the number of this) Tj (line, which wraps and ends on) %s (it.) %s ET' "$1" "'" "'"; }
    pdf file "$(turned '0 1 -1 0')" "$(turned '0 -1 1 0')" "$(turned '-1 0 0 -1')"
    reads file '!page '{1,2,3}':1:555 123 is the number of this line, which wraps and ends on it.'
}

@test "a PDF's spaced-out words are joined within a line, and its shadows and numbers are not" {
    needs pdftotext
    pdf file 'BT /F 10 Tf 50 750 Td (13 ) Tj 1.5 Tc (return value) Tj 0 Tc ( of a word) Tj ET' \
        "$(set_lines 12 '1 2 3 4')" "$(set_lines 0.3 'with a shadow' 'with a shadow')" \
        'BT /F 10 Tf 50 750 Td (\002\004 some long words \004\003\002) Tj ET' \
        'BT /F 10 Tf 50 750 Td (\002\004 30 20% \004\003\002) Tj ET'
    reads file '!page 1:1:13 return value of a word' '!page 2:1:1 2 3 4' '!page 3:1:with a shadow' \
        '!page 4:1:אבג some long words גא' '!page 5:1:אבג 20% 30 גא'
}

@test "a PDF's phrase goes on beside a picture and in the next column, even with a capital" {
    needs pdftotext
    pdf file "$(set_lines 12 'The committee met to discuss the' 'plans that were laid by the United' \
        'States, of which it had heard a long time ago, and far too often since then.')" \
        "$(set_lines 12 a b c d e 'We met in San') BT /F 10 Tf 300 738 Td (Francisco.) Tj ET" \
        "$(set_lines 12 'WARRANTIES ARE DIS-' 'CLAIMED, to make it real-' 'ize that.')"
    gives 0 --documents -o -e 'United States' -e 'San Francisco' -e DISCLAIMED -e realize file
    same "$output" 'file!page '{1:'United States',2:'San Francisco',3:DISCLAIMED,3:realize}
}

@test "a PDF that follows other lines gets a warning, and one that --pre prints is read" {
    needs pdftotext
    printf 'junk\n%%PDF-1.4\n%%\xe2\xe3\n' >late
    gives 1 --documents word late
    complains 'late: a PDF seems to follow other bytes*'
    pdf file "$(set_lines 12 word)"
    gzip file
    same "$(kgrep --documents --pre=cat word file.gz)" 'file.gz!page 1:word'
}

prose() {
    printf '# Chapter %d\n\nThe R&D budget has a **bold** word, *ital*ics, “quotes” \\<and> été in a paragraph that is long enough to wrap more than once on any page of a usual size, as number %d does.\n\nShort one.\n\n' {1..6}{,}
}

@test "what pandoc writes reads as its own plain text" {
    needs pandoc
    prose >text.md
    for format in docx odt epub pptx; do
        pandoc -f commonmark -M title=Title text.md -o "file.$format"
        pandoc -f commonmark text.md -t plain --wrap=none | diff -B - <(kgrep --documents -h '' "file.$format" | grep -vxE 'Title| *')
    done
}

@test "what LibreOffice writes reads as its own exports" {
    needs pandoc soffice pdftotext
    convert() { soffice --headless --convert-to "$@" >/dev/null 2>&1; }
    prose | pandoc -f commonmark -o text.docx
    prose | pandoc -f commonmark -o talk.pptx
    printf 'Name,When,Amount\nR&D é,2024-03-09,1.5\n,,\nlast,,=1+1\n' >costs.csv
    convert txt:Text text.docx
    convert odt text.docx
    convert pdf text.docx
    convert docx --outdir again text.odt
    for file in text.odt again/text.docx text.pdf; do
        sed '1s/^\xef\xbb\xbf//' text.txt | diff - <(kgrep --documents -h '' $file)
    done
    convert odp talk.pptx
    diff <(kgrep --documents '' talk.pptx | cut -d! -f2) <(kgrep --documents '' talk.odp | cut -d! -f2)
    convert xlsx --infilter=CSV:44,34,76 costs.csv
    convert ods costs.xlsx
    convert 'csv:Text - txt - csv (StarCalc):9,,76' --outdir again costs.ods
    for file in costs.xlsx costs.ods; do
        sed 's/\t*$//' again/costs.csv | diff - <(kgrep --documents -h '' $file)
    done
    convert doc text.docx
    gives 1 --documents absent text.doc
    complains 'text.doc: an old .doc*'
}

@test "documents are known by their content: in a walk, in an archive and from a pipe" {
    needs pdftotext
    mkdir tree
    sample_docx tree/a.bin
    sample_pdf tree/b
    tar czf both.tgz tree
    echo 'R&D' >plain && zip -q tree/plain.zip plain
    same "$(kg --documents --unpack=none --sort=path -l 'R&D' tree)" tree/a.bin 'tree/b!page 1'
    same "$(kgrep --documents -l 'R&D' both.tgz tree/plain.zip | sort)" 'both.tgz!tree/a.bin' 'both.tgz!tree/b!page 1' 'tree/plain.zip!plain'
    for file in tree/a.bin tree/b; do
        same "$(dd bs=3 status=none <$file | kgrep --documents -ho 'R&D')" 'R&D'
    done
    same "$(kgrep --documents -rl --include='*.bin' 'R&D' both.tgz tree)" 'both.tgz!tree/a.bin' tree/a.bin
    same "$(kgrep --documents --encoding=UTF-16 -oi --errors=1 'OFFICE softwre' tree/a.bin)" 'office software'
    same "$(kgrep --documents -m1 -o e tree/a.bin | cut -d: -f1 | uniq | xargs)" 'e tree/a.bin!header tree/a.bin!notes tree/a.bin!comments'
}

@test "without the option, one warning names it, and so does kg's hint" {
    mkdir tree
    sample_docx tree/a
    sample_xlsx tree/b
    sample_pdf tree/c
    gives 0 -r -l 'R&amp;D' tree
    same "$output" 'tree/a!word/document.xml'
    complains 'warning: 3 documents were searched as XML or raw bytes*--documents'
    gives 1 -rs absent tree
    [ -z "$stderr" ]
    rm tree/a tree/b
    [[ $(script --quiet --command 'kg absent tree' /dev/null </dev/null) == *'1 document (to search them: --documents)'* ]]
}

@test "a damaged document is an error, and loses only what is damaged" {
    sample_docx whole
    head -c 900 whole >short
    gives 2 --documents 'R&D' short whole
    [[ $output == whole:* && $stderr == 'kgrep: short: '* ]]

    related word/document.xml header:missing.xml footer:f.xml
    part word/f.xml "<w:ftr>$(paragraph 'word after')</w:ftr>"
    docx broken "$(paragraph 'word before')" '<w:p><w:t>word within</w:t></w:wrong>'
    gives 2 --documents -h word broken
    same "$output" 'word before' 'word within' 'word after'
    complains 'broken: damaged document: word/document.xml: mismatched tag'

    xlsx lost '' '<row><c t="s"><v>7</v></c></row>'
    gives 2 --documents absent lost
    complains 'lost: *a string that is missing'
    odf formula '<math/>'
    gives 2 --documents absent formula
}

@test "an encrypted document is an error" {
    part META-INF/manifest.xml '<m><manifest:encryption-data/></m>'
    odf open garbage
    perl -e 'print pack "a512 a64 v a62", "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", pack("v*", unpack "C*", "EncryptedPackage"), 34, ""' >office
    part META-INF/encryption.xml '<e><CipherReference URI="book/text/z.xhtml"/></e>'
    sample_epub book
    for file in open office book; do
        gives 2 --documents absent $file
        complains "$file: encrypted; not searched"
    done
}

@test "no external entity is read, and expansion is bounded" {
    echo secret >secret
    office word/document.xml "<!DOCTYPE d [<!ENTITY outer SYSTEM 'file://$PWD/secret'><!ENTITY inner 'word'>]><d>$(paragraph '&outer;&inner;')</d>"
    pack external
    same "$(kgrep --documents '' external)" word

    entities="<!ENTITY e0 '$(printf %0100d 0)'>"
    for level in {1..9}; do entities+="<!ENTITY e$level '$(printf "&e$((level - 1));%.0s" {1..10})'>"; done
    office word/document.xml "<!DOCTYPE d [$entities]><d>$(paragraph '&e9;')</d>"
    pack entities
    cell='<table:table-cell table:number-columns-repeated="COLUMNS"><text:p>word</text:p></table:table-cell>'
    sheet() { odf "$1" "<office:spreadsheet><table:table><table:table-row table:number-rows-repeated='$2'>${cell/COLUMNS/$3}</table:table-row></table:table></office:spreadsheet>"; }
    sheet rows 99999999999999 1
    sheet columns 1 99999999999999999999
    odf spaces '<office:text><text:p><text:s text:c="4000000000"/></text:p></office:text>'
    for file in entities rows columns spaces; do
        gives 2 --documents --max-expansion=2M -c absent $file
        complains "$file*: expands to more than 2097152 bytes*"
    done
}

@test "a long tag is read, and an endless one is an error" {
    for size in 1M 130M; do
        office word/document.xml "<d>$(paragraph before)<w:p a='"
        { repeated $size x && echo "'/>$(paragraph after)</d>"; } >>parts/word/document.xml
        pack $size
    done
    gives 0 --documents . -E 1M
    same "$output" before after
    gives 2 --documents . -E 130M
    same "$output" before
    complains '130M*: a tag of more than 64 MiB'
}

@test "a sheet's rows are not held" {
    needs_ulimit
    xlsx small '' ROWS
    mkdir parts && (cd parts && bsdtar xf ../small)
    { echo '<w>' && seq 1000000 | sed 's|.*|<row><c t="s"><v>0</v></c><c><v>&000000000000000000000000</v></c></row>|' && echo '</w>'; } >parts/xl/b.xml
    pack large
    same "$(within 30000 kgrep -j1 --documents -hn $'\t999999000' large)" $'999999:plain\t999999000000000000000000000000'
}

@test "a PDF that is damaged is an error, and a page that is only an image gets a warning" {
    needs pdftotext
    pdf blank "$(set_lines 12 word)" ''
    gives 0 --documents word blank
    [ -z "$stderr" ]
    pdf scan "$(set_lines 12 word)" '/I Do'
    gives 0 --documents word scan
    complains 'scan: page 2 has no text*'
    mapfile -t blanks < <(yes '' | head -n 20)
    pdf late "${blanks[@]}" ') nonsense'
    gives 2 --documents word late
    complains 'late: pdftotext: Syntax Error*'
    head -c 200 blank >short
    gives 2 --documents word short blank
    complains 'short: pdftotext failed with status 1: *'
    same "$output" 'blank!page 1:word'
    sed "s|/Root|/Encrypt<</Filter/Standard/V 1/R 2/P -4/O($(printf %032d 0))/U($(printf %032d 0))>>&|" blank >locked
    gives 2 --documents word locked
    complains 'locked: encrypted; not searched'
    run -2 env PATH=/nonexistent "$build/kgrep" --documents word blank
    [[ $output == *poppler-utils ]]
}

@test "pdftotext can neither write nor connect, and its memory is bounded" {
    [[ $(kgrep --version) == *seccomp ]] || skip 'this kernel has no seccomp'
    mkdir bin
    cat >bin/pdftotext <<'END'
#!/usr/bin/perl
use Socket;
my @could = ((open(my $file, '>', 'written') ? 'write' : ()), (mkdir('made') ? 'mkdir' : ()),
    (socket(my $socket, AF_UNIX, SOCK_STREAM, 0) ? 'socket' : ()), (setpgrp(0, getppid) ? 'leave' : ()));
open(my $limits, '<', '/proc/self/limits');
print "<word >could:@could:", (map { /address space +(\d+)/ } <$limits>), "</word>\n</page>\n";
END
    chmod +x bin/pdftotext
    pdf file ''
    same "$(PATH=$PWD/bin:$PATH kgrep --documents -h could file)" could::2147483648
}
