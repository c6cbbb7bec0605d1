#include "match/literal/occurrences.h"

#include <stdlib.h>

static void add_word(struct occurrences *list, struct occurrence_word word) {
    if (list->count > 0 && list->words[list->count - 1].first == word.first) {
        list->words[list->count - 1].bits |= word.bits;
    } else if (word.bits) {
        APPEND(list->words, list->count, list->capacity, word);
    }
}

void occurrences_append(struct occurrences *list, const struct occurrences *later,
                        uint64_t distance) {
    const unsigned shift = distance % OCCURRENCE_BITS;
    for (size_t i = 0; i < later->count; i++) {
        const uint64_t first = later->words[i].first + distance - shift;
        const uint64_t bits = later->words[i].bits;
        add_word(list, (struct occurrence_word){first, bits << shift});
        if (shift > 0) {
            add_word(list, (struct occurrence_word){first + OCCURRENCE_BITS,
                                                    bits >> (OCCURRENCE_BITS - shift)});
        }
    }
    list->total += later->total;
    list->verifying += later->verifying;
}

struct occurrence_reader occurrences_read_from(const struct occurrences *list, uint64_t offset) {
    size_t word = 0;
    for (size_t limit = list->count; word < limit;) {
        const size_t middle = word + (limit - word) / 2;
        if (list->words[middle].first + OCCURRENCE_BITS <= offset) {
            word = middle + 1;
        } else {
            limit = middle;
        }
    }
    return (struct occurrence_reader){list, word};
}

bool occurrence_reader_seek(struct occurrence_reader *reader, uint64_t from, uint64_t *offset) {
    for (; reader->word < reader->list->count; reader->word++) {
        const struct occurrence_word *word = &reader->list->words[reader->word];
        const uint64_t passed = from > word->first ? from - word->first : 0;
        const uint64_t bits = passed < OCCURRENCE_BITS ? word->bits >> passed : 0;
        if (bits) {
            *offset = word->first + passed + (uint64_t)__builtin_ctzll(bits);
            return true;
        }
    }
    return false;
}

void occurrences_drop_before(struct occurrences *list, uint64_t offset) {
    const size_t dropped = occurrences_read_from(list, offset).word;
    /* Moving only when half is dead keeps this linear. */
    if (dropped > 0 && dropped >= list->count / 2) {
        list->count -= dropped;
        memmove(list->words, list->words + dropped, list->count * sizeof *list->words);
    }
}

void occurrences_free(struct occurrences *list) {
    free(list->words);
    *list = (struct occurrences){0};
}
