/* The whole of a walk, for the orders that it cannot keep as it goes. */
#pragma once

#include "walk/walk.h"

#include <time.h>

/* All zeros is empty. Free the items at the end. */
struct sorted_walk {
    struct dated_entry *items;
    size_t count;
    size_t capacity;
    size_t next;
};

/* Of a name in an open directory. Zero if it has none, so that it comes first. */
struct timespec date_for_order(enum walk_order order, int directory, const char *name);

void sorted_walk_add(struct sorted_walk *walk, struct walk_entry entry, struct timespec date);
void sorted_walk_sort(struct sorted_walk *walk, const struct walk_options *options);

/* As walker_next. */
bool sorted_walk_next(struct sorted_walk *walk, struct walk_entry *entry);
