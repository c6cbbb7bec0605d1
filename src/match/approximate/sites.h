/* The places where patterns match, each with its number of differences. */
#pragma once

#include "base/alloc.h"
#include "base/bytes.h"

struct site {
    uint64_t start;
    uint64_t end;
    uint32_t pattern;
    uint32_t differences;
};

/* All zeros is an empty list. */
struct sites {
    struct site *items;
    size_t count;
    size_t capacity;
};

static inline void sites_add(struct sites *sites, struct site site) {
    APPEND(sites->items, sites->count, sites->capacity, site);
}

/* Orders the sites from index `first` on by start, end and pattern, and drops repeats. */
void sites_sort(struct sites *sites, size_t first);

void sites_free(struct sites *sites);
