/* --max-decoder-memory, for all the decoders of the process.
 *
 * Whether a file can be decoded must not depend on the others, so it is refused only if its own
 * windows, one inside the other, pass the limit. The file whose turn it is never waits. Those that
 * threads have begun early share a quarter of the limit, and past that wait for their turn. */
#pragma once

#include "input/unwrap.h"

/* One file's. Set the first two members and zero the rest. */
struct memory_account {
    uint64_t limit;
    const struct text_visitor *visitor; /* which knows the file's turn; or NULL */
    atomic_uint_least64_t windows;
};

/* One decoder's. Set the first member and zero the rest. */
struct memory_claim {
    struct memory_account *account;
    uint64_t size;
    uint64_t window; /* of that, what counts among the file's windows */
    uint64_t early;  /* and what comes from the early files' share */
};

/* Call it once, before threads start. */
void decoder_memory_prepare(uint64_t limit, unsigned threads);

/* Grows a claim to cover a window or a model whose size the input decides. May wait. Returns false
 * if it passes the limit. */
bool claim_window(struct memory_claim *claim, uint64_t size);

/* The same for a few MiB that a format always needs, which are never refused. */
void claim_fixed(struct memory_claim *claim, uint64_t size);

/* What the file could have now, beyond its needs, so as to decode on several threads. */
uint64_t spare_memory(const struct memory_account *account);

/* Claims some of that. Never waits; returns false if another file has taken it. */
bool claim_spare(struct memory_claim *claim, uint64_t size);

/* Gives it all back. The claim can be used again. */
void claim_release(struct memory_claim *claim);
