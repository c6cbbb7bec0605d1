/* A pattern that is a plain string is looked up by the text of the match. Any other is found by
 * halving the list, and asking a matcher for one half whether it makes the same match.
 *
 * Threads: the index's lock guards its matchers, each of which is compiled when first needed and
 * never changes afterwards. The rest of the index is fixed once it is made. */
#include "match/which_pattern.h"

#include "base/alloc.h"
#include "base/hash_table.h"
#include "match/case/case.h"
#include "match/planner.h"

#include <assert.h>
#include <pthread.h>

/* Near matches are tried with 1 to this many differences, and then with as many as are allowed. */
enum { MOST_STRICTER_LEVELS = 3 };

/* Some consecutive patterns. All of them are number 1, and the halves of n are 2n and 2n + 1. */
struct range {
    size_t number;
    struct alternatives patterns;
    size_t level; /* the differences allowed, or 0 for the query's own limit */
};

struct pattern_index {
    const struct query *query;
    struct bytes *patterns;
    size_t count;
    struct hash_table strings; /* the places of the plain ones */
    size_t stricter_levels;
    size_t range_count; /* of all levels */
    pthread_mutex_t lock;
    struct matcher **ranges;
};

struct range_finder {
    struct finder *finder; /* or NULL */
    uint64_t line_count;   /* the namer's, when the finder was last loaded */
};

struct pattern_namer {
    struct pattern_index *index;
    struct range_finder *finders;
    struct bytes line;
    uint64_t line_count;
    struct buffer folded[2];
};

struct sought_string {
    const struct pattern_index *index;
    struct bytes folded;
    struct buffer *scratch;
};

static struct bytes fold(const struct query *query, struct bytes text, struct buffer *folded) {
    folded->length = 0;
    buffer_reserve(folded, 0); /* so that even an empty string has an address */
    case_append_literal(folded, text,
                        &(struct query){.ignore_case = query->ignore_case, .rules = query->rules});
    return buffer_bytes(folded);
}

static bool is_sought(uint32_t place, const void *key) {
    const struct sought_string *sought = key;
    const struct bytes listed =
        fold(sought->index->query, sought->index->patterns[place], sought->scratch);
    return listed.length == sought->folded.length && has_at(listed, 0, sought->folded);
}

/* The place of the plain string that equals the text, or HASH_ABSENT. */
static uint32_t find_string(const struct pattern_index *index, struct bytes text,
                            struct buffer scratch[2], uint64_t *hash) {
    const struct sought_string sought = {index, fold(index->query, text, &scratch[0]), &scratch[1]};
    *hash = 0;
    for (size_t i = 0; i < sought.folded.length; i++) {
        *hash = hash_word(*hash, sought.folded.data[i]);
    }
    return hash_table_find(&index->strings, *hash, is_sought, &sought);
}

/* Stops at the first expression: it may make the same match as a later string, and must then be
 * the one that is named. */
static void hash_plain_strings(struct pattern_index *index) {
    struct buffer scratch[2] = {0};
    for (uint32_t i = 0; i < index->count && is_plain_pattern(index->query, index->patterns[i]);
         i++) {
        uint64_t hash;
        if (find_string(index, index->patterns[i], scratch, &hash) == HASH_ABSENT) {
            hash_table_add(&index->strings, hash, i);
        }
    }
    buffer_free(&scratch[0]);
    buffer_free(&scratch[1]);
}

static void add_patterns(struct pattern_index *index, struct alternatives more) {
    index->patterns = xrealloc(index->patterns, index->count + more.count, sizeof(struct bytes));
    for (size_t i = 0; i < more.count; i++) {
        index->patterns[index->count++] = more.patterns[i];
    }
}

struct pattern_index *pattern_index_new(const struct query *query) {
    struct pattern_index *index = xcalloc(1, sizeof *index);
    index->query = query;
    add_patterns(index, (struct alternatives){query->patterns, query->pattern_count});
    for (size_t i = 0; i < query->conditions.required_count; i++) {
        add_patterns(index, query->conditions.required[i]);
    }
    index->stricter_levels =
        min_size(max_size(query->tolerance.limit, 1) - 1, MOST_STRICTER_LEVELS);
    index->range_count = 4 * index->count * (index->stricter_levels + 1);
    index->ranges = xcalloc(index->range_count, sizeof(struct matcher *));
    hash_plain_strings(index);
    pthread_mutex_init(&index->lock, NULL);
    return index;
}

void pattern_index_free(struct pattern_index *index) {
    if (!index) {
        return;
    }
    for (size_t i = 0; i < index->range_count; i++) {
        matcher_free(index->ranges[i]);
    }
    pthread_mutex_destroy(&index->lock);
    free(index->ranges);
    hash_table_free(&index->strings);
    free(index->patterns);
    free(index);
}

struct pattern_namer *pattern_namer_new(struct pattern_index *index) {
    if (!index) {
        return NULL;
    }
    struct pattern_namer *namer = xcalloc(1, sizeof *namer);
    namer->index = index;
    namer->finders = xcalloc(index->range_count, sizeof *namer->finders);
    return namer;
}

void pattern_namer_free(struct pattern_namer *namer) {
    if (!namer) {
        return;
    }
    for (size_t i = 0; i < namer->index->range_count; i++) {
        finder_free(namer->finders[i].finder);
    }
    buffer_free(&namer->folded[0]);
    buffer_free(&namer->folded[1]);
    free(namer->finders);
    free(namer);
}

static size_t place_of(const struct pattern_index *index, struct range range) {
    const size_t place = range.number * (index->stricter_levels + 1) + range.level;
    assert(place < index->range_count);
    return place;
}

/* NULL if the patterns do not compile, although they did among the others. */
static const struct matcher *matcher_of(struct pattern_index *index, struct range range) {
    pthread_mutex_lock(&index->lock);
    struct matcher **place = &index->ranges[place_of(index, range)];
    if (!*place) {
        struct query query = query_for(index->query, range.patterns);
        query.tolerance.limit = range.level > 0 ? range.level : query.tolerance.limit;
        *place = matcher_compile(&query, NULL);
    }
    const struct matcher *matcher = *place;
    pthread_mutex_unlock(&index->lock);
    return matcher;
}

static struct finder *finder_of(struct pattern_namer *namer, struct range range) {
    struct range_finder *self = &namer->finders[place_of(namer->index, range)];
    const struct matcher *matcher = self->finder ? NULL : matcher_of(namer->index, range);
    if (matcher) {
        struct model model;
        model_uniform(&model, (struct bytes){0});
        self->finder = finder_new(matcher);
        finder_adapt(self->finder, &(struct forecast){&model, namer->line.length});
    }
    if (self->finder && self->line_count != namer->line_count) {
        self->line_count = namer->line_count;
        finder_load(self->finder, namer->line);
    }
    return self->finder;
}

static struct span next_match(struct finder *finder, size_t from) {
    const struct cached_answer *answer = finder_ask(finder, WHICH_MATCH, from);
    return answer->result == FIND_FOUND ? answer->place : (struct span){NOWHERE, NOWHERE};
}

/* The bounds of a near match can depend on the other patterns, so one that overlaps counts too. */
enum likeness { UNLIKE, OVERLAPPING, SAME };

/* The search starts where the one that found the match did, since under \K a pattern begins before
 * its match. */
static enum likeness compare(struct pattern_namer *namer, struct range range, size_t from,
                             struct span match) {
    struct finder *finder = finder_of(namer, range);
    if (!finder) {
        return UNLIKE;
    }
    struct span found = next_match(finder, from);
    if (found.start < match.start && found.end <= match.start) {
        found = next_match(finder, match.start);
    }
    return found.start == match.start && found.end == match.end ? SAME
           : found.start < match.end                            ? OVERLAPPING
                                                                : UNLIKE;
}

struct bytes which_pattern(struct pattern_namer *namer, struct bytes line,
                           const struct span *matches, size_t number) {
    const struct pattern_index *index = namer->index;
    const struct span match = matches[number];
    namer->line = line;
    namer->line_count += number == 0;
    uint64_t hash;
    const uint32_t listed =
        find_string(index, bytes_slice(line, match.start, match.end), namer->folded, &hash);
    if (listed != HASH_ABSENT) {
        return index->patterns[listed];
    }
    const size_t from = number > 0 ? min_size(matches[number - 1].end, match.start) : 0;
    struct range range = {1, {index->patterns, index->count}, 1};
    while (range.level <= index->stricter_levels && index->count > 1 &&
           compare(namer, range, from, match) != SAME) {
        range.level++;
    }
    range.level = range.level <= index->stricter_levels ? range.level : 0;
    while (range.patterns.count > 1) {
        const struct alternatives all = range.patterns;
        const size_t half = all.count / 2;
        const struct range first = {2 * range.number, {all.patterns, half}, range.level};
        const struct range second = {
            2 * range.number + 1, {all.patterns + half, all.count - half}, range.level};
        const enum likeness likeness = compare(namer, first, from, match);
        const bool in_first = likeness == SAME || (likeness == OVERLAPPING &&
                                                   compare(namer, second, from, match) != SAME);
        range = in_first ? first : second;
    }
    return range.patterns.patterns[0];
}
