#include "machine/set/set_lattice.h"

#include "base/alloc.h"

static size_t bit_of(const struct set_lattice *lattice, size_t offset, size_t pattern) {
    return offset << lattice->offset_shift | pattern;
}

static uint64_t *agreeing_with(const struct set_lattice *lattice, size_t position,
                               uint32_t symbol) {
    return &lattice->agreeing[(position * lattice->cut->symbol_count + symbol) * lattice->words];
}

static void list_agreeing(const struct set_lattice *lattice, size_t position, uint32_t symbol) {
    const struct cut_set *cut = lattice->cut;
    uint64_t *agreeing = memcpy(agreeing_with(lattice, position, symbol), lattice->start + 1,
                                lattice->words * sizeof(uint64_t));
    for (size_t pattern = 0; pattern < cut->count; pattern++) {
        for (size_t at = 0; at <= position && at < cut->lengths[pattern]; at++) {
            const size_t bit = bit_of(lattice, position - at, pattern);
            agreeing[bit / 64] ^= (uint64_t)!cut_set_holds(cut, pattern, at, symbol) << bit % 64;
        }
    }
}

void set_lattice_init(struct set_lattice *lattice, const struct cut_set *cut) {
    *lattice = (struct set_lattice){.cut = cut};
    while ((size_t)1 << lattice->offset_shift < cut->count) {
        lattice->offset_shift++;
    }
    /* The last word is filled up with offsets that no read reaches. */
    lattice->words = (bit_of(lattice, cut->longest, 0) + 63) / 64;
    for (size_t bit = 0; bit < 64 * lattice->words; bit++) {
        lattice->start[1 + bit / 64] |= (uint64_t)(bit % bit_of(lattice, 1, 0) < cut->count)
                                        << bit % 64;
    }
    lattice->agreeing =
        xmalloc(cut->longest * cut->symbol_count * lattice->words, sizeof(uint64_t));
    for (size_t position = 0; position < cut->longest; position++) {
        for (uint32_t symbol = 0; symbol < cut->symbol_count; symbol++) {
            list_agreeing(lattice, position, symbol);
        }
    }
}

void set_lattice_free(struct set_lattice *lattice) {
    free(lattice->agreeing);
}

static struct report candidate_at(const struct set_lattice *lattice, size_t bit) {
    const size_t pattern = bit & (bit_of(lattice, 1, 0) - 1);
    return (struct report){(uint8_t)(bit >> lattice->offset_shift), lattice->cut->lengths[pattern],
                           (uint8_t)pattern};
}

/* The offset of the first candidate that has a position still to be read. */
static unsigned first_undecided(const struct set_lattice *lattice, const uint64_t *candidates,
                                position_set known) {
    for (size_t word = 0; word < lattice->words; word++) {
        for (uint64_t left = candidates[word]; left; left &= left - 1) {
            const struct report candidate = candidate_at(lattice, 64 * word + lowest_bit(left));
            if (first_positions(candidate.length) & ~(known >> candidate.offset)) {
                return candidate.offset;
            }
        }
    }
    return (unsigned)lattice->cut->longest;
}

static void report_passed(const struct set_lattice *lattice, const uint64_t *candidates,
                          size_t bits, struct report_list *reports) {
    for (size_t word = 0; word < lattice->words && 64 * word < bits; word++) {
        for (uint64_t left = candidates[word] & first_positions(bits - 64 * word); left;
             left &= left - 1) {
            APPEND(reports->items, reports->count, reports->capacity,
                   candidate_at(lattice, 64 * word + lowest_bit(left)));
        }
    }
}

unsigned set_lattice_step(const struct set_lattice *lattice, const uint64_t *state,
                          unsigned position, uint32_t symbol, uint64_t *next,
                          struct report_list *reports) {
    const size_t words = lattice->words;
    const uint64_t *agreeing = agreeing_with(lattice, position, symbol);
    uint64_t candidates[2 * SET_MAX_WORDS + 1]; /* and those that a shift brings in */
    for (size_t word = 0; word < words; word++) {
        candidates[word] = state[1 + word] & agreeing[word];
        candidates[words + word] = lattice->start[1 + word];
    }
    candidates[2 * words] = 0;
    const position_set known = state[0] | single_bit(position);
    const unsigned shift = first_undecided(lattice, candidates, known);
    const size_t bits = bit_of(lattice, shift, 0);
    if (reports) {
        report_passed(lattice, candidates, bits, reports);
    }
    next[0] = positions_shifted(known, shift);
    for (size_t word = 0; word < words; word++) {
        const uint64_t *pair = &candidates[bits / 64 + word];
        next[1 + word] = pair[0] >> bits % 64 | pair[1] << 1 << (63 - bits % 64);
    }
    return shift;
}

position_set set_lattice_near_positions(const struct set_lattice *lattice, const uint64_t *state) {
    size_t end = lattice->cut->longest;
    for (size_t word = 0; word < lattice->words &&
                          (64 * word >> lattice->offset_shift) + lattice->cut->shortest < end;
         word++) {
        for (uint64_t left = state[1 + word]; left; left &= left - 1) {
            const struct report candidate = candidate_at(lattice, 64 * word + lowest_bit(left));
            end = min_size(end, (size_t)candidate.offset + candidate.length);
        }
    }
    return (first_positions(end) & ~state[0]) | single_bit(lowest_bit(~state[0]));
}
