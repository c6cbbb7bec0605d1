/* The filter for short strings and for lists that mix lengths. It runs the Aho-Corasick automaton
 * of the reversed strings backwards over the text, so that it accepts just where a string starts.
 * One cursor would wait for each look-up before the next, so a loop moves several, in lanes: each
 * has its own part of the text. */
#pragma once

#include "match/vector/vector.h"

/* Only so many bytes of each string count. */
enum { LANE_PREFIX = 32 };

struct lane_filter {
    /* Per byte, the next state by state. The states are in breadth-first order, so those in which a
     * search spends its time share a few cache lines of each column. */
    const uint16_t *columns[BYTE_VALUES];
    uint16_t *table;
    size_t overlap; /* a lane starts this far beyond its part, to see the strings that cross out */
    struct byte_ranges accepting; /* the low bytes of those states' numbers */
    const struct vector_kernels *kernels;
};

/* Takes those of the strings that have at most `longest` bytes. None is empty. Returns NULL if
 * there are no such strings, or if the table would be too large. */
struct lane_filter *lane_filter_new(const struct bytes *strings, size_t count, size_t longest,
                                    bool fold_case);

/* Does nothing with NULL. */
void lane_filter_free(struct lane_filter *filter);

/* Sets, in each of the words, the bits of the windows that start with a string or its first
 * LANE_PREFIX bytes, and no others. So many bytes follow the last window. */
void lane_filter_mark(const struct lane_filter *filter, const uint8_t *windows,
                      struct candidate_word *words, size_t word_count);
