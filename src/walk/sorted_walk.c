#include "walk/sorted_walk.h"

#include "base/alloc.h"

#include <sys/stat.h>

struct dated_entry {
    struct walk_entry entry;
    struct timespec date;
    size_t place; /* in the walk, which settles ties */
};

struct timespec date_for_order(enum walk_order order, int directory, const char *name) {
#ifdef STATX_BTIME
    struct statx extended;
    if (order == ORDER_BY_CREATED && statx(directory, name, 0, STATX_BTIME, &extended) == 0 &&
        extended.stx_mask & STATX_BTIME) {
        return (struct timespec){(time_t)extended.stx_btime.tv_sec,
                                 (long)extended.stx_btime.tv_nsec};
    }
#endif
    struct stat status = {0};
    if (order == ORDER_BY_MODIFIED || order == ORDER_BY_ACCESSED) {
        fstatat(directory, name, &status, 0);
    }
    return order == ORDER_BY_ACCESSED ? status.st_atim : status.st_mtim;
}

void sorted_walk_add(struct sorted_walk *walk, struct walk_entry entry, struct timespec date) {
    const struct dated_entry dated = {entry, date, walk->count};
    APPEND(walk->items, walk->count, walk->capacity, dated);
}

static int compare_dates(const void *first, const void *second) {
    const struct dated_entry *a = first;
    const struct dated_entry *b = second;
    if (a->date.tv_sec != b->date.tv_sec) {
        return a->date.tv_sec < b->date.tv_sec ? -1 : 1;
    }
    if (a->date.tv_nsec != b->date.tv_nsec) {
        return a->date.tv_nsec < b->date.tv_nsec ? -1 : 1;
    }
    return (a->place > b->place) - (a->place < b->place);
}

/* Component by component, so a slash comes before any other byte. */
static int compare_paths(const void *first, const void *second) {
    const uint8_t *a = ((const struct dated_entry *)first)->entry.name.data;
    const uint8_t *b = ((const struct dated_entry *)second)->entry.name.data;
    for (; *a && *a == *b; a++, b++) {
    }
    return (*a == '/' ? 1 : 2 * *a) - (*b == '/' ? 1 : 2 * *b);
}

void sorted_walk_sort(struct sorted_walk *walk, const struct walk_options *options) {
    if (walk->count > 0) {
        qsort(walk->items, walk->count, sizeof *walk->items,
              options->order == ORDER_BY_PATH ? compare_paths : compare_dates);
    }
    for (size_t i = 0; options->is_descending && i < walk->count / 2; i++) {
        const struct dated_entry kept = walk->items[i];
        walk->items[i] = walk->items[walk->count - 1 - i];
        walk->items[walk->count - 1 - i] = kept;
    }
}

bool sorted_walk_next(struct sorted_walk *walk, struct walk_entry *entry) {
    if (walk->next == walk->count) {
        return false;
    }
    buffer_free(&entry->name);
    *entry = walk->items[walk->next++].entry;
    return true;
}
