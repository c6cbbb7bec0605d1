/* A pattern cannot match the same letters in another encoding. This tells when that may be why a
 * search found nothing. */
#pragma once

#include "match/query.h"

/* In order of precedence: one byte that is not UTF-8 makes a text TEXT_OTHER. */
enum text_encoding { TEXT_ASCII, TEXT_UTF8, TEXT_OTHER };

static inline enum text_encoding encoding_of_both(enum text_encoding a, enum text_encoding b) {
    return a > b ? a : b;
}

/* For the query's lists of patterns that have these indices. */
enum text_encoding encoding_of_patterns(const struct query *query, struct span lists);

/* Judges by the first characters that are not ASCII. A piece that does not start or end its text
 * may be cut in the middle of a character. */
enum text_encoding encoding_of_piece(struct bytes piece, bool starts_text, bool ends_text);

/* Why such patterns may miss in such a text, and the remedy; or NULL. */
const char *encoding_mismatch(enum text_encoding patterns, enum text_encoding text);
