#include "machine/set/pattern_set.h"

#include "base/alloc.h"

void class_pattern_append(struct class_pattern *pattern, const struct byte_set *positions,
                          size_t count) {
    for (size_t i = 0; i < count; i++) {
        APPEND(pattern->positions, pattern->length, pattern->capacity, positions[i]);
    }
}

struct class_pattern *pattern_set_add(struct pattern_set *set) {
    APPEND(set->patterns, set->count, set->capacity, (struct class_pattern){0});
    return &set->patterns[set->count - 1];
}

struct byte_set class_of_byte(uint8_t byte, bool fold_case) {
    struct byte_set class = {0};
    byte_set_add(&class, byte);
    byte_set_add(&class, fold_case && ascii_is_letter(byte) ? byte ^ 0x20U : byte);
    return class;
}

void pattern_set_add_string(struct pattern_set *set, struct bytes string) {
    struct class_pattern *pattern = pattern_set_add(set);
    for (size_t at = 0; at < string.length; at++) {
        const struct byte_set class = class_of_byte(string.data[at], false);
        class_pattern_append(pattern, &class, 1);
    }
}

static bool are_equal(const struct class_pattern *a, const struct class_pattern *b) {
    return a->length == b->length &&
           (a->length == 0 ||
            memcmp(a->positions, b->positions, a->length * sizeof *a->positions) == 0);
}

void pattern_set_merge_last(struct pattern_set *set) {
    for (; set->count >= 2; free(set->patterns[--set->count].positions)) {
        const struct class_pattern *a = &set->patterns[set->count - 2];
        const struct class_pattern *b = a + 1;
        size_t differences = a->length == b->length ? 0 : 2;
        for (size_t at = 0; at < a->length && differences < 2; at++) {
            differences += memcmp(&a->positions[at], &b->positions[at], sizeof *a->positions) != 0;
        }
        if (differences > 1) {
            return;
        }
        for (size_t at = 0; at < a->length; at++) {
            byte_set_add_all(&a->positions[at], &b->positions[at]);
        }
    }
}

void pattern_set_drop_repeats(struct pattern_set *set) {
    size_t kept = 0;
    for (size_t i = 0; i < set->count; i++) {
        bool is_new = true;
        for (size_t j = 0; j < kept && is_new; j++) {
            is_new = !are_equal(&set->patterns[i], &set->patterns[j]);
        }
        if (is_new) {
            set->patterns[kept++] = set->patterns[i];
        } else {
            free(set->patterns[i].positions);
        }
    }
    set->count = kept;
}

size_t pattern_set_shortest(const struct pattern_set *set) {
    size_t length = SIZE_MAX;
    for (size_t i = 0; i < set->count; i++) {
        length = min_size(length, set->patterns[i].length);
    }
    return length;
}

size_t pattern_set_longest(const struct pattern_set *set) {
    size_t length = 0;
    for (size_t i = 0; i < set->count; i++) {
        length = max_size(length, set->patterns[i].length);
    }
    return length;
}

static bool append_as_string(const struct class_pattern *pattern, bool fold_case,
                             struct buffer *string) {
    const size_t start = string->length;
    for (size_t at = 0; at < pattern->length; at++) {
        uint8_t byte = 0;
        while (byte < UINT8_MAX && !byte_set_has(&pattern->positions[at], byte)) {
            byte++;
        }
        const struct byte_set class = class_of_byte(byte, fold_case);
        if (memcmp(&class, &pattern->positions[at], sizeof class) != 0) {
            string->length = start;
            return false;
        }
        buffer_append_byte(string, byte);
    }
    return true;
}

bool pattern_set_as_string(const struct pattern_set *set, struct buffer *string, bool *fold_case) {
    *fold_case = set->count == 1 && !append_as_string(set->patterns, false, string);
    return set->count == 1 && (!*fold_case || append_as_string(set->patterns, true, string));
}

bool pattern_set_has_prefixes(const struct pattern_set *set) {
    for (size_t pair = 0; pair < set->count * set->count; pair++) {
        const struct class_pattern *a = &set->patterns[pair / set->count];
        const struct class_pattern *b = &set->patterns[pair % set->count];
        bool is_prefix = a < b && a->length < b->length;
        for (size_t at = 0; at < a->length && is_prefix; at++) {
            is_prefix = byte_sets_meet(&a->positions[at], &b->positions[at]);
        }
        if (is_prefix) {
            return true;
        }
    }
    return false;
}

void pattern_set_free(struct pattern_set *set) {
    for (size_t i = 0; i < set->count; i++) {
        free(set->patterns[i].positions);
    }
    free(set->patterns);
    *set = (struct pattern_set){0};
}
