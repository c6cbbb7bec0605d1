/* One text on its way to the collector. Any thread parses most of a block from a guess
 * (parser_guess) and searches that part. The blocks then pass in order through record_parser, which
 * reads what is left, and site_joiner. So one record keeps all threads busy, and the output is the
 * same for every -j. */
#pragma once

#include "search/records/bare_search.h"
#include "search/records/circles.h"
#include "search/records/content_check.h"
#include "search/records/site_joiner.h"

/* What searches the records: the headers' matcher, or else the motifs'. Whatever these point to
 * must outlive the searcher. */
struct record_engines {
    const struct header_matcher *headers;
    const struct motif_matcher *motifs;

    /* Unless NULL, it searches in place of `motifs`, and the texts must come one at a time. */
    struct bare_search *bare;
};

/* One thread's own. Each is NULL if its engine is. */
struct record_finders {
    struct header_finder *headers;
    struct motif_finder *motifs;
    struct counted_thread *bare;
};

/* A section, with whatever has been found in it by itself. */
struct searched_section {
    struct section section;
    struct header_hits hits;
    struct buffer unrolled; /* its symbols, under --circular */
    struct early_sites early;
    struct bare_block bare;
};

struct record_block {
    struct block base;
    struct span guessed; /* the part that was read from a guess; it may be empty */
    struct record_parser guess;
    struct record_parser ahead; /* after that part */
    struct searched_section searched;
};

void record_block_release(struct block *block);

/* The first group of fields is fixed. The thread that is delivering owns the second. */
struct record_reader {
    const struct record_rules *rules;
    const struct record_engines *engines;
    const struct text *text;
    enum record_format format;
    struct site_rules site_rules;

    struct record_parser parser;
    struct searched_section in_order;
    struct content_check content;
    struct split_header header;
    struct open_circle circle;
    struct site_joiner joiner;
    struct record_collector collector;
    uint64_t bytes; /* that the parser has been given */
    int error;
    bool has_ended; /* at the text's end, or at a fault */
};

/* The reader must not move afterwards. */
void record_reader_init(struct record_reader *reader, const struct record_engines *engines,
                        const struct text *text, struct record_selector *selector,
                        enum pair_side side);
void record_reader_free(struct record_reader *reader);

void record_reader_prepare(const struct record_reader *reader, const struct record_finders *finders,
                           struct record_block *block);

/* Takes the blocks in order, and ignores those that come after it has ended. */
void record_reader_deliver(struct record_reader *reader, const struct record_finders *finders,
                           const struct record_block *block);

/* Reports what was wrong with the text. Unless `was_needed`, a fault in its records is left out,
 * since the search would have ended before that. Returns whether there was an error. */
bool record_reader_report(const struct record_reader *reader, bool was_needed);
