#include "match/literal_list.h"

#include "base/alloc.h"

#include <stdlib.h>

struct bytes literal_list_at(const struct literal_list *list, size_t index) {
    return bytes_slice(buffer_bytes(&list->bytes), index ? list->ends[index - 1] : 0,
                       list->ends[index]);
}

void literal_list_close(struct literal_list *list) {
    buffer_reserve(&list->bytes, 0); /* so that even an empty literal has an address */
    APPEND(list->ends, list->count, list->capacity, list->bytes.length);
}

void literal_list_add(struct literal_list *list, struct bytes literal) {
    buffer_append(&list->bytes, literal);
    literal_list_close(list);
}

void literal_list_add_all(struct literal_list *list, const struct literal_list *more) {
    for (size_t i = 0; i < more->count; i++) {
        literal_list_add(list, literal_list_at(more, i));
    }
}

size_t literal_list_shortest(const struct literal_list *list) {
    size_t length = SIZE_MAX;
    for (size_t i = 0; i < list->count; i++) {
        length = min_size(length, literal_list_at(list, i).length);
    }
    return length;
}

void literal_list_free(struct literal_list *list) {
    buffer_free(&list->bytes);
    free(list->ends);
    *list = (struct literal_list){0};
}

static int compare_strings(const void *left, const void *right) {
    const struct bytes *a = left;
    const struct bytes *b = right;
    const int order = memcmp(a->data, b->data, min_size(a->length, b->length));
    return order ? order : (a->length > b->length) - (a->length < b->length);
}

bool literal_list_is_prefix_free(const struct literal_list *list) {
    struct bytes *sorted = xmalloc(list->count, sizeof *sorted);
    for (size_t i = 0; i < list->count; i++) {
        sorted[i] = literal_list_at(list, i);
    }
    qsort(sorted, list->count, sizeof *sorted, compare_strings);
    bool is_free = true;
    for (size_t i = 1; is_free && i < list->count; i++) {
        is_free = sorted[i - 1].length == sorted[i].length || !has_at(sorted[i], 0, sorted[i - 1]);
    }
    free(sorted);
    return is_free;
}

void *query_take_patterns(struct query *query, struct literal_list *list) {
    struct bytes *patterns = xmalloc(1, list->count * sizeof *patterns + list->bytes.length);
    uint8_t *next = (uint8_t *)(patterns + list->count);
    for (size_t i = 0; i < list->count; next += patterns[i++].length) {
        const struct bytes literal = literal_list_at(list, i);
        patterns[i] = (struct bytes){memcpy(next, literal.data, literal.length), literal.length};
    }
    query->patterns = patterns;
    query->pattern_count = list->count;
    literal_list_free(list);
    return patterns;
}
