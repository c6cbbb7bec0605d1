#include "match/approximate/near_matcher.h"

#include "match/approximate/locator.h"
#include "match/lines.h"

enum { CASE_BIT = 0x20 };

struct near_matcher {
    struct matcher base;
    struct locator *locator;
};

/* All the sites that start in `starts`. Those before `next` start before `asked`. */
struct known_sites {
    struct span starts;
    struct sites sites;
    size_t next;
    size_t asked;
};

struct near_finder {
    struct finder base;
    struct site_finder *sites;
    struct known_sites for_lines;
    struct known_sites for_matches;
};

static void adapt(struct finder *base, const struct forecast *forecast) {
    site_finder_adapt(((struct near_finder *)base)->sites, forecast->model);
}

static void load(struct finder *base) {
    struct near_finder *finder = (struct near_finder *)base;
    finder->for_lines.starts = finder->for_matches.starts = (struct span){0, 0};
}

/* Moves known->next to the first site at or after `from`, if there is one. */
static bool seek(struct near_finder *finder, struct known_sites *known, enum near_goal goal,
                 size_t from) {
    for (; from < finder->base.text.length; from = known->starts.end) {
        if (!span_holds(known->starts, from) || from < known->asked) {
            known->starts =
                (struct span){from, min_size(from + SITE_STRETCH, finder->base.text.length)};
            known->sites.count = known->next = 0;
            site_finder_find(finder->sites, finder->base.text, known->starts, goal, &known->sites);
        }
        known->asked = from;
        for (; known->next < known->sites.count; known->next++) {
            if (known->sites.items[known->next].start >= from) {
                return true;
            }
        }
    }
    return false;
}

static enum find_result find_line(struct finder *base, size_t from, size_t *inside) {
    struct near_finder *finder = (struct near_finder *)base;
    struct known_sites *known = &finder->for_lines;
    if (!seek(finder, known, GOAL_LINES, from)) {
        return FIND_NONE;
    }
    *inside = (size_t)known->sites.items[known->next].start;
    return FIND_FOUND;
}

static enum find_result find_match(struct finder *base, size_t from, struct span *match) {
    struct near_finder *finder = (struct near_finder *)base;
    struct known_sites *known = &finder->for_matches;
    if (!seek(finder, known, GOAL_SITES, from)) {
        return FIND_NONE;
    }
    const struct site *site = &known->sites.items[known->next];
    while (site + 1 < known->sites.items + known->sites.count && site[1].start == site->start) {
        site++;
    }
    *match = (struct span){(size_t)site->start, (size_t)site->end};
    return FIND_FOUND;
}

static void free_finder(struct finder *base) {
    struct near_finder *finder = (struct near_finder *)base;
    site_finder_free(finder->sites);
    sites_free(&finder->for_lines.sites);
    sites_free(&finder->for_matches.sites);
}

static void start(struct finder *base) {
    ((struct near_finder *)base)->sites =
        site_finder_new(((const struct near_matcher *)base->matcher)->locator);
}

static void free_matcher(struct matcher *base) {
    locator_free(((struct near_matcher *)base)->locator);
}

void explain_excess_tolerance(struct buffer *error, struct tolerance tolerance,
                              struct bytes pattern, size_t telling) {
    buffer_printf(error, "%s=%zu would let everything match '%.*s'",
                  tolerance.gaps ? "--errors" : "--mismatches", tolerance.limit,
                  (int)pattern.length, (const char *)pattern.data);
    buffer_printf(error, "; the most for that pattern is %zu", telling - (telling > 0));
}

bool check_tolerance(const struct query *query, struct buffer *error) {
    for (size_t i = 0; i < query->pattern_count; i++) {
        const size_t length = character_count(query->rules.utf8, query->patterns[i]);
        if (length <= query->tolerance.limit) {
            explain_excess_tolerance(error, query->tolerance, query->patterns[i], length);
            return false;
        }
    }
    return true;
}

struct matcher *near_matcher_new(const struct query *query) {
    static const struct matcher_type type = {sizeof(struct near_finder),
                                             .start = start,
                                             .adapt = adapt,
                                             .load = load,
                                             .find_line = find_line,
                                             .find_match = find_match,
                                             .free_finder = free_finder,
                                             .free_matcher = free_matcher};
    struct near_alphabet alphabet = {.key_mask = query->ignore_case ? 0xff ^ CASE_BIT : 0xff};
    for (size_t i = 0; i < BYTE_VALUES; i++) {
        const uint8_t mask = ascii_is_letter((uint8_t)i) ? alphabet.key_mask : 0xff;
        alphabet.test_of[i] = (struct byte_test){mask, (uint8_t)i & mask};
        alphabet.occurs[i] = true;
    }
    struct locator *locator = locator_new(query, NULL, &alphabet);
    struct near_matcher *self =
        matcher_new(&type, sizeof *self, query, locator_engine(locator), locator_reach(locator));
    self->locator = locator;
    return &self->base;
}
