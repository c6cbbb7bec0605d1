/* The part of kernels.h that lists the windows which pass some probes. */
#pragma once

/* Always a constant, so that each skip is compiled for its own kind of probe. */
enum probe_kind { BYTE_PROBES, CASELESS_PROBES, NIBBLE_PROBES, TALLY_PROBES };

/* Vectors tested together. They share the cost of setting up each probe and one branch, so a
 * loop over any number of probes is as quick as code unrolled for that number. */
enum { BYTE_GROUP = 8, GROUP = 4 };

INLINE vector difference(const struct byte_probe *probe, bool fold_case, const uint8_t *windows) {
    const vector seen = load(windows + probe->offset);
    return (fold_case ? seen | splat(probe->case_bit) : seen) ^ splat(probe->symbol);
}

/* Leaves a byte 0 where its window passes. */
INLINE void probe_bytes(const struct byte_probes *probes, bool fold_case, const uint8_t *windows,
                        size_t group, vector *differences) {
    UNROLL for (size_t i = 0; i < group; i++) {
        differences[i] = difference(&probes->probe[0], fold_case, windows + i * WIDTH);
    }
    for (size_t p = 1; p < probes->count; p++) {
        UNROLL for (size_t i = 0; i < group; i++) {
            differences[i] |= difference(&probes->probe[p], fold_case, windows + i * WIDTH);
        }
    }
}

#ifdef HAS_LOOK_UP
/* Leaves in each byte the buckets that its window may belong to. */
INLINE void probe_nibbles(const struct nibble_probes *probes, const uint8_t *windows, size_t group,
                          vector *buckets) {
    UNROLL for (size_t i = 0; i < group; i++) {
        buckets[i] = splat(UINT8_MAX);
    }
    for (size_t p = 0; p < probes->count; p++) {
        const struct nibble_probe *probe = &probes->probe[p];
        UNROLL for (size_t i = 0; i < group; i++) {
            const vector seen = load(windows + i * WIDTH + probe->offset);
            buckets[i] &= look_up(probe->low, seen & splat(0x0f)) & look_up(probe->high, seen >> 4);
        }
    }
}
#endif

/* Each window's byte starts at 128 less the probes needed, and gains 1 for each probe that passes,
 * so that its top bit is set once enough have. */
INLINE void probe_tallies(const struct tally_probes *probes, const uint8_t *windows, size_t group,
                          vector *passing) {
    UNROLL for (size_t i = 0; i < group; i++) {
        passing[i] = splat(0);
    }
    const struct masked_probe *probe = probes->probes;
    for (size_t t = 0; t < probes->tally_count; t++) {
        vector tallies[BYTE_GROUP];
        UNROLL for (size_t i = 0; i < group; i++) {
            tallies[i] = splat((uint8_t)(HIGH_BIT - probes->tallies[t].needed));
        }
        for (const struct masked_probe *end = probe + probes->tallies[t].count; probe < end;
             probe++) {
            UNROLL for (size_t i = 0; i < group; i++) {
                const vector seen = load(windows + probe->offset + i * WIDTH);
                tallies[i] =
                    count_equal(tallies[i], seen & repeat(probe->masks), repeat(probe->values));
            }
        }
        UNROLL for (size_t i = 0; i < group; i++) {
            passing[i] |= tallies[i];
        }
    }
}

INLINE void probe(enum probe_kind kind, const void *probes, const uint8_t *windows, size_t group,
                  vector *verdicts) {
    if (kind == TALLY_PROBES) {
        probe_tallies(probes, windows, group, verdicts);
#ifdef HAS_LOOK_UP
    } else if (kind == NIBBLE_PROBES) {
        probe_nibbles(probes, windows, group, verdicts);
#endif
    } else {
        probe_bytes(probes, kind == CASELESS_PROBES, windows, group, verdicts);
    }
}

/* The verdicts that pass where either does. */
INLINE vector either(__attribute__((unused)) enum probe_kind kind, vector a, vector b) {
#ifdef HAS_VECTORS
    if (kind < NIBBLE_PROBES) {
        return lesser(a, b);
    }
#endif
    return a | b;
}

INLINE uint64_t passing(enum probe_kind kind, vector verdicts) {
    return kind == TALLY_PROBES ? high_bits(verdicts)
                                : zero_bytes(verdicts) ^ (kind == NIBBLE_PROBES ? ALL_BYTES : 0);
}

INLINE void list_passing(enum probe_kind kind, const void *probes, const uint8_t *text,
                         struct span stretch, struct candidates *passed) {
    const size_t group = kind < NIBBLE_PROBES ? BYTE_GROUP : GROUP;
    struct candidate_word *word = passed->words;
    vector verdicts[BYTE_GROUP];
    size_t at = stretch.start;
    for (; stretch.end - at >= group * WIDTH; at += group * WIDTH) {
        probe(kind, probes, text + at, group, verdicts);
        vector any = verdicts[0];
        UNROLL for (size_t i = 1; i < group; i++) {
            any = either(kind, any, verdicts[i]);
        }
        if (passing(kind, any)) {
            UNROLL for (size_t i = 0; i < group; i++) {
                word = candidates_put(word, at + i * WIDTH, passing(kind, verdicts[i]));
            }
        }
    }
    for (; at < stretch.end; at += WIDTH) {
        /* The last vector overlaps the one before, so as not to pass the end. */
        const size_t start = min_size(at, stretch.end - WIDTH);
        probe(kind, probes, text + start, 1, verdicts);
        word = candidates_put(word, at, passing(kind, verdicts[0]) >> (at - start));
    }
    candidates_reset(passed, stretch.end);
    passed->count = (size_t)(word - passed->words);
}

static TARGET void skip_tallies(const struct tally_probes *probes, const uint8_t *text,
                                struct span stretch, struct candidates *passed) {
    list_passing(TALLY_PROBES, probes, text, stretch, passed);
}

#ifdef HAS_VECTORS
static TARGET void skip_bytes(const struct byte_probes *probes, const uint8_t *text,
                              struct span stretch, struct candidates *passed) {
    if (probes->fold_case) {
        list_passing(CASELESS_PROBES, probes, text, stretch, passed);
    } else {
        list_passing(BYTE_PROBES, probes, text, stretch, passed);
    }
}
#endif

#ifdef HAS_LOOK_UP
static TARGET void skip_nibbles(const struct nibble_probes *probes, const uint8_t *text,
                                struct span stretch, struct candidates *passed) {
    list_passing(NIBBLE_PROBES, probes, text, stretch, passed);
}
#endif
