#include "base/alloc.h"

#include "base/diag.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

void *require_memory(void *memory) {
    if (!memory) {
        diag_fatal("memory exhausted");
    }
    return memory;
}

void *xmalloc(size_t count, size_t item_size) {
    return xrealloc(NULL, count, item_size);
}

void *xcalloc(size_t count, size_t item_size) {
    return require_memory(calloc(count ? count : 1, item_size));
}

void *xcalloc_table(size_t count, size_t item_size) {
    enum { HUGE_PAGE = 2 << 20 };
    size_t size;
    if (__builtin_mul_overflow(count, item_size, &size) || size < HUGE_PAGE / 8) {
        return xcalloc(count, item_size);
    }
    const size_t rounded = (size + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
    void *table = require_memory(aligned_alloc(HUGE_PAGE, rounded));
#ifdef MADV_HUGEPAGE
    madvise(table, rounded, MADV_HUGEPAGE);
#endif
    return memset(table, 0, size);
}

void *xrealloc(void *items, size_t count, size_t item_size) {
    size_t size;
    if (__builtin_mul_overflow(count, item_size, &size)) {
        return require_memory(NULL);
    }
    return require_memory(realloc(items, size ? size : 1));
}

char *xstrdup(const char *text) {
    return require_memory(strdup(text));
}

void *xgrow(void *items, size_t *capacity, size_t needed, size_t item_size) {
    if (needed <= *capacity) {
        return items;
    }
    const size_t grown = *capacity + *capacity / 2 + 16;
    *capacity = grown > needed ? grown : needed;
    return xrealloc(items, *capacity, item_size);
}
