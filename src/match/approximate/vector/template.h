/* The kernels of near_kernels.h, written once for every width. The file that includes this defines:
 *
 *   TARGET                    the attribute that enables its instructions
 *   vector                    bytes side by side, with & | ~ and, where no byte overflows, +
 *   repeat(four)              the four bytes, over and over
 *   count_equal(tally, a, b)  adds one to each byte of the tally where a and b are equal
 *   high_bits(v)              the top bit of each byte, the first in memory lowest
 *
 * and, if it defines HAS_SHUFFLE:
 *
 *   shuffle(table, v)         table[byte] for each byte, all of which are below 16
 */
#pragma once

#include "match/approximate/vector/near_kernels.h"

#define INLINE static inline __attribute__((always_inline)) TARGET
#define UNROLL _Pragma("GCC unroll 8")

enum {
    WIDTH = sizeof(vector),
    GROUP = 4, /* vectors that share the setting up of each probe, and one branch */
    HIGH_BIT = 0x80,
};

INLINE vector each(uint8_t byte) {
    return repeat(byte * 0x01010101U);
}

INLINE vector vector_at(const uint8_t *bytes) {
    vector loaded;
    memcpy(&loaded, bytes, sizeof loaded);
    return loaded;
}

/* Sets the top bit for each window that passes. A tally starts just low enough for that. */
INLINE void probe_vectors(const struct probe_plan *plan, const uint8_t *windows, size_t count,
                          vector *passing) {
    UNROLL for (size_t i = 0; i < count; i++) {
        passing[i] = each(0);
    }
    const struct near_probe *probe = plan->probes;
    for (size_t g = 0; g < plan->group_count; g++) {
        vector tallies[GROUP];
        UNROLL for (size_t i = 0; i < count; i++) {
            tallies[i] = each((uint8_t)(HIGH_BIT - plan->groups[g].needed));
        }
        for (const struct near_probe *end = probe + plan->groups[g].count; probe < end; probe++) {
            UNROLL for (size_t i = 0; i < count; i++) {
                const vector seen = vector_at(windows + probe->offset + i * WIDTH);
                tallies[i] =
                    count_equal(tallies[i], seen & repeat(probe->masks), repeat(probe->values));
            }
        }
        UNROLL for (size_t i = 0; i < count; i++) {
            passing[i] |= tallies[i];
        }
    }
}

static TARGET void probe(const struct probe_plan *plan, const uint8_t *text, struct span stretch,
                         struct candidates *passed) {
    struct candidate_word *word = passed->words;
    vector passing[GROUP];
    size_t at = stretch.start;
    for (; stretch.end - at >= sizeof passing; at += sizeof passing) {
        probe_vectors(plan, text + at, GROUP, passing);
        if (high_bits(passing[0] | passing[1] | passing[2] | passing[3])) {
            UNROLL for (size_t i = 0; i < GROUP; i++) {
                word = candidates_put(word, at + i * WIDTH, high_bits(passing[i]));
            }
        }
    }
    for (; at < stretch.end; at += WIDTH) {
        const size_t start = min_size(at, stretch.end - WIDTH);
        probe_vectors(plan, text + start, 1, passing);
        word = candidates_put(word, at, high_bits(passing[0]) >> (at - start));
    }
    candidates_reset(passed, stretch.end);
    passed->count = (size_t)(word - passed->words);
}

/* A bit for each of the next UNWRAP_SLACK bytes that is not a letter. */
INLINE uint64_t non_letters(const uint8_t *bytes) {
    uint64_t bits = 0;
    UNROLL for (size_t i = 0; i < UNWRAP_SLACK; i += WIDTH) {
        const vector seen = vector_at(bytes + i);
        const vector capital = seen & each(0x5f);
        const vector from_a = capital + each(HIGH_BIT - 'A');
        const vector past_z = capital + each(HIGH_BIT - 'Z' - 1);
        bits |= high_bits(seen | ~from_a | past_z) << i;
    }
    return bits;
}

INLINE void copy_chunk(uint8_t *to, const uint8_t *from) {
    UNROLL for (size_t i = 0; i < UNWRAP_SLACK; i += WIDTH) {
        const vector bytes = vector_at(from + i);
        memcpy(to + i, &bytes, sizeof bytes);
    }
}

INLINE bool ends_sequence(uint8_t byte) {
    return byte < ' ' || byte == '>' || byte == '+' || byte == '@' || byte == ';';
}

INLINE uint8_t residue_of_sign(uint8_t byte) {
    return byte == '*' ? RESIDUE_STOP : RESIDUE_OTHER;
}

/* Copies a chunk, then copies again from after each line break in it, over the break. */
static TARGET struct unwrapped unwrap_lines(struct bytes text, uint8_t *residues) {
    size_t at = 0;
    size_t dropped = 0;
    size_t newlines = 0;
    bool has_digits = false;
    for (; text.length - at >= (size_t)2 * UNWRAP_SLACK; at += UNWRAP_SLACK) {
        copy_chunk(residues + (at - dropped), text.data + at);
        for (uint64_t bits = non_letters(text.data + at); bits; bits &= bits - 1) {
            const size_t place = at + (size_t)__builtin_ctzll(bits);
            const uint8_t byte = text.data[place];
            if (is_spacing(byte)) {
                copy_chunk(residues + (place - dropped++), text.data + place + 1);
                newlines += byte == '\n';
            } else if (ends_sequence(byte)) {
                return (struct unwrapped){place, place - dropped, newlines, has_digits};
            } else {
                residues[place - dropped] = residue_of_sign(byte);
                has_digits |= ascii_is_digit(byte);
            }
        }
    }
    for (; at < text.length; at++) {
        const uint8_t byte = text.data[at];
        if (is_spacing(byte)) {
            dropped++;
            newlines += byte == '\n';
        } else if (ends_sequence(byte)) {
            break;
        } else {
            residues[at - dropped] = ascii_is_letter(byte) ? byte : residue_of_sign(byte);
            has_digits |= ascii_is_digit(byte);
        }
    }
    return (struct unwrapped){at, at - dropped, newlines, has_digits};
}

static TARGET void translate(const uint8_t table[RESIDUE_VALUES], uint8_t *residues, size_t count) {
    uint8_t own[RESIDUE_VALUES]; /* which the stores below cannot change, so it is loaded once */
    memcpy(own, table, sizeof own);
    size_t at = 0;
#ifdef HAS_SHUFFLE
    for (; count - at >= WIDTH; at += WIDTH) {
        const vector seen = vector_at(residues + at);
        const vector in_first_half = (vector)((seen & each(16)) == each(0));
        const vector entries = (shuffle(own, seen & each(15)) & in_first_half) |
                               (shuffle(own + 16, seen & each(15)) & ~in_first_half);
        memcpy(residues + at, &entries, sizeof entries);
    }
#endif
    UNROLL for (; at < count; at++) {
        residues[at] = own[residues[at] % RESIDUE_VALUES];
    }
}
