/* --paired: brings the two records of each pair together. They come from two inputs, of which
 * either may be ahead, or one after the other from a single input. */
#pragma once

#include "search/records/found_record.h"

/* All zeros is ready. */
struct mates {
    struct found_record *waiting; /* a ring of records whose mates are still to come */
    size_t capacity;              /* 0 or a power of two */
    size_t first;
    size_t count;
    size_t place;  /* theirs in a pair: 0 or 1 */
    size_t memory; /* that they take, roughly */
};

/* Takes a closed record and its place in a pair. If its mate is waiting, fills `pair` in order and
 * returns true; the mate lasts until the next call. Otherwise the record waits, and the caller's
 * structure gets other memory. */
bool mates_join(struct mates *mates, struct found_record *record, size_t place,
                struct found_record *pair[2]);

/* The record that has waited longest, or NULL. */
static inline const struct found_record *mates_first(const struct mates *mates) {
    return mates->count > 0 ? &mates->waiting[mates->first] : NULL;
}

void mates_free(struct mates *mates);

/* Whether two names are the same, but for a last "/1" or "/2". */
bool names_agree(struct bytes first, struct bytes second);

/* Whether a text's first records come in pairs of such names. */
bool looks_interleaved(struct bytes head);
