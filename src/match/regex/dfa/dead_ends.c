#include "match/regex/dfa/dead_ends.h"

#include "base/alloc.h"

static uint64_t place_of(size_t checkpoint, uint32_t state) {
    return (uint64_t)(checkpoint / CHECKPOINT_SPACING) << 32 | state;
}

bool dead_ends_pass(struct dead_ends *dead_ends, size_t checkpoint, uint32_t state) {
    const uint64_t place = place_of(checkpoint, state);
    if (numbering_find(&dead_ends->places, &place) != HASH_ABSENT) {
        return false;
    }
    APPEND(dead_ends->passed, dead_ends->passed_count, dead_ends->passed_capacity, place);
    return true;
}

void dead_ends_end_run(struct dead_ends *dead_ends, size_t useful_end) {
    const uint64_t last_useful = place_of(useful_end, UINT32_MAX);
    for (size_t i = dead_ends->passed_count; i > 0 && dead_ends->passed[i - 1] > last_useful; i--) {
        numbering_add(&dead_ends->places, &dead_ends->passed[i - 1]);
    }
    dead_ends->passed_count = 0;
}

void dead_ends_clear(struct dead_ends *dead_ends) {
    numbering_free(&dead_ends->places);
    free(dead_ends->passed);
    *dead_ends = (struct dead_ends){.places.width = 1};
}
