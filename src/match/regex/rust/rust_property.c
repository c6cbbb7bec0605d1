/* \p and \P. PCRE2 knows the scripts and the binary properties by the same loose names, but the
 * general categories only by their letters. */
#include "match/regex/rust/rust_atom.h"

#include "base/alloc.h"

/* Each is PCRE2's name, and then Unicode's. */
static const char *const categories[] = {
    "C c other",
    "Cc cc control cntrl",
    "Cf cf format",
    "Cn cn unassigned",
    "Co co privateuse",
    "L l letter",
    "L& lc casedletter",
    "Ll ll lowercaseletter",
    "Lm lm modifierletter",
    "Lo lo otherletter",
    "Lt lt titlecaseletter",
    "Lu lu uppercaseletter",
    "M m mark combiningmark",
    "Mc mc spacingmark",
    "Me me enclosingmark",
    "Mn mn nonspacingmark",
    "N n number",
    "Nd nd decimalnumber digit",
    "Nl nl letternumber",
    "No no othernumber",
    "P p punctuation punct",
    "Pc pc connectorpunctuation",
    "Pd pd dashpunctuation",
    "Pe pe closepunctuation",
    "Pf pf finalpunctuation",
    "Pi pi initialpunctuation",
    "Po po otherpunctuation",
    "Ps ps openpunctuation",
    "S s symbol",
    "Sc sc currencysymbol",
    "Sk sk modifiersymbol",
    "Sm sm mathsymbol",
    "So so othersymbol",
    "Z z separator",
    "Zl zl lineseparator",
    "Zp zp paragraphseparator",
    "Zs zs spaceseparator",
    "Any any",
    "^Cn assigned",
};

/* In small letters, without what loose matching ignores. */
static struct bytes loosen(struct bytes name, struct buffer *loose) {
    for (size_t i = 0; i < name.length; i++) {
        if (!strchr(" _-", name.data[i])) {
            buffer_append_byte(loose, ascii_lower(name.data[i]));
        }
    }
    buffer_text(loose);
    const struct bytes all = buffer_bytes(loose);
    return bytes_slice(all, starts_with(all, "is") ? 2 : 0, all.length);
}

static struct bytes category_called(struct bytes name) {
    for (size_t i = 0; i < COUNT_OF(categories); i++) {
        struct bytes names = bytes_of(categories[i]);
        const struct bytes category = take_until(&names, ' ');
        while (names.length > 0) {
            if (bytes_equal(take_until(&names, ' '), name)) {
                return category;
            }
        }
    }
    return (struct bytes){0};
}

/* Makes the spelling \p{<prefix><name>}, and returns whether PCRE2 takes it. */
static bool try_name(const char *prefix, struct bytes name, struct buffer *spelling) {
    if (name.length == 0) {
        return false;
    }
    spelling->length = 0;
    buffer_printf(spelling, "\\p{%s%.*s}", prefix, (int)name.length, (const char *)name.data);
    int error;
    size_t offset;
    pcre2_code *code =
        pcre2_compile(spelling->data, spelling->length, PCRE2_UTF, &error, &offset, NULL);
    const bool is_known = code != NULL;
    pcre2_code_free(code);
    return is_known;
}

/* PCRE2 does not fold the case of properties. */
static struct bytes without_case(struct bytes name) {
    return bytes_are(name, "Lu") || bytes_are(name, "Ll") || bytes_are(name, "Lt") ? bytes_of("L&")
           : starts_with(name, "upper") || starts_with(name, "lower") ? bytes_of("cased")
                                                                      : name;
}

static bool spell_property(struct bytes key, struct bytes value, bool is_caseless,
                           struct buffer *spelling) {
    if (bytes_are(key, "scx") || bytes_are(key, "scriptextensions")) {
        return try_name("scx:", value, spelling);
    }
    if (bytes_are(key, "sc") || bytes_are(key, "script")) {
        return try_name("sc:", value, spelling);
    }
    const struct bytes category = category_called(value);
    const bool is_bare = key.length == 0;
    return ((is_bare || bytes_are(key, "gc") || bytes_are(key, "generalcategory")) &&
            try_name("", is_caseless ? without_case(category) : category, spelling)) ||
           (is_bare && (try_name("sc:", value, spelling) ||
                        try_name("", is_caseless ? without_case(value) : value, spelling)));
}

void rust_read_property(struct rust_parser *parser, bool negated, struct buffer *spelling) {
    struct reader *reader = &parser->reader;
    const size_t start = reader->at;
    const bool is_braced = reader_take(reader, "{");
    struct span key = {0, 0};
    struct span value = {reader->at, reader->at};
    while (!reader_done(reader) && (is_braced ? !reader_sees(reader, "}") : reader->at == start)) {
        const bool differs = reader_take(reader, "!=");
        if (differs || reader_take_any(reader, "=:")) {
            negated ^= differs;
            key = value;
            value.start = reader->at;
        } else {
            reader->at++;
        }
        value.end = reader->at;
    }
    struct buffer loose[2] = {{0}};
    struct buffer set = {0};
    if (!(parser->flags & FLAG_UNICODE)) {
        reader_fail(reader, start, "a Unicode property without the flag u");
    } else if ((is_braced && !reader_take(reader, "}")) ||
               !spell_property(
                   loosen(bytes_slice(reader->pattern, key.start, key.end), &loose[0]),
                   loosen(bytes_slice(reader->pattern, value.start, value.end), &loose[1]),
                   parser->flags & FLAG_CASELESS, &set)) {
        reader_fail(reader, start,
                    "not a general category, a script or a binary property of Unicode");
    }
    rust_spell_set(spelling, buffer_text(&set), negated);
    buffer_free(&set);
    buffer_free(&loose[0]);
    buffer_free(&loose[1]);
}
