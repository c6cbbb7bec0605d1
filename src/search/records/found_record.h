/* One record, with what has been found in it. All zeros is ready, and the memory is reused. */
#pragma once

#include "search/records/record_parser.h"
#include "search/records/site_spool.h"

/* What starts afresh with each record. */
struct record_facts {
    const char *text_name;
    enum record_format format;
    uint64_t line_number;
    uint64_t offset;
    uint64_t site_count;
    bool unwanted;  /* it has a site of --not */
    bool too_long;  /* to hold */
    bool undecided; /* its header could not be searched, which has been reported */

    /* These are set when it closes. */
    uint64_t end;
    uint64_t length;   /* in residues */
    struct bytes text; /* if it is printed: in `held`, or in a section */
};

struct found_record {
    struct record_facts facts;
    uint32_t *terms; /* the wanted ones that it has, each once */
    size_t term_count;
    size_t term_capacity;
    struct buffer name; /* if it is needed */
    struct buffer held;

    /* The sites that wait to be printed, in this order. Those of a header are offsets in `text`. */
    struct sites wrapped; /* at the start of a circle, which are found last */
    struct site_spool spool;
    struct sites sites;
};

/* Makes the text of a closed record outlast its section. */
static inline void found_record_hold(struct found_record *record) {
    if (record->facts.text.data != record->held.data) {
        buffer_append(&record->held, record->facts.text);
        record->facts.text = buffer_bytes(&record->held);
    }
}

static inline void found_record_free(struct found_record *record) {
    free(record->terms);
    buffer_free(&record->name);
    buffer_free(&record->held);
    sites_free(&record->wrapped);
    site_spool_clear(&record->spool);
    sites_free(&record->sites);
    *record = (struct found_record){0};
}
