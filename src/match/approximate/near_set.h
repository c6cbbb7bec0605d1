/* Patterns compiled for comparing with a text, exactly or nearly. The text is bytes in which one
 * value ends a line, and no match crosses that. Encoded sequences are such a text too. */
#pragma once

#include "base/byte_set.h"
#include "match/query.h"

/* A byte passes if (byte & mask) == value. That can say a letter in either case, or a set of bases.
 */
struct byte_test {
    uint8_t mask;
    uint8_t value;
};

static inline bool passes_test(struct byte_test test, uint8_t byte) {
    return (byte & test.mask) == test.value;
}

struct near_alphabet {
    struct byte_test test_of[BYTE_VALUES]; /* for each byte of a pattern */
    bool occurs[BYTE_VALUES];              /* whether a text can hold the byte */
    uint8_t key_mask; /* the bits to hash: the bytes that pass a test differ little in them */

    /* A test cannot say every class. These bytes do not match, though they may pass. */
    struct byte_set exceptions[BYTE_VALUES];
    bool has_exceptions;
};

static inline bool letter_matches(const struct near_alphabet *alphabet, uint8_t letter,
                                  uint8_t byte) {
    return passes_test(alphabet->test_of[letter], byte) &&
           !(alphabet->has_exceptions && byte_set_has(&alphabet->exceptions[letter], byte));
}

/* The ends of a line that a match must touch. */
struct anchors {
    bool start;
    bool end;
};

/* Eight tests side by side, in the order of memory. */
struct packed_tests {
    uint64_t masks;
    uint64_t values;
};

enum { WORD_BITS = 64 };

/* A character of the text as one pattern sees it: a class of single bytes, or after those one of
 * the pattern's own longer characters. */
typedef uint32_t near_symbol;

/* The symbol of a longer character that the pattern lacks. */
enum { FOREIGN_SYMBOL = 0 };

/* What only a search with differences needs. */
struct near_tables {
    struct packed_tests *tests; /* without gaps; padded with tests that every byte passes */
    uint64_t *positions;        /* for each symbol, `words` words: a bit where it matches */
    size_t words;
    uint32_t *code_points; /* of the characters longer than a byte, sorted */
    size_t code_point_count;
};

struct near_pattern {
    struct bytes text;
    size_t length; /* in characters */
    struct near_tables *tables;
    struct anchors anchors;
};

struct near_set {
    struct near_alphabet alphabet;
    struct tolerance tolerance;
    struct text_rules rules;
    enum extent extent;
    struct near_pattern *patterns;
    size_t count;
    size_t longest; /* the most bytes that a match can have */
    near_symbol symbol_of_byte[BYTE_VALUES];
    size_t byte_symbols;
};

/* Takes the query's patterns, whose bytes must outlive the set, and its tolerance, rules and
 * extent. Each pattern has more characters than the limit; under UTF-8 the limit is not 0.
 * `anchors` has those of each pattern, or is NULL. */
void near_set_init(struct near_set *set, const struct query *query, const struct anchors *anchors,
                   const struct near_alphabet *alphabet);
void near_set_free(struct near_set *set);

size_t character_count(bool utf8, struct bytes text);

/* The first offset at or after `at` where a character of the pattern starts or the pattern ends. */
size_t pattern_boundary(const struct near_set *set, const struct near_pattern *pattern, size_t at);

near_symbol symbol_of_code_point(const struct near_set *set, const struct near_pattern *pattern,
                                 uint32_t code_point);

static inline bool matches_symbol(const struct near_pattern *pattern, size_t position,
                                  near_symbol symbol) {
    const struct near_tables *tables = pattern->tables;
    return tables->positions[symbol * tables->words + position / WORD_BITS] >>
               (position % WORD_BITS) &
           1;
}

/* Whether the pattern's anchors let a match start, or end, at this offset. */
static inline bool meets_anchor(const struct near_set *set, const struct near_pattern *pattern,
                                struct bytes text, size_t at, bool is_end) {
    return is_end ? !pattern->anchors.end || (at < text.length && text.data[at] == set->rules.eol)
                  : !pattern->anchors.start || at == 0 || text.data[at - 1] == set->rules.eol;
}

/* Whether the nth byte of a match always faces the nth byte of its pattern. */
static inline bool is_rigid(const struct near_set *set) {
    return !set->tolerance.gaps && !set->rules.utf8;
}
