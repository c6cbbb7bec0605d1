#include "search/lines/advice/encoding_hint.h"

#include "base/utf8.h"

enum { LOOKED_AT = 1024 };

enum text_encoding encoding_of_patterns(const struct query *query, struct span lists) {
    enum text_encoding encoding = TEXT_ASCII;
    for (size_t i = lists.start; i < lists.end; i++) {
        const struct alternatives list = pattern_list_at(query, i);
        for (size_t j = 0; j < list.count; j++) {
            encoding = encoding_of_both(encoding, encoding_of_piece(list.patterns[j], true, true));
        }
    }
    return encoding;
}

enum text_encoding encoding_of_piece(struct bytes piece, bool starts_text, bool ends_text) {
    size_t start = 0;
    while (!starts_text && start < min_size(piece.length, UTF8_MAX_LENGTH - 1) &&
           utf8_is_continuation(piece.data[start])) {
        start++;
    }
    start += ascii_prefix(bytes_slice(piece, start, piece.length));
    if (start == piece.length) {
        return TEXT_ASCII;
    }
    const size_t end = min_size(start + LOOKED_AT, piece.length);
    const size_t flaw = start + utf8_valid_prefix(bytes_slice(piece, start, end));
    const bool may_be_cut = piece.data[end - 1] >= 0x80 && !(ends_text && end == piece.length);
    return end - flaw >= (may_be_cut ? UTF8_MAX_LENGTH : 1) ? TEXT_OTHER
           : flaw > start                                   ? TEXT_UTF8
                                                            : TEXT_ASCII;
}

const char *encoding_mismatch(enum text_encoding patterns, enum text_encoding text) {
    if (patterns == TEXT_UTF8 && text == TEXT_OTHER) {
        return "the text is not UTF-8; name its encoding with --encoding";
    }
    if (patterns == TEXT_OTHER && text == TEXT_UTF8) {
        return "the text is UTF-8 and a pattern is not; convert the pattern with "
               "iconv (--encoding is for the text)";
    }
    return NULL;
}
