/* Random texts that end where readable memory ends, so that any read past them faults. */
#pragma once

#include "base/bytes.h"
#include "base/random.h"

#include <stdlib.h>
#include <sys/mman.h>

#define GUARDED_ROOM (256 * KIB)

/* Room for one text at a time, of at most GUARDED_ROOM bytes. */
static inline uint8_t *guarded_text(size_t length) {
    static uint8_t *guard;
    if (!guard) {
        uint8_t *pages = mmap(NULL, 2 * GUARDED_ROOM, PROT_READ | PROT_WRITE,
                              MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (pages == MAP_FAILED || mprotect(pages + GUARDED_ROOM, GUARDED_ROOM, PROT_NONE) != 0) {
            abort();
        }
        guard = pages + GUARDED_ROOM;
    }
    return guard - length;
}

/* Draws from the alphabet, or from every byte value if it is empty. */
static inline void fill_randomly(struct random *random, uint8_t *text, size_t length,
                                 const char *alphabet) {
    const size_t size = strlen(alphabet);
    for (size_t i = 0; i < length; i++) {
        text[i] =
            size ? (uint8_t)alphabet[random_below(random, size)] : (uint8_t)random_next(random);
    }
}
