#include "match/required_strings.h"

#include "base/alloc.h"
#include "match/locale/locale_needs.h"
#include "match/regex/parse.h"
#include "match/regex/syntax/literals.h"

enum { MOST_PER_PATTERN = 4 };

static void add_pattern(struct requirements *requirements, struct bytes pattern,
                        const struct query *query) {
    struct charset_pool pool = {0};
    struct buffer error = {0};
    struct perl_pattern parsed = parse_pattern(pattern, query, &pool, &error);
    const bool is_told =
        parsed.tree && (parsed.fidelity == TREE_IS_EXACT ||
                        (parsed.fidelity == TREE_IS_FILTER && !query->rules.multiline));
    if (is_told) {
        const bool ignore_case = node_traits(parsed.tree).ignores_case;
        struct required_literals lists[MOST_PER_PATTERN] = {0};
        const size_t count = find_required_literals(parsed.tree, lists, MOST_PER_PATTERN);
        for (size_t i = 0; i < count; i++) {
            APPEND(requirements->items, requirements->count, requirements->capacity,
                   (struct required_strings){lists[i].strings, ignore_case});
        }
    }
    node_free(parsed.tree);
    buffer_free(&parsed.source);
    buffer_free(&error);
    charset_pool_free(&pool);
}

/* Adds to `any` the pattern's list with the longest strings. Returns false if it has none. */
static bool add_alternative(struct required_strings *any, struct bytes pattern,
                            const struct query *query) {
    struct requirements own = {0};
    add_pattern(&own, pattern, query);
    const struct required_strings *best = own.items;
    for (size_t i = 1; i < own.count; i++) {
        if (literal_list_shortest(&own.items[i].strings) > literal_list_shortest(&best->strings)) {
            best = &own.items[i];
        }
    }
    if (best) {
        literal_list_add_all(&any->strings, &best->strings);
        any->ignore_case |= best->ignore_case;
    }
    const bool has_any = own.count > 0;
    requirements_free(&own);
    return has_any;
}

static void add_alternatives(struct requirements *requirements, const struct query *query) {
    struct required_strings any = {0};
    bool is_known = query->pattern_count > 0;
    for (size_t i = 0; is_known && i < query->pattern_count; i++) {
        is_known = add_alternative(&any, query->patterns[i], query);
    }
    if (is_known) {
        APPEND(requirements->items, requirements->count, requirements->capacity, any);
    } else {
        literal_list_free(&any.strings);
    }
}

struct requirements requirements_of(const struct query *query, size_t most_patterns) {
    struct requirements requirements = {0};
    const bool is_literal = query->tolerance.limit == 0 && !query->normalize;
    for (size_t i = 0; is_literal && i + 1 < pattern_list_count(query); i++) {
        const struct query part = query_for(query, pattern_list_at(query, i));
        if (part.pattern_count > most_patterns || locale_need_of(&part) != LOCALE_NEEDS_NOTHING) {
            continue;
        }
        if (part.pattern_count == 1) {
            add_pattern(&requirements, part.patterns[0], &part);
        } else {
            add_alternatives(&requirements, &part);
        }
    }
    return requirements;
}

void requirements_free(struct requirements *requirements) {
    for (size_t i = 0; i < requirements->count; i++) {
        literal_list_free(&requirements->items[i].strings);
    }
    free(requirements->items);
}
