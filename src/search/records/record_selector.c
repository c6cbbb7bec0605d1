#include "search/records/record_selector.h"

#include "base/temporary.h"
#include "match/lines.h"

#include <inttypes.h>
#include <stdlib.h>

void record_selector_init(struct record_selector *selector, const struct record_rules *rules,
                          struct sink *sink, struct file_output *output, const char *text_name) {
    *selector = (struct record_selector){
        .rules = rules,
        .sink = sink,
        .output = output,
        .text_name = text_name,
        .found_in = xcalloc(rules->query->wanted_terms, sizeof *selector->found_in),
        .done = rules->enough == 0,
    };
}

void record_selector_free(struct record_selector *selector) {
    free(selector->found_in);
    buffer_free(&selector->name);
    buffer_free(&selector->held);
    site_spool_clear(&selector->spool);
    sites_free(&selector->sites);
    free(selector->spans);
}

static bool prints_text(const struct record_rules *rules) {
    return rules->needs.detail == DETAIL_LINES && !rules->needs.only_matches;
}

static bool prints_sites(const struct record_rules *rules) {
    return rules->needs.detail == DETAIL_LINES && rules->needs.matches != MATCHES_NONE;
}

static bool matches_so_far(const struct record_selector *selector) {
    return selector->record.terms_found == selector->rules->query->wanted_terms &&
           !selector->record.unwanted;
}

/* Whether the open record is selected whatever the rest of it holds. That of a FASTQ record may
 * show that it is malformed. */
static bool is_sure(const struct record_selector *selector) {
    const struct motif_query *query = selector->rules->query;
    return matches_so_far(selector) && !selector->rules->invert &&
           selector->place.format == FORMAT_FASTA &&
           query->motifs[query->motif_count - 1].term != UNWANTED_TERM;
}

/* The offset in a record's text just past this many more residues. */
static size_t skip_residues(struct bytes text, size_t at, uint64_t count) {
    for (; count > 0; at++) {
        count -= !is_blank_or_break(text.data[at]);
    }
    return at;
}

static void place_sites(struct record_selector *selector, struct bytes text) {
    const struct sites *sites = &selector->sites;
    selector->spans =
        xgrow(selector->spans, &selector->span_capacity, sites->count, sizeof *selector->spans);
    size_t at = line_end(text, 0, '\n');
    uint64_t passed = 0;
    for (size_t i = 0; i < sites->count; i++) {
        const struct site *site = &sites->items[i];
        at = skip_residues(text, at, site->start - passed + 1) - 1;
        passed = site->start;
        selector->spans[i] = (struct span){at, skip_residues(text, at, site->end - site->start)};
    }
}

/* Gives the sink the open record with the sites that have gathered, and forgets those. */
static void report(struct record_selector *selector, struct line line) {
    const struct record record = {buffer_bytes(&selector->name), selector->rules->query,
                                  selector->sites.items, selector->sites.count};
    line.number = selector->record.line_number;
    line.offset = selector->record.offset;
    line.record = &record;
    selector->sink->selected_line(selector->sink, &line);
    selector->sites.count = 0;
}

static void hold(struct record_selector *selector, struct buffer *held, struct bytes more) {
    selector->record.too_long = selector->record.too_long ||
                                held->length + more.length > selector->rules->max_held ||
                                !buffer_try_reserve(held, more.length + 1);
    if (!selector->record.too_long) {
        buffer_append(held, more);
    }
}

static struct bytes text_of(const struct record_selector *selector,
                            const struct record_part *part) {
    return bytes_slice(selector->section->text, part->text.start, part->text.end);
}

/* Says why a selected record, or some of its sites, cannot be printed. */
static void report_loss(const struct record_selector *selector) {
    if (selector->record.too_long) {
        file_output_report(selector->output, MESSAGE_FAILURE, selector->text_name,
                           "line %" PRIu64
                           ": the record is selected, but too long to hold and print; "
                           "raise --max-line, or use --bed or -c",
                           selector->record.line_number);
    } else {
        file_output_report(selector->output, MESSAGE_FAILURE, selector->text_name,
                           "line %" PRIu64 ": cannot keep the record's sites in %s: %s; set TMPDIR",
                           selector->record.line_number, temporary_directory(),
                           strerror(selector->spool.error));
    }
}

static void report_sites(struct record_selector *selector) {
    struct site_spool *spool = &selector->spool;
    if (spool->file) {
        site_spool_put(spool, &selector->sites);
        while (site_spool_take(spool, &selector->sites)) {
            report(selector, (struct line){0});
        }
    } else if (selector->sites.count > 0) {
        report(selector, (struct line){0});
    }
    if (spool->error) {
        report_loss(selector);
    }
    site_spool_clear(spool);
}

static void report_whole(struct record_selector *selector, const struct record_part *last) {
    struct line line = {.text =
                            last->opens ? text_of(selector, last) : buffer_bytes(&selector->held)};
    if (line.text.data[line.text.length - 1] != '\n') {
        if (last->opens) {
            buffer_append(&selector->held, line.text);
        }
        buffer_append_byte(&selector->held, '\n');
        line = (struct line){.text = buffer_bytes(&selector->held), .unterminated = true};
    }
    if (selector->sites.count > 0) {
        place_sites(selector, line.text);
        line.matches = selector->spans;
        line.match_count = selector->sites.count;
    }
    report(selector, line);
}

static void count_selected(struct record_selector *selector) {
    selector->sites_selected += selector->rules->invert ? 1 : selector->record.site_count;
    selector->done = ++selector->selected >= selector->rules->enough;
}

static void close_record(struct record_selector *selector) {
    const struct record_rules *rules = selector->rules;
    const struct record_part *last = selector->ended;
    selector->ended = NULL;
    if (matches_so_far(selector) == rules->invert) {
        return;
    }
    if (rules->needs.detail == DETAIL_LINES && selector->record.too_long) {
        report_loss(selector);
    } else if (prints_text(rules)) {
        report_whole(selector, last);
    } else if (prints_sites(rules)) {
        report_sites(selector);
    }
    selector->selected_end = selector->place.offset + last->text.end;
    count_selected(selector);
}

static void extend_name(struct record_selector *selector, const struct record_part *part) {
    const struct bytes text = selector->section->text;
    size_t start = part->text.start + part->opens;
    while (selector->name.length == 0 && start < part->header_end &&
           is_blank_or_break(text.data[start])) {
        start++;
    }
    size_t end = start;
    while (end < part->header_end && !is_blank_or_break(text.data[end])) {
        end++;
    }
    hold(selector, &selector->name, bytes_slice(text, start, end));
    selector->record.named = end < part->text.end;
}

static void take_part(struct record_selector *selector) {
    const size_t index = selector->next_part++;
    const struct record_part *part = &selector->section->parts[index];
    if (part->opens) {
        selector->record = (struct open_record){
            .offset = selector->place.offset + part->text.start,
            .line_number = selector->place.newlines + part->newlines + 1,
            .first_symbol = selector->symbols,
        };
        selector->name.length = selector->held.length = selector->sites.count = 0;
        site_spool_clear(&selector->spool);
    }
    if (prints_sites(selector->rules) && !selector->record.named) {
        extend_name(selector, part);
    }
    if (prints_text(selector->rules) && !(part->opens && part->closes)) {
        hold(selector, &selector->held, text_of(selector, part));
    }
    selector->symbols += part->residue_end - (index > 0 ? part[-1].residue_end : 0);
    selector->ended = part->closes ? part : NULL;
}

/* Takes parts up to the one that has this symbol, and closes the records before that one. */
static void advance(struct record_selector *selector, uint64_t symbol) {
    while (selector->symbols <= symbol && !selector->done) {
        if (selector->ended) {
            close_record(selector);
        } else if (selector->next_part < selector->section->part_count) {
            take_part(selector);
        } else {
            return;
        }
    }
}

void record_selector_begin(struct record_selector *selector, const struct section *section,
                           struct section_place place) {
    selector->section = section;
    selector->place = place;
    selector->next_part = 0;
}

void record_selector_end(struct record_selector *selector) {
    advance(selector, UINT64_MAX);
}

static void add_site(struct record_selector *selector, struct site site, uint32_t term) {
    const struct record_rules *rules = selector->rules;
    struct open_record *record = &selector->record;
    record->site_count++;
    if (term == UNWANTED_TERM) {
        record->unwanted = true;
    } else if (selector->found_in[term] != record->line_number) {
        selector->found_in[term] = record->line_number;
        record->terms_found++;
    }
    if (prints_sites(rules) && !rules->invert && !record->unwanted && !record->too_long) {
        site.start -= record->first_symbol;
        site.end -= record->first_symbol;
        sites_add(&selector->sites, site);
    }
    /* A long record must neither delay the answer nor fill memory. */
    if (rules->needs.detail == DETAIL_ANY && is_sure(selector)) {
        count_selected(selector);
    } else if (rules->needs.only_matches && is_sure(selector) && !record->too_long) {
        report_sites(selector);
    } else if (rules->needs.only_matches && selector->sites.count == SPOOL_BATCH) {
        site_spool_put(&selector->spool, &selector->sites);
    }
}

void record_selector_add(struct record_selector *selector, const struct sites *sites,
                         uint64_t origin) {
    for (size_t i = 0; i < sites->count; i++) {
        struct site site = sites->items[i];
        site.start += origin;
        site.end += origin;
        const uint32_t term = motif_of(selector->rules->query, site.pattern)->term;
        selector->sites_seen += term != UNWANTED_TERM;
        advance(selector, site.start);
        if (!selector->done) {
            add_site(selector, site, term);
        }
    }
}
