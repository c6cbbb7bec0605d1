/* Takes the parts of one text's records and what is found in them, both in order, and gives each
 * whole record to the selector. Sites are placed in the stream of all the text's symbols, which has
 * an END_OF_RECORD after each record. */
#pragma once

#include "search/records/header_search.h"
#include "search/records/record_selector.h"

/* Where a section is in its text. */
struct section_place {
    uint64_t offset;
    uint64_t newlines;
    enum record_format format;
};

/* The places in pairs that a text's records take. */
enum pair_side { FIRST_MATES, SECOND_MATES, ALTERNATING_MATES };

struct record_collector {
    const struct record_rules *rules;
    struct record_selector *selector;
    const char *text_name;
    enum pair_side side;

    const struct section *section;
    struct section_place place;
    size_t next_part;
    uint64_t symbols; /* in the parts that have been taken */
    const struct record_part
        *ended; /* the last of those, if it closes a record that is still open */

    struct found_record record;
    uint64_t first_symbol; /* of that record */
    bool is_named;         /* its name is complete */
    uint64_t *found_in; /* for each wanted term, the line_number of the last record that had it */

    uint64_t closed_records;
    struct buffer last_name; /* of those, under --paired */
    uint64_t sites_seen;     /* of wanted terms, in any record, even when the selector is done */
    bool has_matched;        /* likewise, for any wanted term */
};

void record_collector_init(struct record_collector *collector, struct record_selector *selector,
                           const char *text_name, enum pair_side side);
void record_collector_free(struct record_collector *collector);

/* Between these two calls must come all the remaining sites of the records that the section closes,
 * and may come some of the one that it leaves open. The section must last as long. */
void record_collector_begin(struct record_collector *collector, const struct section *section,
                            struct section_place place);
void record_collector_end(struct record_collector *collector);

/* `origin` is where in the stream the sites' offsets count from. */
void record_collector_add(struct record_collector *collector, const struct sites *sites,
                          uint64_t origin);

/* Here it is an offset in the text. */
void record_collector_add_hits(struct record_collector *collector, const struct header_hits *hits,
                               uint64_t origin);
