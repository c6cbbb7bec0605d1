/* Seeded sets whose patterns contain one another, and a naive search for them. */
#pragma once

#include "base/random.h"
#include "machine/set/pattern_set.h"

/* Each pattern is from the text, or a part of an earlier one. Some positions get a second letter.
 */
static inline struct pattern_set random_set(struct random *random, struct bytes text, size_t count,
                                            size_t longest, bool has_classes) {
    struct pattern_set set = {0};
    for (struct bytes source = text; set.count < count;) {
        source = random_below(random, 2) ? source : text;
        const size_t length = 1 + random_below(random, min_size(longest, source.length));
        const size_t start = random_below(random, source.length - length + 1);
        source = bytes_slice(source, start, start + length);
        pattern_set_add_string(&set, source);
        for (size_t at = 0; has_classes && at < length; at++) {
            if (random_below(random, 5) == 0) {
                byte_set_add(&set.patterns[set.count - 1].positions[at],
                             text.data[random_below(random, text.length)]);
            }
        }
    }
    pattern_set_drop_repeats(&set);
    return set;
}

/* How many of the pattern's positions agree with the text from this offset on. */
static inline size_t agreement(const struct class_pattern *pattern, struct bytes text, size_t at) {
    size_t length = 0;
    while (length < pattern->length && at + length < text.length &&
           byte_set_has(&pattern->positions[length], text.data[at + length])) {
        length++;
    }
    return length;
}

static inline size_t patterns_at(const struct pattern_set *set, struct bytes text, size_t at) {
    size_t count = 0;
    for (size_t i = 0; i < set->count; i++) {
        count += agreement(&set->patterns[i], text, at) == set->patterns[i].length;
    }
    return count;
}
