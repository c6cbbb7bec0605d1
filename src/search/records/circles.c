#include "search/records/circles.h"

/* A motif's reach is its length and five times its gaps, so one that fits in a record reaches less
 * than this many turns. The bound keeps a long motif from swelling a block of short records. */
enum { MOST_TURNS = 6 };

static size_t margin(const struct record_rules *rules, uint64_t length) {
    return length < rules->reach ? min_size(rules->reach, MOST_TURNS * (size_t)length)
                                 : rules->reach;
}

/* With gaps, whether a stretch is a site depends on what comes before it too. */
static size_t lead(const struct record_rules *rules, uint64_t length) {
    return most_gaps(rules->query->tolerance) > 0 ? margin(rules, length) : 0;
}

size_t circle_repeat(const struct record_rules *rules, uint64_t length) {
    return lead(rules, length) + margin(rules, length);
}

enum circle_site circle_place(const struct record_rules *rules, uint64_t length,
                              struct site *site) {
    const uint64_t first = lead(rules, length);
    if (site->start < first || site->start >= first + length) {
        return SITE_IS_DROPPED;
    }
    const uint64_t turns = site->start - site->start % length;
    site->start -= turns;
    site->end -= turns;
    return site->end > 2 * length         ? SITE_IS_DROPPED
           : site->start < first % length ? SITE_IS_WRAPPED
                                          : SITE_IS_IN_ORDER;
}

static void close_circle(const struct record_rules *rules, struct bytes start, uint64_t length,
                         struct buffer *symbols) {
    for (size_t left = circle_repeat(rules, length); left > 0;
         left -= min_size(left, start.length)) {
        buffer_append(symbols, first_bytes(start, left));
    }
    buffer_append_byte(symbols, END_OF_RECORD);
}

static bool closes_earlier_record(const struct section *section) {
    return section->part_count > 0 && !section->parts[0].opens && section->parts[0].closes;
}

void circle_unroll(const struct record_rules *rules, const struct section *section,
                   struct buffer *symbols) {
    symbols->length = 0;
    for (size_t part = closes_earlier_record(section); part < section->part_count; part++) {
        const struct bytes own = section_residues(section, part);
        buffer_append(symbols, own);
        if (section->parts[part].closes) {
            close_circle(rules, own, own.length, symbols);
        }
    }
}

static void extend(struct open_circle *circle, const struct record_rules *rules,
                   struct bytes more) {
    buffer_append(&circle->start,
                  first_bytes(more, circle_repeat(rules, OPEN_CIRCLE) - circle->start.length));
    circle->length += more.length;
}

struct bytes open_circle_add(struct open_circle *circle, const struct record_rules *rules,
                             const struct section *section) {
    circle->ending.length = 0;
    if (closes_earlier_record(section)) {
        extend(circle, rules, section_residues(section, 0));
        buffer_append(&circle->ending, section_residues(section, 0));
        close_circle(rules, buffer_bytes(&circle->start), circle->length, &circle->ending);
        circle->length = circle->start.length = 0;
    }
    if (section->part_count > 0 && !section->parts[section->part_count - 1].closes) {
        extend(circle, rules, section_residues(section, section->part_count - 1));
    }
    return buffer_bytes(&circle->ending);
}

void open_circle_free(struct open_circle *circle) {
    buffer_free(&circle->start);
    buffer_free(&circle->ending);
}
