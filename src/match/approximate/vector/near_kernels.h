/* The vector loops of near matches and sequences, for the level that vector_best names. */
#pragma once

#include "match/approximate/probe_plan.h"
#include "match/vector/levels.h"

/* A residue is a byte of a sequence, known by its low five bits. Letters stay as they are, so that
 * they can be copied many at a time; these take the values that no letter has. */
enum {
    RESIDUE_OTHER = 0,
    RESIDUE_STOP = 27, /* an asterisk */
    RESIDUE_END = 31,  /* of a record */
    RESIDUE_VALUES = 32,
};

/* Whether a byte may stand between residues. */
static inline bool is_spacing(uint8_t byte) {
    return byte == '\n' || byte == '\r' || byte == ' ' || byte == '\t';
}

/* Bytes that `unwrap_lines` may write past its last residue. */
enum { UNWRAP_SLACK = 64 };

struct unwrapped {
    size_t read;
    size_t written;
    size_t newlines;
    bool has_digits;
};

struct near_kernels {
    size_t width;

    /* Lists the windows that pass and start in a stretch of at most CANDIDATE_WORDS * width. They
     * must all lie inside the text, and stretch.end must be at least `width`. */
    void (*probe)(const struct probe_plan *plan, const uint8_t *text, struct span stretch,
                  struct candidates *passed);

    /* Copies lines of a sequence as residues, without line breaks and blanks. Stops before a byte
     * that no sequence holds: a control character or one of > @ + ; */
    struct unwrapped (*unwrap_lines)(struct bytes text, uint8_t *residues);

    /* Replaces each residue by its entry in the table. */
    void (*translate)(const uint8_t table[RESIDUE_VALUES], uint8_t *residues, size_t count);
};

/* Each exists only on its own architecture. */
extern const struct near_kernels portable_near_kernels;
extern const struct near_kernels sse2_near_kernels;
extern const struct near_kernels avx2_near_kernels;
extern const struct near_kernels avx512_near_kernels;
extern const struct near_kernels neon_near_kernels;

const struct near_kernels *near_kernels_best(void);
