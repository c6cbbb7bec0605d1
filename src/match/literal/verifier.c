#include "match/literal/verifier.h"

#include "base/alloc.h"

static bool same_symbol(const struct verifier *verifier, uint8_t a, uint8_t b) {
    return a == b || (verifier->fold_case && ascii_lower(a) == ascii_lower(b));
}

void verifier_init(struct verifier *verifier, struct bytes pattern, bool fold_case) {
    size_t *border = xcalloc(pattern.length + 1, sizeof *border);
    *verifier = (struct verifier){pattern, fold_case, border};
    size_t length = 0;
    for (size_t i = 1; i < pattern.length; i++) {
        while (length > 0 && !same_symbol(verifier, pattern.data[i], pattern.data[length])) {
            length = border[length];
        }
        length += same_symbol(verifier, pattern.data[i], pattern.data[length]);
        border[i + 1] = length;
    }
}

void verifier_free(struct verifier *verifier) {
    free(verifier->border);
    verifier->border = NULL;
}

/* Extends a match of the first `matched` bytes as far as it goes. */
static size_t extend(const struct verifier *verifier, const uint8_t *window, size_t matched) {
    enum { WORD = 8 };
    const struct bytes pattern = verifier->pattern;
    while (pattern.length - matched >= WORD &&
           memcmp(window + matched, pattern.data + matched, WORD) == 0) {
        matched += WORD;
    }
    while (matched < pattern.length &&
           same_symbol(verifier, window[matched], pattern.data[matched])) {
        matched++;
    }
    return matched;
}

bool verifier_check(const struct verifier *verifier, struct verifier_memory *memory,
                    const uint8_t *text, size_t start) {
    if (start >= memory->end || start < memory->last_checked) {
        memory->end = start;
        memory->matched = 0;
    }
    memory->last_checked = start;
    while (memory->end - memory->matched < start) {
        memory->matched = verifier->border[memory->matched];
    }
    if (memory->end - memory->matched > start) {
        return false;
    }
    const size_t matched = extend(verifier, text + start, memory->matched);
    const bool whole = matched == verifier->pattern.length;
    memory->accesses += matched - memory->matched + !whole;
    memory->matched = matched;
    memory->end = start + matched;
    return whole;
}

void verifier_drop_front(const struct verifier *verifier, struct verifier_memory *memory,
                         size_t count) {
    if (memory->end <= count) {
        *memory = (struct verifier_memory){.accesses = memory->accesses};
        return;
    }
    while (memory->end - memory->matched < count) {
        memory->matched = verifier->border[memory->matched];
    }
    memory->end -= count;
    memory->last_checked -= min_size(memory->last_checked, count);
}
