/* The offsets at which patterns occur in a text, as bits, so that even a text that is all
 * occurrences takes only a quarter of its own size. */
#pragma once

#include "base/alloc.h"
#include "match/matcher.h"

enum { OCCURRENCE_BITS = 64 };

struct occurrence_word {
    uint64_t first; /* the offset of bit 0, a multiple of OCCURRENCE_BITS */
    uint64_t bits;
};

/* All zeros is empty. Offsets are added in order, each once for every pattern there. */
struct occurrences {
    struct occurrence_word *words;
    size_t count;
    size_t capacity;
    uint64_t total;     /* offsets added since it was last cleared, dropped ones included */
    uint64_t verifying; /* likewise, the accesses that were made to verify a set's patterns */
};

static inline void occurrences_clear(struct occurrences *list) {
    list->count = 0;
    list->total = list->verifying = 0;
}

static inline void occurrences_add(struct occurrences *list, uint64_t offset) {
    const uint64_t first = offset - offset % OCCURRENCE_BITS;
    if (list->count == 0 || list->words[list->count - 1].first != first) {
        APPEND(list->words, list->count, list->capacity, (struct occurrence_word){first, 0});
    }
    list->words[list->count - 1].bits |= (uint64_t)1 << (offset - first);
    list->total++;
}

/* Adds the distance to each of the later offsets. */
void occurrences_append(struct occurrences *list, const struct occurrences *later,
                        uint64_t distance);

/* Frees the room of offsets before this one. A few may stay. */
void occurrences_drop_before(struct occurrences *list, uint64_t offset);
void occurrences_free(struct occurrences *list);

/* Reads a list in order. */
struct occurrence_reader {
    const struct occurrences *list;
    size_t word;
};

struct occurrence_reader occurrences_read_from(const struct occurrences *list, uint64_t offset);

/* Finds the first offset at or after `from`, which may not be less than at an earlier call. */
bool occurrence_reader_seek(struct occurrence_reader *reader, uint64_t from, uint64_t *offset);
