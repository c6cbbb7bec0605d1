#include "search/records/record_collector.h"

#include "search/records/circles.h"

#include <inttypes.h>

void record_collector_init(struct record_collector *collector, struct record_selector *selector,
                           const char *text_name, enum pair_side side) {
    *collector = (struct record_collector){
        .rules = selector->rules,
        .selector = selector,
        .text_name = text_name,
        .side = side,
        .found_in = xcalloc(selector->rules->query->wanted_terms, sizeof *collector->found_in),
    };
}

void record_collector_free(struct record_collector *collector) {
    found_record_free(&collector->record);
    free(collector->found_in);
    buffer_free(&collector->last_name);
}

static void hold(struct record_collector *collector, struct buffer *held, struct bytes more) {
    hold_if_room(collector->rules, held, more, &collector->record.facts.too_long);
}

static struct bytes text_of(const struct record_collector *collector,
                            const struct record_part *part) {
    return bytes_slice(collector->section->text, part->text.start, part->text.end);
}

static void open_record(struct record_collector *collector, const struct record_part *part) {
    struct found_record *record = &collector->record;
    record->facts = (struct record_facts){
        .text_name = collector->text_name,
        .format = collector->place.format,
        .line_number = collector->place.newlines + part->newlines + 1,
        .offset = collector->place.offset + part->text.start,
    };
    record->term_count = record->name.length = record->held.length = 0;
    record->wrapped.count = record->sites.count = 0;
    if (record->spool.file || record->spool.error) {
        site_spool_clear(&record->spool);
    }
    collector->first_symbol = collector->symbols;
    collector->is_named = !prints_sites(collector->rules) && !collector->rules->paired;
}

static void close_record(struct record_collector *collector) {
    const struct record_part *last = collector->ended;
    struct found_record *record = &collector->record;
    const uint64_t number = collector->closed_records++;
    collector->ended = NULL;
    if (collector->selector->done) {
        return;
    }
    record->facts.end = collector->place.offset + last->text.end;
    record->facts.text = prints_text(collector->rules) && last->opens ? text_of(collector, last)
                                                                      : buffer_bytes(&record->held);
    const bool may_be_last = collector->next_part + 1 >= collector->section->part_count;
    if (collector->rules->paired && may_be_last) {
        collector->last_name.length = 0;
        buffer_append(&collector->last_name, buffer_bytes(&record->name));
    }
    record_selector_take(collector->selector, record,
                         collector->side == ALTERNATING_MATES ? (size_t)(number % 2)
                                                              : collector->side);
}

static void extend_name(struct record_collector *collector, const struct record_part *part) {
    struct buffer *name = &collector->record.name;
    const struct bytes text = collector->section->text;
    const struct bytes header = bytes_slice(text, part->text.start + part->opens, part->header_end);
    const struct bytes word = name_in_header(header);
    const bool goes_on = name->length == 0 || word.data == header.data;
    if (goes_on) {
        hold(collector, name, word);
    }
    collector->is_named = !goes_on || word.data + word.length < text.data + part->text.end;
}

static void take_part(struct record_collector *collector) {
    const size_t index = collector->next_part++;
    const struct record_part *part = &collector->section->parts[index];
    if (part->opens) {
        open_record(collector, part);
    }
    if (!collector->is_named) {
        extend_name(collector, part);
    }
    if (prints_text(collector->rules) && !(part->opens && part->closes) &&
        !collector->selector->done) {
        hold(collector, &collector->record.held, text_of(collector, part));
    }
    collector->symbols += part->residue_end - (index > 0 ? part[-1].residue_end : 0);
    const uint64_t length = collector->symbols - collector->first_symbol - part->closes;
    collector->record.facts.length = length;
    collector->ended = part->closes ? part : NULL;
    if (part->closes && collector->rules->query->is_circular) {
        collector->symbols += circle_repeat(collector->rules, length);
    }
}

/* Takes parts up to the one that has this symbol, and closes the records before that one. */
static void advance(struct record_collector *collector, uint64_t symbol) {
    while (collector->symbols <= symbol) {
        if (collector->ended) {
            close_record(collector);
        } else if (collector->next_part < collector->section->part_count) {
            take_part(collector);
        } else {
            return;
        }
    }
}

/* The same for an offset in the text. */
static void advance_in_text(struct record_collector *collector, uint64_t offset) {
    const struct section *section = collector->section;
    while (collector->next_part < section->part_count &&
           collector->place.offset + section->parts[collector->next_part].text.start <= offset) {
        if (collector->ended) {
            close_record(collector);
        }
        take_part(collector);
    }
}

void record_collector_begin(struct record_collector *collector, const struct section *section,
                            struct section_place place) {
    collector->section = section;
    collector->place = place;
    collector->next_part = 0;
}

void record_collector_end(struct record_collector *collector) {
    advance(collector, UINT64_MAX);
}

static void add_term(struct record_collector *collector, uint32_t term) {
    struct found_record *record = &collector->record;
    if (term == UNWANTED_TERM) {
        record->facts.unwanted = true;
    } else if (collector->found_in[term] != record->facts.line_number) {
        collector->found_in[term] = record->facts.line_number;
        APPEND(record->terms, record->term_count, record->term_capacity, term);
        collector->has_matched = true;
    }
}

static void add_site(struct record_collector *collector, struct sites *list, struct site site) {
    struct record_facts *facts = &collector->record.facts;
    collector->sites_seen++;
    facts->site_count++;
    if (prints_sites(collector->rules) && !collector->rules->invert && !facts->unwanted &&
        !facts->too_long && !collector->selector->done) {
        sites_add(list, site);
    }
}

void record_collector_add(struct record_collector *collector, const struct sites *sites,
                          uint64_t origin) {
    const struct motif_query *query = collector->rules->query;
    struct found_record *record = &collector->record;
    for (size_t i = 0; i < sites->count; i++) {
        struct site site = sites->items[i];
        advance(collector, origin + site.end - 1);
        site.start += origin - collector->first_symbol;
        site.end += origin - collector->first_symbol;
        const enum circle_site kind =
            query->is_circular
                ? circle_place(collector->rules,
                               collector->ended ? record->facts.length : OPEN_CIRCLE, &site)
                : SITE_IS_IN_ORDER;
        if (kind == SITE_IS_DROPPED) {
            continue;
        }
        const uint32_t term = motif_of(query, site.pattern)->term;
        add_term(collector, term);
        if (term != UNWANTED_TERM) {
            add_site(collector, kind == SITE_IS_WRAPPED ? &record->wrapped : &record->sites, site);
        }
        if (!collector->selector->done) {
            record_selector_glance(collector->selector, record);
        }
    }
}

void record_collector_add_hits(struct record_collector *collector, const struct header_hits *hits,
                               uint64_t origin) {
    struct record_facts *facts = &collector->record.facts;
    for (size_t i = 0; i < hits->sites.count; i++) {
        struct site hit = hits->sites.items[i];
        advance_in_text(collector, origin + hit.start);
        hit.start += origin - facts->offset;
        hit.end += origin - facts->offset;
        const bool is_match = hit.start < hit.end;
        if (is_match) {
            add_site(collector, &collector->record.sites, hit);
        } else if (hit.pattern != FAILED_TERM) {
            add_term(collector, hit.pattern);
        } else if (!collector->selector->done) {
            facts->undecided = true;
            file_output_report(collector->selector->output, MESSAGE_FAILURE, collector->text_name,
                               "line %" PRIu64 ": the header was not searched: %s",
                               facts->line_number, hits->failure);
        }
    }
}
