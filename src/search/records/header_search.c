#include "search/records/header_search.h"

#include "match/lines.h"
#include "match/match_cursor.h"
#include "match/planner.h"

struct header_matcher {
    struct matcher_list matchers; /* of the wanted terms, and then of any unwanted one */
    size_t wanted_terms;
};

struct header_finder {
    const struct header_matcher *matcher;
    const struct record_rules *rules;
    const struct sampling *sampling;
    struct planning_pace pace;
    struct buffer lines;
    struct finder *finders[];
};

struct header_matcher *header_matcher_new(const struct query *query, struct buffer *error) {
    struct header_matcher *self = xcalloc(1, sizeof *self);
    self->wanted_terms = pattern_list_count(query) - 1;
    if (!matcher_compile_lists(query, &self->matchers, error)) {
        free(self);
        return NULL;
    }
    return self;
}

void header_matcher_free(struct header_matcher *matcher) {
    matcher_list_free(&matcher->matchers);
    free(matcher);
}

const char *header_matcher_engine(const struct header_matcher *matcher) {
    return matcher->matchers.items[0]->engine;
}

struct header_finder *header_finder_new(const struct header_matcher *matcher,
                                        const struct record_rules *rules,
                                        const struct sampling *sampling) {
    struct header_finder *finder =
        xcalloc(1, sizeof *finder + matcher->matchers.count * sizeof(struct finder *));
    finder->matcher = matcher;
    finder->rules = rules;
    finder->sampling = sampling;
    for (size_t i = 0; i < matcher->matchers.count; i++) {
        finder->finders[i] = finder_new(matcher->matchers.items[i]);
    }
    return finder;
}

void header_finder_free(struct header_finder *finder) {
    for (size_t i = 0; i < finder->matcher->matchers.count; i++) {
        finder_free(finder->finders[i]);
    }
    buffer_free(&finder->lines);
    free(finder);
}

static void add_failure(struct header_hits *hits, size_t at, const char *cause) {
    sites_add(&hits->sites, (struct site){at, at, FAILED_TERM, 0});
    hits->failure = cause;
}

static enum find_result add_matches(struct finder *finder, struct span line, uint32_t term,
                                    struct sites *sites) {
    struct match_cursor cursor = {.finder = finder,
                                  .text = finder->text,
                                  .utf8 = finder->matcher->query.rules.utf8,
                                  .from = line.start};
    struct span match;
    enum find_result result;
    while ((result = match_cursor_next(&cursor, line.end, &match)) == FIND_FOUND) {
        sites_add(sites, (struct site){match.start, match.end, term, 0});
    }
    return result;
}

static void find_term(struct finder *finder, struct bytes lines, uint32_t term, bool lists_matches,
                      struct header_hits *hits) {
    finder_load(finder, lines);
    for (struct span line = {0, 0}; line.end < lines.length;) {
        size_t inside;
        enum find_result result = finder->find_line(finder, line.end, &inside);
        if (result == FIND_NONE) {
            return;
        }
        line =
            (struct span){line_start(lines, line.end, inside, '\n'), line_end(lines, inside, '\n')};
        if (result == FIND_FOUND) {
            sites_add(&hits->sites, (struct site){line.start, line.start, term, 0});
            result = lists_matches ? add_matches(finder, line, term, &hits->sites) : result;
        }
        if (result == FIND_FAILED) {
            add_failure(hits, line.start, finder->failure);
        }
    }
}

static void search_lines(struct header_finder *finder, struct bytes lines,
                         struct header_hits *hits) {
    const struct header_matcher *matcher = finder->matcher;
    const uint64_t expected = planning_pace_advance(&finder->pace, lines.length);
    struct model sampled;
    const struct forecast forecast =
        expected > 0 ? forecast_from_head(finder->sampling, lines, expected, &sampled)
                     : (struct forecast){0};
    for (size_t i = 0; i < matcher->matchers.count; i++) {
        if (forecast.model) {
            finder_adapt(finder->finders[i], &forecast);
        }
        const bool is_wanted = i < matcher->wanted_terms;
        find_term(finder->finders[i], lines, is_wanted ? (uint32_t)i : UNWANTED_TERM,
                  is_wanted && finder->rules->lists_sites, hits);
    }
    sites_sort(&hits->sites, 0);
}

/* Without any '>' or '@' and the newline. */
static struct bytes header_in(const struct section *section, const struct record_part *part) {
    return bytes_slice(section->text, part->text.start + part->opens, part->header_end);
}

static struct bytes without_cr(struct bytes header) {
    return first_bytes(header, header.length -
                                   (header.length > 0 && header.data[header.length - 1] == '\r'));
}

static struct bytes whole_header(const struct section *section, const struct record_part *part) {
    return without_cr(header_in(section, part));
}

static bool ends_header(const struct record_part *part) {
    return part->header_end < part->text.end || part->closes;
}

void header_finder_search(struct header_finder *finder, const struct section *section,
                          struct header_hits *hits) {
    finder->lines.length = hits->sites.count = 0;
    for (size_t i = 0; i < section->part_count; i++) {
        if (section->parts[i].opens && ends_header(&section->parts[i])) {
            buffer_append(&finder->lines, whole_header(section, &section->parts[i]));
            buffer_append_byte(&finder->lines, '\n');
        }
    }
    if (finder->lines.length == 0) {
        return;
    }
    search_lines(finder, buffer_bytes(&finder->lines), hits);

    const struct record_part *part = section->parts + !section->parts[0].opens;
    size_t line = 0;
    for (size_t i = 0; i < hits->sites.count; i++) {
        struct site *hit = &hits->sites.items[i];
        while (hit->start > line + whole_header(section, part).length) {
            line += whole_header(section, part++).length + 1;
        }
        hit->start += part->text.start + 1 - line;
        hit->end += part->text.start + 1 - line;
    }
}

void split_header_end(struct split_header *header, struct header_finder *finder,
                      const struct section *section, struct header_hits *hits) {
    hits->sites.count = 0;
    if (!header->is_open || section->part_count == 0) {
        return;
    }
    const struct bytes more = header_in(section, &section->parts[0]);
    hold_if_room(finder->rules, &header->text, more, &header->too_long);
    header->is_open = !ends_header(&section->parts[0]);
    if (!header->is_open && header->too_long) {
        add_failure(hits, 0, "it is too long to hold; raise --max-line");
    } else if (!header->is_open) {
        header->text.length = without_cr(buffer_bytes(&header->text)).length;
        buffer_append_byte(&header->text, '\n');
        search_lines(finder, buffer_bytes(&header->text), hits);
    }
}

void split_header_start(struct split_header *header, const struct section *section,
                        uint64_t section_offset) {
    const struct record_part *last =
        section->part_count > 0 ? &section->parts[section->part_count - 1] : NULL;
    if (last && last->opens && !ends_header(last)) {
        header->text.length = 0;
        buffer_append(&header->text, header_in(section, last));
        header->offset = section_offset + last->text.start + 1;
        header->is_open = true;
        header->too_long = false;
    }
}
