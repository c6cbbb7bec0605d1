/* Allocation that ends the program with a message and status 2 when memory runs out. Where the
 * input decides a size, use plain malloc and refuse that input instead. */
#pragma once

#include <stdlib.h> /* for free, which releases all of these */

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* For what another allocator returns. */
__attribute__((returns_nonnull)) void *require_memory(void *memory);

/* Uninitialised room for count items. */
__attribute__((returns_nonnull)) void *xmalloc(size_t count, size_t item_size);
__attribute__((returns_nonnull)) void *xcalloc(size_t count, size_t item_size);
__attribute__((returns_nonnull)) void *xrealloc(void *items, size_t count, size_t item_size);
__attribute__((returns_nonnull)) char *xstrdup(const char *text);

/* Zeroed room for a table that is read at random. A large one gets huge pages where the system has
 * them: otherwise nearly every look-up also misses the cache of page translations. */
__attribute__((returns_nonnull)) void *xcalloc_table(size_t count, size_t item_size);

/* Returns items with room for at least `needed` of them, growing *capacity geometrically. */
void *xgrow(void *items, size_t *capacity, size_t needed, size_t item_size);

/* Adds a value to the end of an array that grows. The first three are evaluated more than once. */
#define APPEND(items, count, capacity, ...)                                                        \
    ((count) == (capacity)                                                                         \
         ? (items) = xgrow(items, &(capacity), (count) + 1, sizeof(__typeof__(*(items))))          \
         : NULL,                                                                                   \
     (items)[(count)++] = (__VA_ARGS__))
