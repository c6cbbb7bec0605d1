/* Says, after a text is searched, when its form may have hidden matches: another encoding, another
 * normal form, a byte-order mark, or the wrapped lines of FASTA.
 *
 * Threads: all share one advisor. It is fixed but for the atomic flags, which see that advice that
 * holds for the whole run is given once. */
#pragma once

#include "search/lines/advice/encoding_hint.h"
#include "search/lines/advice/normal_form_hint.h"
#include "search/text.h"

struct advisor {
    const struct query *query;
    bool explains_misses;
    enum text_encoding wanted_encoding;   /* of the main patterns and those of --and */
    enum text_encoding excluded_encoding; /* of those of --not */
    struct normal_form_hint *other_form;  /* or NULL */

    atomic_bool may_mention_encoding;
    atomic_bool may_hint_at_encoding;
    atomic_bool may_mention_form;
    atomic_bool may_hint_at_fasta;
};

/* Unless explains_misses, only the hint about FASTA is left. */
void advisor_init(struct advisor *advisor, const struct query *query, bool explains_misses);
void advisor_free(struct advisor *advisor);

static inline bool advisor_heeds_encodings(const struct advisor *advisor) {
    return advisor->wanted_encoding != TEXT_ASCII || advisor->excluded_encoding != TEXT_ASCII;
}

/* What the search of a text has shown. */
struct findings {
    bool selected;
    bool stopped_early;
    bool binary;
    enum text_encoding encoding;
    bool missed_other_form;
};

/* The finder is the query's, and this thread's own. */
void advise(struct advisor *advisor, const struct text *text, const struct findings *findings,
            struct finder *finder, struct file_output *output);
