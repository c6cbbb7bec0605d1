/* The interface between the search and every way of matching. A matcher is a compiled query, shared
 * by all threads without locking it. Each thread gets a finder of its own from it. An
 * implementation embeds these structures as its first member, and may be made of other matchers,
 * its parts. */
#pragma once

#include "match/literal_list.h"

enum find_result {
    FIND_NONE,
    FIND_FOUND,
    FIND_FAILED,    /* the engine gave up on a line; finder->failure says why */
    FIND_UNDECIDED, /* across lines: whether a match starts here depends on text that is to come */
};

/* What is known of the coming input. */
struct forecast {
    const struct model *model;
    uint64_t bytes;
};

enum question { WHICH_LINE, WHICH_MATCH, QUESTIONS };

#define NOWHERE SIZE_MAX

struct cached_answer {
    struct span covers; /* it holds for every `from` in this */
    enum find_result result;

    /* The match. For WHICH_LINE or a failure, an empty span at the start of the line. Both ends are
     * NOWHERE if nothing was found. */
    struct span place;
};

struct finder {
    /* Finds the first matching line at or after `from`, which starts a line and is before the end
     * of the text. Unless FIND_NONE, *inside is any offset in that line, its terminator included.
     */
    enum find_result (*find_line)(struct finder *finder, size_t from, size_t *inside);

    /* Finds the leftmost match, and there the longest (for Perl syntax the preferred one), that
     * starts at or after `from`. Bytes before `from` still count as context. It may be empty. With
     * FIND_FAILED it is a place in that line. */
    enum find_result (*find_match)(struct finder *finder, size_t from, struct span *match);

    const struct matcher *matcher;
    struct finder **parts; /* one for each of the matcher's */
    struct bytes text;
    bool more_follows; /* see finder_expect_more */
    const char *failure;
    struct cached_answer answers[QUESTIONS]; /* the last of finder_ask */
};

/* What one kind of matcher does, besides making, adapting and freeing its parts. All but the size
 * and find_match may be left out. */
struct matcher_type {
    size_t finder_size;
    void (*start)(struct finder *finder); /* its fields after the base are zero */
    void (*adapt)(struct finder *finder, const struct forecast *forecast);
    void (*load)(struct finder *finder); /* by default, loads the same text into each part */
    enum find_result (*find_line)(struct finder *finder, size_t from, size_t *inside);
    enum find_result (*find_match)(struct finder *finder, size_t from, struct span *match);
    void (*free_finder)(struct finder *finder);
    void (*free_matcher)(struct matcher *matcher);
};

/* All zeros is an empty list. */
struct matcher_list {
    struct matcher **items;
    size_t count;
    size_t capacity;
};

#define MATCH_UNBOUNDED SIZE_MAX

struct matcher {
    const struct matcher_type *type;
    struct query query;
    struct matcher_list parts;
    const char *engine; /* its name in --stats */

    /* Whether a match starts at an offset, and where it ends, depends on at most this many bytes
     * and a character to each side. May be MATCH_UNBOUNDED. */
    size_t longest_match;

    struct kept_memory *kept;
};

/* A matcher of `size` bytes in all, of which those after the base are zero. */
void *matcher_new(const struct matcher_type *type, size_t size, const struct query *query,
                  const char *engine, size_t longest_match);

/* Frees the parts too. NULL is allowed. */
void matcher_free(struct matcher *matcher);

/* Has `release` called on the memory after the matcher is freed. Returns the matcher. */
struct matcher *matcher_keep(struct matcher *matcher, void *memory, void (*release)(void *memory));

/* Names the engine by a buffer, which it takes over. */
void matcher_name(struct matcher *matcher, struct buffer name);

void matcher_list_add(struct matcher_list *list, struct matcher *matcher);

/* Frees the matchers too. */
void matcher_list_free(struct matcher_list *list);

struct finder *finder_new(const struct matcher *matcher);

/* NULL is allowed. */
void finder_free(struct finder *finder);

/* Tunes the finder; results never depend on it. Call it before the first load, and between loads
 * when the input has changed enough to pay for it. */
void finder_adapt(struct finder *finder, const struct forecast *forecast);

/* Sets the text to search: whole lines, each with its terminator. A matcher with a bounded
 * longest_match may also be given a piece of one line. */
void finder_load(struct finder *finder, struct bytes text);

/* Across lines, says whether the texts to be loaded go on after their last line. Their first byte
 * is taken for the start of the input, so any other text needs some context before `from`. */
void finder_expect_more(struct finder *finder, bool more_follows);

/* Loads one line, and returns whether it matches. */
bool finder_matches(struct finder *finder, struct bytes line);

/* Calls find_line or find_match unless the last answer still holds, so that several finders can
 * take turns and each read the text once. */
const struct cached_answer *finder_ask(struct finder *finder, enum question question, size_t from);
