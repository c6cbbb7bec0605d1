/* The letters of a sequence, as the kernels copy them out of a file. */
#pragma once

#include "base/bytes.h"

/* A residue is a byte of a sequence, known by its low five bits. Letters stay as they are, so that
 * they can be copied many at a time; these take the values that no letter has. */
enum {
    RESIDUE_OTHER = 0,
    RESIDUE_STOP = 27, /* an asterisk */
    RESIDUE_END = 31,  /* of a record */
    RESIDUE_VALUES = 32,
};

/* Whether a byte may stand between residues. */
static inline bool is_blank_or_break(uint8_t byte) {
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
