#include "match/counted/listed_finder.h"

#include "match/boundary.h"

struct listed_finder {
    struct finder base;
    const struct query *query;
    bool lacks_dotless_i;
    bool lacks_long_s;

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
    const struct listed_finder *finder = (const struct listed_finder *)base;
    return !(finder->lacks_dotless_i && has_text(text, "\xc4\xb1")) &&
           !(finder->lacks_long_s && has_text(text, "\xc5\xbf"));
}

static enum find_result find_match(struct finder *base, size_t from, struct span *match) {
    struct listed_finder *finder = (struct listed_finder *)base;
    const struct query *query = finder->query;
    const size_t length = query->patterns[0].length;
    if (from < finder->asked) {
        listed_finder_place(base, finder->reader.list, finder->origin);
    }
    for (uint64_t offset;; from = match->start + 1) {
        finder->asked = from;
        if (!occurrence_reader_seek(&finder->reader, finder->origin + from, &offset) ||
            offset - finder->origin + length > base->text.length) {
            return FIND_NONE;
        }
        match->start = finder->asked = (size_t)(offset - finder->origin);
        match->end = match->start + length;
        if (boundary_accepts(query->extent, &query->rules, base->text, *match)) {
            return FIND_FOUND;
        }
    }
}

static bool folds_letter(const struct query *query, uint8_t small) {
    const struct bytes pattern = query->patterns[0];
    return query->ignore_case && query->rules.utf8 &&
           (memchr(pattern.data, small, pattern.length) ||
            memchr(pattern.data, small ^ 0x20, pattern.length));
}

struct finder *listed_finder_new(const struct query *query) {
    static const struct matcher_type type = {sizeof(struct listed_finder),
                                             .find_match = find_match};
    static const struct matcher matcher = {.type = &type};
    struct listed_finder *finder = (struct listed_finder *)finder_new(&matcher);
    finder->query = query;
    finder->lacks_dotless_i = folds_letter(query, 'i');
    finder->lacks_long_s = folds_letter(query, 's');
    return &finder->base;
}
