/* A text to search, and reading it: a plain file at any offset, or a stream in order. */
#pragma once

#include "input/unwrap.h"
#include "search/schedule/block.h"
#include "search/sink.h"

struct text {
    const char *name;
    bool among_several; /* as in struct text_info */
    enum text_origin origin;
    bool is_member;
    bool is_named; /* its file is an operand, or standard input */
    size_t block_size;
    atomic_uint_least64_t *bytes_read; /* grows with each block, unless NULL */

    const struct open_file *file; /* to read directly; otherwise NULL, and: */
    struct stream *stream;
    bool live;
    uint64_t size;     /* as far as is known; 0 if it is not */
    size_t skipped;    /* the bytes of `mark` that offsets count */
    struct bytes mark; /* a byte-order mark before the first byte, as the file has it */

    const struct text *mate; /* the second file of a pair, which is read in step; or NULL */

    uint8_t *head; /* its first bytes, already read */
    size_t head_length;
    bool head_is_all;
    int head_error;
};

static inline bool is_live(const struct text *text) {
    return text->live || (text->mate && text->mate->live);
}

enum binary_action {
    BINARY_REPORT,
    BINARY_AS_TEXT,
    BINARY_WITHOUT_MATCH,
    BINARY_IF_NAMED, /* the first for a named file, and the third for one found in a directory */
};

static inline bool skips_if_binary(const struct text *text, enum binary_action action) {
    return action == BINARY_WITHOUT_MATCH || (action == BINARY_IF_NAMED && !text->is_named);
}

static inline struct text_info text_info_of(const struct text *text) {
    return (struct text_info){text->name, text->among_several,
                              text->file || text->size > 0 ? text->size : UINT64_MAX, text->origin,
                              text->mark};
}

/* Whether the block at this offset must wait until the one before is read. Files that are longer
 * than they claim, as in /proc, are made up as they are read, and start again on any jump. */
static inline bool text_is_sequential(const struct text *text, uint64_t offset) {
    return !text->file || offset >= text->size;
}

/* Reads the head into memory that must last as long as the text. */
void text_read_head(struct text *text, uint8_t *memory, size_t capacity);

/* How many bytes the block at this offset is to hold at most. */
size_t text_block_length(const struct text *text, uint64_t offset);

/* Fills the block whose offset is set, and says whether it is the last. Those of a live
 * stream may be short. */
void text_read_block(const struct text *text, struct block *block);
