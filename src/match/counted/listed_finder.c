#include "match/counted/listed_finder.h"

#include "match/boundary.h"

struct listed_finder {
    struct finder base;
    const struct query *query;
    const struct strategy_patterns *patterns;

    struct occurrence_reader reader;
    uint64_t origin;
    size_t asked; /* the reader has passed the occurrences before this */
};

void listed_finder_place(struct finder *base, const struct occurrences *list, uint64_t origin) {
    struct listed_finder *finder = (struct listed_finder *)base;
    finder->reader = occurrences_read_from(list, origin);
    finder->origin = origin;
    finder->asked = 0;
}

bool listed_finder_suffices(const struct finder *base, struct bytes text) {
    const struct strategy_patterns *patterns = ((const struct listed_finder *)base)->patterns;
    if (patterns->left_out.count > 0) {
        text = bytes_slice(text, ascii_prefix(text), text.length);
    }
    bool suffices = !patterns->needs_matcher;
    for (size_t i = 0; i < patterns->left_out.count && suffices && text.length > 0; i++) {
        const struct bytes form = literal_list_at(&patterns->left_out, i);
        suffices = !memmem(text.data, text.length, form.data, form.length);
    }
    return suffices;
}

static bool accepts(const struct listed_finder *finder, size_t start, size_t length) {
    return length <= finder->base.text.length - start &&
           boundary_accepts(finder->query->extent, &finder->query->rules, finder->base.text,
                            (struct span){start, start + length});
}

/* The length of the longest match at a listed offset, or 0. The list has only the starts. */
static size_t longest_at(const struct listed_finder *finder, size_t start) {
    const struct strategy_patterns *patterns = finder->patterns;
    if (is_one_string(patterns)) {
        return accepts(finder, start, patterns->string.length) ? patterns->string.length : 0;
    }
    const struct bytes rest = bytes_slice(finder->base.text, start, finder->base.text.length);
    size_t longest = 0;
    for (size_t i = 0; i < patterns->set.count; i++) {
        const struct class_pattern *pattern = &patterns->set.patterns[i];
        if (pattern->length > longest && class_pattern_starts(pattern, rest) &&
            accepts(finder, start, pattern->length)) {
            longest = pattern->length;
        }
    }
    return longest;
}

static enum find_result find_match(struct finder *base, size_t from, struct span *match) {
    struct listed_finder *finder = (struct listed_finder *)base;
    if (from < finder->asked) {
        listed_finder_place(base, finder->reader.list, finder->origin);
    }
    for (uint64_t offset;; from = match->start + 1) {
        finder->asked = from;
        if (!occurrence_reader_seek(&finder->reader, finder->origin + from, &offset) ||
            offset - finder->origin >= base->text.length) {
            return FIND_NONE;
        }
        match->start = finder->asked = (size_t)(offset - finder->origin);
        match->end = match->start + longest_at(finder, match->start);
        if (match->end > match->start) {
            return FIND_FOUND;
        }
    }
}

struct finder *listed_finder_new(const struct query *query,
                                 const struct strategy_patterns *patterns) {
    static const struct matcher_type type = {sizeof(struct listed_finder),
                                             .find_match = find_match};
    static const struct matcher matcher = {.type = &type};
    struct listed_finder *finder = (struct listed_finder *)finder_new(&matcher);
    finder->query = query;
    finder->patterns = patterns;
    return &finder->base;
}
