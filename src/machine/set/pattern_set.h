/* Several patterns, of any lengths, whose positions are classes of bytes. */
#pragma once

#include "base/byte_set.h"

/* All zeros is empty. */
struct class_pattern {
    struct byte_set *positions;
    size_t length;
    size_t capacity;
};

/* Likewise. */
struct pattern_set {
    struct class_pattern *patterns;
    size_t count;
    size_t capacity;
};

/* A set may come from so many strings or motifs, each of which may be two patterns. */
enum { SET_MAX_STRINGS = 64, SET_MAX_PATTERNS = 2 * SET_MAX_STRINGS };

/* The byte, and with fold_case the other case of an ASCII letter. */
struct byte_set class_of_byte(uint8_t byte, bool fold_case);

void class_pattern_append(struct class_pattern *pattern, const struct byte_set *positions,
                          size_t count);

/* The position from `from` on at which the pattern first differs from the text, or either ends. */
static inline size_t class_pattern_extent(const struct class_pattern *pattern, struct bytes text,
                                          size_t from) {
    const size_t end = min_size(pattern->length, text.length);
    while (from < end && byte_set_has(&pattern->positions[from], text.data[from])) {
        from++;
    }
    return from;
}

static inline bool class_pattern_starts(const struct class_pattern *pattern, struct bytes text) {
    return class_pattern_extent(pattern, text, 0) == pattern->length;
}

/* Adds an empty pattern, which stays where it is until the next is added. */
struct class_pattern *pattern_set_add(struct pattern_set *set);

void pattern_set_add_string(struct pattern_set *set, struct bytes string);

/* Makes the last two patterns one, for as long as they differ in only one position. */
void pattern_set_merge_last(struct pattern_set *set);

/* Keeps only the first of equal patterns. */
void pattern_set_drop_repeats(struct pattern_set *set);

/* The least and the greatest length in a set that is not empty. */
size_t pattern_set_shortest(const struct pattern_set *set);
size_t pattern_set_longest(const struct pattern_set *set);

/* If the set is one string, perhaps with its ASCII letters in either case, appends that. */
bool pattern_set_as_string(const struct pattern_set *set, struct buffer *string, bool *fold_case);

/* Whether a pattern can occur at the same place as a longer one that comes after it. */
bool pattern_set_has_prefixes(const struct pattern_set *set);

void pattern_set_free(struct pattern_set *set);
