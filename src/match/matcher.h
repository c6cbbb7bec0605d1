/* The interface between the search and every way of matching. A matcher is a compiled query, shared
 * by all threads and never changed. Each thread gets a finder of its own from it. An implementation
 * embeds these structures as its first member. */
#pragma once

#include "match/query.h"

enum find_result {
    FIND_NONE,
    FIND_FOUND,
    FIND_FAILED, /* the engine gave up on a line; finder->failure says why */
};

/* What is known of the coming input. */
struct forecast {
    const struct model *model;
    uint64_t bytes;
};

struct finder {
    /* Tunes the finder; results never depend on it. Called before the first load, and between
     * loads when the input has changed enough to pay for it. */
    void (*adapt)(struct finder *finder, const struct forecast *forecast);

    /* Sets the text for the calls below: whole lines, each with its terminator. A matcher with a
     * bounded longest_match may also be given a piece of one line. */
    void (*load)(struct finder *finder, struct bytes text);

    /* Finds the first matching line at or after `from`, which starts a line and is before the end
     * of the text. Unless FIND_NONE, *inside is any offset in that line, its terminator included.
     */
    enum find_result (*find_line)(struct finder *finder, size_t from, size_t *inside);

    /* Finds the leftmost match, and there the longest (for Perl syntax the preferred one), that
     * starts at or after `from`. Bytes before `from` still count as context. It may be empty. */
    enum find_result (*find_match)(struct finder *finder, size_t from, struct span *match);

    void (*destroy)(struct finder *finder);

    const char *failure;
};

#define MATCH_UNBOUNDED SIZE_MAX

struct matcher {
    struct finder *(*new_finder)(const struct matcher *matcher);
    void (*destroy)(struct matcher *matcher);

    const char *engine; /* its name in --stats */

    /* Whether a match starts at an offset, and where it ends, depends on at most this many bytes
     * and a character to each side. May be MATCH_UNBOUNDED. */
    size_t longest_match;
};

/* find_line for a finder that has no quicker way to it than finding a match. */
static inline enum find_result find_line_by_match(struct finder *finder, size_t from,
                                                  size_t *inside) {
    struct span match = {0, 0};
    const enum find_result result = finder->find_match(finder, from, &match);
    *inside = match.start;
    return result;
}

/* The adapt of a finder that has nothing to tune. */
static inline void ignore_forecast(struct finder *finder, const struct forecast *forecast) {
    (void)finder;
    (void)forecast;
}
