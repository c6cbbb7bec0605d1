/* Bytes in order, with look-ahead. A file, a decoder, a member of an archive and a transcoder are
 * all sources, and each reads from the one around it. Sources have no locks: one thread at a time
 * uses a source and all those around it. */
#pragma once

#include "input/stream/quota.h"

struct source;

/* A kind of source has either fill or lend, whichever saves it a copy. Both return as soon as they
 * have any bytes, and return none at the end. Neither is called again after raising an error. */
struct source_kind {
    size_t (*fill)(struct source *source, uint8_t *into, size_t capacity);
    struct bytes (*lend)(struct source *source); /* valid until the next call */
    void (*release)(struct source *source);      /* may be NULL */
};

/* The first member of each kind's own struct. */
struct source {
    struct stream stream;
    const struct source_kind *kind;
    bool live;           /* a read may wait on another process */
    bool seekable;       /* the kind reads at `produced`, and size is exact */
    uint64_t size;       /* 0 when unknown */
    struct quota *quota; /* charged for every byte, unless NULL */
    struct fault fault;

    uint64_t produced;     /* bytes that the kind has given */
    bool ended;            /* and it has no more */
    struct bytes pending;  /* the next bytes to consume */
    struct bytes deferred; /* lent, and to follow pending */
    struct buffer store;   /* holds pending, unless that is lent */
};

/* Returns a zeroed struct of struct_size bytes that starts with a source. */
void *source_new(size_t struct_size, const struct source_kind *kind);

/* The same, for a source that passes on the text of another: it is as live, and about as large. */
void *source_filter(size_t struct_size, const struct source_kind *kind, const struct source *input);

/* NULL is allowed. */
void source_free(struct source *source);

/* The next bytes, left unconsumed: at least `wanted` of them unless the source ends first. They
 * stay valid until the next peek, read or seek. */
struct bytes source_peek(struct source *source, size_t wanted);

/* Peeks at the next `most` bytes, or on a live source at those that have come, once there are
 * `least`. Sets *more to whether a longer peek could give more of them. */
struct bytes source_peek_head(struct source *source, size_t least, size_t most, bool *more);

/* Drops bytes that the last peek returned. */
static inline void source_consume(struct source *source, size_t count) {
    if (count > 0) {
        source->pending = bytes_slice(source->pending, count, source->pending.length);
    }
}

/* Consumes and returns what a peek at one byte would, up to `most` bytes. */
struct bytes source_take(struct source *source, uint64_t most);

/* Returns as soon as it has any bytes; 0 is the end. */
size_t source_read(struct source *source, uint8_t *into, size_t capacity);

/* Passes over bytes, by seeking if it can. Returns whether there were that many. */
bool source_skip(struct source *source, uint64_t count);

/* Consumes the NULs that start what is pending. Returns whether there were any. */
bool source_drop_padding(struct source *source);

/* The offset of the next byte to consume. */
static inline uint64_t source_tell(const struct source *source) {
    return source->produced - source->pending.length - source->deferred.length;
}

/* Only for a seekable source. */
void source_seek(struct source *source, uint64_t offset);

/* Forgets all that was read, and any fault, so that the kind can start on other data. */
void source_rewind(struct source *source);

/* Seeks and peeks. */
struct bytes source_peek_at(struct source *source, uint64_t offset, size_t wanted);

/* If input has run out because of an error, makes fault a consequence of that error. A reader calls
 * this before it raises a fault of its own. */
void source_blame(struct source *input, struct fault *fault);
