/* A list of fixed strings that owns their bytes. All zeros is an empty list. */
#pragma once

#include "match/query.h"

struct literal_list {
    struct buffer bytes; /* the literals end to end; what follows the last is not yet one */
    size_t *ends;
    size_t count;
    size_t capacity;
};

/* Valid until the list next changes. */
struct bytes literal_list_at(const struct literal_list *list, size_t index);

/* Makes a literal of what has been appended to list->bytes since the last one. */
void literal_list_close(struct literal_list *list);

void literal_list_add(struct literal_list *list, struct bytes literal);
void literal_list_add_all(struct literal_list *list, const struct literal_list *more);
void literal_list_free(struct literal_list *list);

/* The least length, or SIZE_MAX if the list is empty. */
size_t literal_list_shortest(const struct literal_list *list);

/* Whether no literal begins a longer one. */
bool literal_list_is_prefix_free(const struct literal_list *list);

/* Makes the literals the query's patterns, and empties the list. Returns their memory, for the
 * caller to free. */
void *query_take_patterns(struct query *query, struct literal_list *list);
