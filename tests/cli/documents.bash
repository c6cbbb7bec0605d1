# Documents built by hand, with what Word, Excel and others write but pandoc and LibreOffice do not.

# part PATH TEXT...: writes a file of the next package.
part() {
    mkdir -p "parts/$(dirname "$1")"
    printf '%s' "${@:2}" >"parts/$1"
}

pack() {
    (cd parts && zip -qr - .) >"$1"
    rm -r parts
}

# related FILE TYPE:TARGET...: their identifiers are r1, r2 and so on. The namespaces are the strict ones.
related() {
    local list='' count=0 relation
    for relation in "${@:2}"; do
        list+="<Relationship Id='r$((++count))' Target='${relation#*:}' Type='http://purl.oclc.org/ooxml/officeDocument/relationships/${relation%%:*}'/>"
    done
    part "${1%/*}/_rels/${1##*/}.rels" "<Relationships>$list</Relationships>"
}

# office MAIN TEXT...
office() {
    part '[Content_Types].xml' '<Types/>'
    related ./ "officeDocument:/$1"
    part "$@"
}

paragraph() {
    printf '<w:p><w:r><w:t>%s</w:t></w:r></w:p>' "$@"
}

docx() {
    office word/document.xml "<w:document xmlns:w='http://purl.oclc.org/ooxml/wordprocessingml/main'><w:body>" "${@:2}" '</w:body></w:document>'
    pack "$1"
}

sample_docx() {
    local box
    box="<w:txbxContent>$(paragraph boxed)</w:txbxContent>"
    related word/document.xml header:h1.xml header:h2.xml footer:f.xml footnotes:n.xml comments:../word/c.xml
    part word/h1.xml "<w:hdr>$(paragraph Draft)</w:hdr>"
    part word/h2.xml "<w:hdr>$(paragraph Draft 'first page')</w:hdr>"
    part word/f.xml "<w:ftr>$(paragraph foot)</w:ftr>"
    part word/n.xml "<w:footnotes><w:footnote><w:p/></w:footnote><w:footnote>$(paragraph noted)</w:footnote></w:footnotes>"
    part word/c.xml "<w:comments><w:comment>$(paragraph remark)</w:comment></w:comments>"
    docx "$1" '<w:p><w:pPr><w:tabs><w:tab/></w:tabs></w:pPr><w:r><w:t>R&amp;D bud</w:t></w:r><w:proofErr/>' \
        '<w:del><w:r><w:delText>deleted</w:delText><w:tab/></w:r></w:del><w:ins><w:r><w:t>get</w:t></w:r></w:ins>' \
        '<w:moveFrom><w:r><w:t>moved</w:t></w:r></w:moveFrom><w:r><w:instrText>PAGE</w:instrText><w:tab/>' \
        '<w:t>o&#xFB03;ce&#160;soft&#173;ware</w:t><w:br/><w:t>e</w:t><w:noBreakHyphen/><w:t>mail</w:t></w:r></w:p><w:p/>' \
        "<w:p><w:r><w:t>one </w:t><mc:AlternateContent><mc:Choice>$box</mc:Choice><mc:Fallback>$box</mc:Fallback></mc:AlternateContent>" \
        '<mc:AlternateContent><mc:Choice><w16se:symEx/></mc:Choice><mc:Fallback><w:t>😀</w:t></mc:Fallback></mc:AlternateContent>' \
        "<w:t> phrase</w:t></w:r></w:p><w:tbl><w:tr><w:tc>$(paragraph cell)</w:tc></w:tr></w:tbl>"
}

# xlsx FILE SETTINGS ROWS...: its styles are general, a date, a date and time, a time, and a number of days.
xlsx() {
    office xl/workbook.xml "<workbook><workbookPr $2/><sheets><sheet name='Costs &amp; more' sheetId='9' r:id='r2'/><sheet name='Empty' r:id='r1'/></sheets></workbook>"
    related xl/workbook.xml worksheet:a.xml worksheet:b.xml sharedStrings:strings.xml styles:styles.xml
    related xl/b.xml comments:notes.xml
    part xl/strings.xml '<sst><si><t>plain</t></si><si><r><t>ri</t></r><r><t>ch_x000D_&#10;text</t></r><rPh><t>sound</t></rPh></si></sst>'
    part xl/styles.xml '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[Red]dd/mm/yy\ hh:mm"/><numFmt numFmtId="165" formatCode="0 &quot;days&quot;"/></numFmts>' \
        '<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="20"/><xf numFmtId="165"/></cellXfs></styleSheet>'
    part xl/notes.xml '<comments><authors><author>nobody</author></authors><commentList><comment><text><r><t>check</t></r></text></comment></commentList></comments>'
    part xl/a.xml '<worksheet><sheetData/></worksheet>'
    part xl/b.xml '<x:worksheet><x:sheetData>' "${@:3}" '</x:sheetData><headerFooter><oddHeader>&amp;L&amp;"Arial,Bold"&amp;12R&amp;&amp;D&amp;RPage &amp;P</oddHeader></headerFooter></x:worksheet>'
    pack "$1"
}

sample_xlsx() {
    xlsx "$1" '' '<row r="2"><c r="A2" t="s"><v>0</v></c><c r="C2" t="s"><v>1</v></c><c t="inlineStr"><is><t>in</t><t>line</t></is></c><c r="Z2" s="1"/></row>' \
        '<row><c><f>A1*2</f><v>1.1000000000000001</v></c><c t="str"><f>X()</f><v>stored</v></c><c t="b"><v>1</v></c><c t="e"><v>#N/A</v></c></row>' \
        '<row r="5"><c s="1"><v>45360</v></c><c s="2"><v>45360.604166666664</v></c><c s="3"><v>0.5</v></c><c s="4"><v>45360</v></c>' \
        '<c t="d"><v>2024-03-09T00:00:00</v></c><c s="1"><v>59</v></c></row>'
}

sample_pptx() {
    office ppt/presentation.xml '<p:presentation><p:sldIdLst><p:sldId id="300" r:id="r2"/><p:sldId id="256" r:id="r1"/></p:sldIdLst>' \
        '<p14:section><p14:sldId id="256"/></p14:section></p:presentation>'
    related ppt/presentation.xml slide:slides/slide1.xml slide:slides/slide2.xml
    related ppt/slides/slide1.xml slideLayout:../layout.xml notesSlide:../notes.xml
    part ppt/layout.xml '<p:sldLayout><a:p><a:t>Click to edit</a:t></a:p></p:sldLayout>'
    part ppt/notes.xml '<p:notes><a:p><a:t>spoken</a:t></a:p><a:p><a:fld><a:t>2</a:t></a:fld></a:p></p:notes>'
    part ppt/slides/slide1.xml '<p:sld><a:p><a:r><a:t>la</a:t></a:r><a:r><a:t>st</a:t></a:r></a:p></p:sld>'
    part ppt/slides/slide2.xml '<p:sld><a:p><a:r><a:t>first</a:t></a:r></a:p></p:sld>'
    pack "$1"
}

# odf FILE BODY...
odf() {
    part mimetype application/vnd.oasis.opendocument.text
    part content.xml '<office:document-content><office:body>' "${@:2}" '</office:body></office:document-content>'
    pack "$1"
}

sample_odt() {
    part styles.xml '<s><style:master-page><style:header><text:p>Draft</text:p></style:header><draw:frame><text:p>prompt</text:p></draw:frame></style:master-page></s>'
    odf "$1" '<office:text><text:tracked-changes><text:deletion><text:p>deleted</text:p></text:deletion></text:tracked-changes>' \
        $'<text:p>a\n  <text:span>wh</text:span>ole<text:note><text:note-citation>1</text:note-citation><text:note-body><text:p>noted</text:p></text:note-body></text:note>' \
        '<office:annotation><dc:creator>nobody</dc:creator><text:p>remark</text:p></office:annotation><text:s text:c="2"/>' \
        '<draw:frame><svg:desc>alt</svg:desc><draw:text-box><text:p>boxed</text:p></draw:text-box></draw:frame>phrase</text:p></office:text>'
}

sample_ods() {
    odf "$1" '<office:spreadsheet><table:table table:name="One"><table:table-row table:number-rows-repeated="2"><table:table-cell table:number-columns-repeated="1024"/></table:table-row>' \
        '<table:table-row table:number-rows-repeated="2"><table:table-cell/><table:table-cell table:number-columns-repeated="2"><text:p>a</text:p><text:p>b</text:p></table:table-cell>' \
        '<table:table-cell office:date-value="2024-03-09"><text:p>9 March</text:p></table:table-cell><table:table-cell office:value="7"/></table:table-row>' \
        '<table:table-row table:number-rows-repeated="1048572"><table:table-cell table:number-columns-repeated="16384"/></table:table-row></table:table></office:spreadsheet>'
}

sample_epub() {
    local type='media-type="application/xhtml+xml"'
    part META-INF/container.xml '<container><rootfile full-path="book/it.opf"/></container>'
    part book/it.opf "<package><item id='a' href='a%20b.xhtml' $type/><item id='z' href='text/z.xhtml' $type/><item id='n' href='notes.xhtml' $type/>" \
        "<item id='t' href='toc.xhtml' properties='nav' $type/><itemref idref='z'/><itemref idref='a'/></package>"
    part book/text/z.xhtml '<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.1//EN" "xhtml11.dtd"><html><head><title>title</title></head>' \
        $'<body><style>p {}</style><p>caf&eacute;&nbsp;<b>au</b>\n lait</p>loose<pre>a\n b</pre></body></html>'
    part 'book/a b.xhtml' '<html><body><h1>second</h1></body></html>'
    part book/notes.xhtml '<html><body>noted</body></html>'
    part book/toc.xhtml '<html><body>second</body></html>'
    pack "$1"
}

# pdf FILE CONTENT...: a page for each content stream. Code 1 is the ligature fi, and /I an image.
pdf() {
    local LC_ALL=C text=$'%PDF-1.4\n' table='' kids='' number=0 content object objects=()
    for content in "${@:2}"; do
        kids+=" $((${#objects[@]} + 5)) 0 R"
        objects+=("<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Contents $((${#objects[@]} + 6)) 0 R/Resources<</Font<</F 3 0 R>>/XObject<</I 4 0 R>>>>>>"
            "<</Length ${#content}>>stream"$'\n'"$content"$'\nendstream')
    done
    object=null
    [[ $* != *'/I Do'* ]] || object=$'<</Subtype/Image/Width 1/Height 1/BitsPerComponent 8/ColorSpace/DeviceGray/Length 1>>stream\nx\nendstream'
    for object in '<</Type/Catalog/Pages 2 0 R>>' "<</Type/Pages/Count $(($# - 1))/Kids[$kids]>>" \
        '<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding<</Differences[1/fi/afii57664/afii57665/afii57666]>>>>' "$object" "${objects[@]}"; do
        table+=$(printf '%010d 00000 n ' ${#text})$'\n'
        text+="$((++number)) 0 obj $object"$'\nendobj\n'
    done
    printf '%sxref\n0 %d\n0000000000 65535 f \n%strailer<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n' \
        "$text" $((number + 1)) "$table" $((number + 1)) ${#text} >"$1"
}

# set_lines LEADING LINE...: a content stream.
set_lines() {
    printf 'BT /F 10 Tf 50 750 Td %s TL' "$1"
    printf " (%s) '" "${@:2}"
    printf ' ET'
}

sample_pdf() {
    pdf "$1" "$(set_lines 12 'Short heading' 'The \001rst paragraph of R&D <goes> on to the margin in New' \
        'York, where it is split in the middle of a long word: infor-' 'mation, and then again, at the hyphen of one that is well-' 'known.')" \
        "$(set_lines 24 'Lines that are far apart from each other are all the same' 'One paragraph.')"
}
