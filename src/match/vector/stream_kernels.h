/* The part of kernels.h that makes bit streams, and moves markers in them. */
#pragma once

static TARGET void select_ranges(const struct byte_ranges *ranges, const uint8_t *text,
                                 size_t word_count, uint64_t *members) {
    const struct byte_ranges own = *ranges; /* which the stores below cannot change */
    for (size_t word = 0; word < word_count; word++) {
        uint64_t bits = 0;
        UNROLL for (size_t i = 0; i < WORD_WINDOWS; i += WIDTH) {
            const vector seen = load(text + word * WORD_WINDOWS + i);
            vector selected = within(seen, own.range[0]);
            UNROLL for (size_t r = 1; r < MAX_RANGES; r++) {
                selected |= r < own.count ? within(seen, own.range[r]) : selected;
            }
            bits |= high_bits(selected) << i;
        }
        members[word] = bits;
    }
}

#ifdef HAS_LOOK_UP

INLINE bool classify_as(struct byte_class wanted, bool is_single, const uint8_t *text,
                        size_t word_count, uint64_t *members) {
    uint64_t any = 0;
    _Pragma("GCC unroll 2") for (size_t word = 0; word < word_count; word++) {
        uint64_t zeros = 0;
        UNROLL for (size_t i = 0; i < WORD_WINDOWS; i += WIDTH) {
            const vector seen = load(text + word * WORD_WINDOWS + i);
            zeros |= zero_bytes(is_single ? seen ^ splat(wanted.symbol)
                                          : look_up(wanted.low, seen & splat(0x0f)) &
                                                look_up(wanted.high, seen >> 4))
                     << i;
        }
        any |= members[word] = is_single ? zeros : ~zeros;
    }
    return any;
}

static TARGET bool classify(const struct byte_class *wanted, const uint8_t *text, size_t word_count,
                            uint64_t *members) {
    return wanted->is_single ? classify_as(*wanted, true, text, word_count, members)
                             : classify_as(*wanted, false, text, word_count, members);
}

typedef uint64_t word_vector __attribute__((vector_size(WIDTH)));

INLINE word_vector load_words(const uint64_t *words) {
    return (word_vector)load((const uint8_t *)words);
}

/* Goes from the last word to the first, so that each is read before it is written. */
static TARGET bool advance(uint64_t *markers, const uint64_t *members, size_t word_count) {
    word_vector any = {0};
    for (size_t i = word_count; i > 0;) {
        i -= WIDTH / sizeof *markers;
        const word_vector moved = (load_words(markers + i) & load_words(members + i)) << 1 |
                                  (load_words(markers + i - 1) & load_words(members + i - 1)) >> 63;
        memcpy(markers + i, &moved, sizeof moved);
        any |= moved;
    }
    return zero_bytes((vector)any) != ALL_BYTES;
}

/* Adding a marker to a run of ones clears them from there on, and sets the bit after the run. The
 * words of a vector are added apart, and a scalar addition, with a bit for each byte, then finds
 * the words that a carry enters. */
static TARGET bool spread(uint64_t *markers, const uint64_t *members, size_t word_count,
                          bool carry) {
    static const uint64_t first_bytes[] = {0, 8, 16, 24, 32, 40, 48, 56};
    const word_vector shifts = load_words(first_bytes);
    uint64_t carried = carry;
    for (size_t i = 0; i < word_count; i += WIDTH / sizeof *markers) {
        const word_vector marked = load_words(markers + i);
        const word_vector runs = load_words(members + i);
        const word_vector sum = (marked & runs) + runs;
        const word_vector overflowed = (runs & (marked | ~sum)) >> 63 << 63;
        const uint64_t makes_carry = zero_bytes((vector)overflowed) ^ ALL_BYTES;
        const uint64_t passes_carry = zero_bytes((vector)~sum);
        const uint64_t entered = ((makes_carry << 1 | carried) + passes_carry) ^ passes_carry;
        carried = (makes_carry | (entered & passes_carry)) >> (WIDTH - 1) & 1;
        const word_vector reached = marked | ((sum + (entered >> shifts & 1)) ^ runs);
        memcpy(markers + i, &reached, sizeof reached);
    }
    return carried;
}

#endif
