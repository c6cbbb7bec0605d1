/* --headers: the headers of a section are copied out as lines, for the matchers of lines. Each list
 * of patterns has a matcher of its own, since --and and --not may look at both mates of a pair. */
#pragma once

#include "match/approximate/sites.h"
#include "search/records/record_parser.h"
#include "search/records/record_rules.h"
#include "search/sampling.h"

struct header_matcher;
struct header_finder;

/* As matcher_compile. */
struct header_matcher *header_matcher_new(const struct query *query, struct buffer *error);
void header_matcher_free(struct header_matcher *matcher);

/* Its name in --stats. */
const char *header_matcher_engine(const struct header_matcher *matcher);

/* For one thread. The arguments must outlive it. */
struct header_finder *header_finder_new(const struct header_matcher *matcher,
                                        const struct record_rules *rules,
                                        const struct sampling *sampling);
void header_finder_free(struct header_finder *finder);

/* In place of a term, for a header that could not be searched. */
#define FAILED_TERM (UNWANTED_TERM - 1)

/* All zeros is none, and the memory is reused. */
struct header_hits {
    /* In order. The `pattern` of each is a term. A header has an empty one for each of its terms,
     * and if the rules list sites, one for each match. */
    struct sites sites;
    const char *failure; /* the cause, if any has FAILED_TERM */
};

/* Replaces the hits by those of the headers that lie whole in a section, at offsets in its text. */
void header_finder_search(struct header_finder *finder, const struct section *section,
                          struct header_hits *hits);

/* A header that lies in several sections. All zeros is ready. */
struct split_header {
    struct buffer text;
    uint64_t offset; /* in the text, past its '>' or '@' */
    bool is_open;
    bool too_long;
};

/* Call these two for each section, in this order. If the section ends such a header, the first
 * replaces the hits by its own, which count from its offset. Otherwise it empties them. */
void split_header_end(struct split_header *header, struct header_finder *finder,
                      const struct section *section, struct header_hits *hits);
void split_header_start(struct split_header *header, const struct section *section,
                        uint64_t section_offset);
