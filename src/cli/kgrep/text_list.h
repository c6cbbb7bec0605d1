/* C strings that the list owns, and that never move. All zeros is empty. */
#pragma once

#include "base/bytes.h"

struct text_list {
    char **items;
    size_t count;
    size_t capacity;
};

/* Returns the list's copy. */
const char *text_list_add(struct text_list *list, struct bytes text);

/* The same for a text with escapes: \0, \t, \r, \n, \\ and \xNN. Any other stands for itself. */
struct bytes text_list_add_unescaped(struct text_list *list, const char *text);

void text_list_free(struct text_list *list);
