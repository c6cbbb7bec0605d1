/* Where a text turns binary. GNU grep and ripgrep both go by NULs, but each judges only the bytes
 * that it happens to hold, and so they differ in which lines they print. */
#pragma once

#include "search/text.h"

enum nul_rule {
    /* A NUL in the head makes the whole text binary, and a later one the rest. NULs end lines. */
    NULS_AS_GREP,
    /* The same, but the text turns binary where the read that has the NUL began. Past the head,
     * this keeps the lines up to the NUL, of which ripgrep loses up to 64 KiB. */
    NULS_BY_READ,
    /* As in a file that ripgrep maps: past the head, only a NUL in a line to be printed counts. */
    NULS_BY_LINE,
};

struct early_nul {
    uint64_t offset;   /* or NOT_BINARY */
    uint64_t text_end; /* where binary data begins; or UINT64_MAX */
};

struct early_nul find_early_nul(const struct text *text, enum nul_rule rule);

static inline bool has_binary_head(const struct text *text) {
    return find_early_nul(text, NULS_AS_GREP).offset != NOT_BINARY;
}
