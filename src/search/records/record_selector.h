/* Decides which records, or pairs of them, are selected, and tells the sink. */
#pragma once

#include "search/records/mates.h"
#include "search/records/record_rules.h"

/* Start with the first four set, and `done` if the rules want nothing. */
struct record_selector {
    const struct record_rules *rules;
    struct sink *sink;
    struct file_output *output;
    bool is_interleaved; /* any pairs come from one text */

    struct mates mates;
    struct span *spans;
    size_t span_capacity;

    uint64_t selected;
    uint64_t selected_end;   /* the offset after the last selected record */
    uint64_t sites_selected; /* in the selected records; under -v, one for each */
    bool done;               /* nothing that follows can change the result */
};

void record_selector_free(struct record_selector *selector);

/* Looks at an open record that has just got a site. A long record must neither delay the answer nor
 * fill memory. */
void record_selector_glance(struct record_selector *selector, struct found_record *record);

/* Takes a closed record, with its place in a pair if the rules have pairs. */
void record_selector_take(struct record_selector *selector, struct found_record *record,
                          size_t place);

/* Reports that the first waiting record has no mate, because an input has ended. `last` is the name
 * of that input's last record, or NULL if it had none or is the only input. */
void record_selector_report_single(const struct record_selector *selector, const char *ended_name,
                                   const struct buffer *last);
