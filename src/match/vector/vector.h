/* The loops that run on vector instructions, chosen for the processor at run time. */
#pragma once

#include "match/vector/candidates.h"
#include "match/vector/residue.h"

enum { MAX_BYTE_PROBES = 16, MAX_NIBBLE_PROBES = 6, NIBBLE_VALUES = 16 };

/* A skip lists at most CANDIDATE_WORDS vectors of windows. With real vectors, this many will do. */
enum { VECTOR_STRETCH = CANDIDATE_WORDS * 16 };

/* A window passes if (window[offset] | case_bit) == symbol. */
struct byte_probe {
    size_t offset;
    uint8_t symbol;
    uint8_t case_bit;
};

struct byte_probes {
    size_t count; /* at least 1 */
    bool fold_case;
    struct byte_probe probe[MAX_BYTE_PROBES];
};

/* Each bit stands for a bucket of patterns, and is set where the byte at `offset` of one of them
 * has that low or high half. A window passes if some bucket survives every probe. */
struct nibble_probe {
    size_t offset;
    uint8_t low[NIBBLE_VALUES];
    uint8_t high[NIBBLE_VALUES];
};

static inline void nibble_probe_admit(struct nibble_probe *probe, uint8_t byte, uint8_t buckets) {
    probe->low[byte % NIBBLE_VALUES] |= buckets;
    probe->high[byte / NIBBLE_VALUES] |= buckets;
}

struct nibble_probes {
    size_t count; /* at least 1 */
    struct nibble_probe probe[MAX_NIBBLE_PROBES];
};

/* A window passes if (window[offset] & mask) == value. Each of those is repeated four times, which
 * processors can broadcast as they load it. */
struct masked_probe {
    size_t offset;
    uint32_t masks;
    uint32_t values;
};

enum { MAX_TALLY = 128 };

/* A window passes if, of `count` probes, at least `needed` do. */
struct tally {
    size_t count;
    size_t needed;
};

/* A window passes if it passes any of the tallies. */
struct tally_probes {
    struct masked_probe *probes; /* of each tally in turn */
    struct tally *tallies;
    size_t tally_count;
};

enum { MAX_RANGES = 4 };

struct byte_ranges {
    size_t count; /* at least 1 */
    struct byte_range {
        uint8_t first;
        uint8_t last;
    } range[MAX_RANGES];
};

/* A set of bytes. A byte is in it if the entries for its two halves have a bit in common. */
struct byte_class {
    bool is_single; /* it holds only `symbol` */
    uint8_t symbol;
    uint8_t low[NIBBLE_VALUES];
    uint8_t high[NIBBLE_VALUES];
};

/* A bit stream has a bit for each byte of a text, the first byte's lowest, in whole groups of this
 * many 64-bit words. */
enum { STREAM_WORD_GROUP = 8 };

/* A skip lists the windows in `stretch` that pass. Every probe of every window before stretch.end
 * must be inside the text, and stretch.end at least `width`. skip_bytes and skip_nibbles may be
 * NULL. */
struct vector_kernels {
    const char *name;
    size_t width;
    void (*skip_bytes)(const struct byte_probes *probes, const uint8_t *text, struct span stretch,
                       struct candidates *passed);
    void (*skip_nibbles)(const struct nibble_probes *probes, const uint8_t *text,
                         struct span stretch, struct candidates *passed);
    void (*skip_tallies)(const struct tally_probes *probes, const uint8_t *text,
                         struct span stretch, struct candidates *passed);
    const struct vector_kernels *narrower; /* for texts shorter than `width`, or NULL */

    size_t (*count_byte)(struct bytes text, uint8_t byte);
    /* Makes the bit stream of the bytes that are in the ranges, in any number of words. */
    void (*select_ranges)(const struct byte_ranges *ranges, const uint8_t *text, size_t word_count,
                          uint64_t *members);
    /* Copies lines of a sequence as residues, without line breaks and blanks. Stops before a byte
     * that no sequence holds: a control character or one of > @ + ; */
    struct unwrapped (*unwrap_lines)(struct bytes text, uint8_t *residues);
    /* Replaces each residue by its entry in the table. */
    void (*translate)(const uint8_t table[RESIDUE_VALUES], uint8_t *residues, size_t count);

    /* The rest are all NULL or none. */

    /* Sets the bits of the bytes that are in the class, and returns whether there are any. */
    bool (*classify)(const struct byte_class *wanted, const uint8_t *text, size_t word_count,
                     uint64_t *members);
    /* Moves the markers that stand on members one place on, drops the others, and returns whether
     * any is left. It reads the word before each stream, for a marker that enters. */
    bool (*advance)(uint64_t *markers, const uint64_t *members, size_t word_count);
    /* Also marks each place to which a marker can advance over members. With `carry` one enters at
     * the first place; the result says if one leaves the last. */
    bool (*spread)(uint64_t *markers, const uint64_t *members, size_t word_count, bool carry);
};

enum { MAX_VECTOR_LEVELS = 4 };

/* Lists what this processor can run, from "portable" up, and returns how many. */
size_t vector_levels(const struct vector_kernels *levels[MAX_VECTOR_LEVELS]);

/* The level that KGREP_CPU names if the processor has it, otherwise the highest. */
const struct vector_kernels *vector_best(void);
