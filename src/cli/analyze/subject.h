/* What kgrep-analyze works on: the text, the model and the patterns. */
#pragma once

#include "cli/analyze/request.h"
#include "cli/analyze/texts.h"

struct subject {
    struct texts texts;
    struct buffer alphabet;
    struct analysis analysis;
    struct bytes *patterns;
    size_t pattern_count;

    /* With -e, the patterns above are the set's members, and a table has one row for them all. */
    struct pattern_set set; /* also for one pattern */
    struct buffer title;    /* the members, between bars */

    struct buffer given; /* the bytes of the patterns on the command line, end to end */
    uint8_t *generated;  /* those of the others */
};

/* Anything unreadable or malformed ends the program with a message and status 2. Warns of
 * patterns that the model rules out. */
void subject_load(struct subject *subject, const struct analyze_request *request);
void subject_free(struct subject *subject);
