/* Threads that fill buffers ahead of one reader, who gets them in the order they were claimed. */
#pragma once

#include "base/bytes.h"

struct parcel {
    struct buffer input; /* whatever claim leaves for work */
    struct buffer output;
    uint64_t offset; /* for the job's own use */
    bool last;       /* nothing after this parcel is wanted */
};

struct relay_job {
    /* Called for one parcel at a time, in order. */
    void (*claim)(void *context, struct parcel *parcel);
    /* Called for several at once. May be NULL. */
    void (*work)(void *context, struct parcel *parcel);
    void *context;
};

struct relay;

/* Returns NULL if not even one thread can start. */
struct relay *relay_start(struct relay_job job, unsigned threads);

/* Waits for the next parcel, which is the reader's until the next call. Not after the last. */
const struct parcel *relay_next(struct relay *relay);

/* Waits for the calls in progress, then frees the relay and its parcels. */
void relay_stop(struct relay *relay);
