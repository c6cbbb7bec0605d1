#include "search/records/record_selector.h"

#include "base/escape.h"
#include "base/temporary.h"
#include "match/lines.h"
#include "search/records/record.h"

#include <inttypes.h>

void record_selector_free(struct record_selector *selector) {
    mates_free(&selector->mates);
    free(selector->spans);
}

/* The offset in a record's text just past this many more residues. */
static size_t skip_residues(struct bytes text, size_t at, uint64_t count) {
    for (; count > 0; at++) {
        count -= !is_blank_or_break(text.data[at]);
    }
    return at;
}

/* A site that crosses the origin is shown as far as the record's end. */
static void place_sites(const struct found_record *record, struct bytes text, struct span *spans) {
    size_t at = line_end(text, 0, '\n');
    uint64_t passed = 0;
    for (size_t i = 0; i < record->sites.count; i++) {
        const struct site *site = &record->sites.items[i];
        const uint64_t end = site->end < record->facts.length ? site->end : record->facts.length;
        at = skip_residues(text, at, site->start - passed + 1) - 1;
        passed = site->start;
        spans[i] = (struct span){at, skip_residues(text, at, end - site->start)};
    }
}

/* Gives the sink a record with some sites, and forgets those. */
static void report(const struct record_selector *selector, const struct found_record *found,
                   struct sites *sites, struct line line) {
    const struct record record = {found->facts.text_name, buffer_bytes(&found->name),
                                  selector->rules->query, sites->items,
                                  selector->rules->by_header ? 0 : sites->count};
    line.number = found->facts.line_number;
    line.offset = found->facts.offset;
    line.record = &record;
    selector->sink->selected_line(selector->sink, &line);
    sites->count = 0;
}

static void report_sites(const struct record_selector *selector, struct found_record *record) {
    struct site_spool *spool = &record->spool;
    if (record->wrapped.count > 0) {
        report(selector, record, &record->wrapped, (struct line){0});
    }
    if (spool->file) {
        site_spool_put(spool, &record->sites);
        while (site_spool_take(spool, &record->sites)) {
            report(selector, record, &record->sites, (struct line){0});
        }
    } else if (record->sites.count > 0) {
        report(selector, record, &record->sites, (struct line){0});
    }
    if (spool->error) {
        file_output_report(selector->output, MESSAGE_FAILURE, record->facts.text_name,
                           "line %" PRIu64 ": cannot keep the record's sites in %s: %s; set TMPDIR",
                           record->facts.line_number, temporary_directory(),
                           strerror(spool->error));
    }
    site_spool_clear(spool);
}

static void report_whole(struct record_selector *selector, struct found_record *record) {
    struct line line = {.text = record->facts.text};
    if (line.text.data[line.text.length - 1] != '\n') {
        found_record_hold(record);
        buffer_append_byte(&record->held, '\n');
        line = (struct line){.text = buffer_bytes(&record->held), .unterminated = true};
    }
    struct sites *sites = &record->sites;
    if (record->wrapped.count > 0) {
        for (size_t i = 0; i < record->wrapped.count; i++) {
            sites_add(sites, record->wrapped.items[i]);
        }
        sites_sort(sites, 0);
    }
    if (sites->count > 0) {
        struct span *spans = selector->spans =
            xgrow(selector->spans, &selector->span_capacity, sites->count, sizeof *spans);
        for (size_t i = 0; selector->rules->by_header && i < sites->count; i++) {
            spans[i] = (struct span){(size_t)sites->items[i].start, (size_t)sites->items[i].end};
        }
        if (!selector->rules->by_header) {
            place_sites(record, line.text, spans);
        }
        line.matches = spans;
        line.match_count = sites->count;
    }
    report(selector, record, sites, line);
}

/* Neither record of a pair is printed unless both can be. */
static void print_unit(struct record_selector *selector, struct found_record *const *unit,
                       size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (unit[i]->facts.too_long) {
            file_output_report(
                selector->output, MESSAGE_FAILURE, unit[i]->facts.text_name,
                "line %" PRIu64 ": the record is selected, but too long to hold and print; "
                "raise --max-line, or use %s-c",
                unit[i]->facts.line_number, selector->rules->by_header ? "" : "--bed or ");
            return;
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (prints_text(selector->rules)) {
            report_whole(selector, unit[i]);
        } else {
            report_sites(selector, unit[i]);
        }
    }
}

static void count_selected(struct record_selector *selector, uint64_t sites) {
    selector->sites_selected += selector->rules->invert ? 1 : sites;
    selector->done = ++selector->selected >= selector->rules->enough;
}

/* The wanted terms that either has. */
static size_t count_terms(const struct found_record *first, const struct found_record *second) {
    size_t count = first->term_count + second->term_count;
    for (size_t i = 0; i < first->term_count; i++) {
        for (size_t j = 0; j < second->term_count; j++) {
            count -= first->terms[i] == second->terms[j];
        }
    }
    return count;
}

/* A unit is one record or two. */
static void decide(struct record_selector *selector, struct found_record *const *unit,
                   size_t count) {
    const struct record_rules *rules = selector->rules;
    const struct record_facts *first = &unit[0]->facts;
    const struct record_facts *last = &unit[count - 1]->facts;
    const size_t terms = count == 1 ? unit[0]->term_count : count_terms(unit[0], unit[1]);
    const bool matches = terms == rules->query->wanted_terms && !first->unwanted && !last->unwanted;
    if (matches == rules->invert || first->undecided || last->undecided) {
        return;
    }
    if (rules->needs.detail == DETAIL_LINES) {
        print_unit(selector, unit, count);
    }
    selector->selected_end = last->end;
    count_selected(selector, first->site_count + (count == 1 ? 0 : last->site_count));
}

/* Whether an open record is selected whatever the rest of it holds. That of a FASTQ record may
 * show that it is malformed. */
static bool is_sure(const struct record_rules *rules, const struct found_record *record) {
    const struct motif_query *query = rules->query;
    return record->term_count == query->wanted_terms && !rules->invert && !rules->paired &&
           record->facts.format == FORMAT_FASTA &&
           query->motifs[query->motif_count - 1].term != UNWANTED_TERM;
}

void record_selector_glance(struct record_selector *selector, struct found_record *record) {
    const struct record_rules *rules = selector->rules;
    const bool may_wrap = rules->query->is_circular && most_gaps(rules->query->tolerance) > 0;
    if (rules->needs.detail == DETAIL_ANY && is_sure(rules, record)) {
        count_selected(selector, record->facts.site_count);
    } else if (rules->needs.only_matches && is_sure(rules, record) && !may_wrap &&
               !record->facts.too_long) {
        report_sites(selector, record);
    } else if (rules->needs.only_matches && record->sites.count == SPOOL_BATCH) {
        site_spool_put(&record->spool, &record->sites);
    }
}

static void append_quoted(struct buffer *message, const struct buffer *name) {
    buffer_append_byte(message, '\'');
    append_escaped_text(message, buffer_bytes(name));
    buffer_append_byte(message, '\'');
}

/* Starts a message about a record of a pair. */
static struct buffer describe(const struct found_record *record) {
    struct buffer message = {0};
    buffer_printf(&message, "line %" PRIu64 ": ", record->facts.line_number);
    append_quoted(&message, &record->name);
    return message;
}

static void report_about(const struct record_selector *selector, const struct found_record *record,
                         struct buffer *message) {
    file_output_report(selector->output, MESSAGE_ERROR, record->facts.text_name, "%s",
                       buffer_text(message));
    buffer_free(message);
}

static void report_strangers(const struct record_selector *selector,
                             struct found_record *const pair[2]) {
    const struct record_facts *second = &pair[1]->facts;
    struct buffer message = describe(pair[0]);
    buffer_append_text(&message, " is not the mate of ");
    append_quoted(&message, &pair[1]->name);
    buffer_printf(&message, ", at line %" PRIu64, second->line_number);
    if (selector->is_interleaved) {
        buffer_append_text(&message, "; a single file is taken as interleaved");
    } else {
        buffer_append_text(&message, " of ");
        append_escaped(&message, second->text_name, true);
    }
    if (second->format != pair[0]->facts.format) {
        buffer_append_text(&message, ": one is FASTA and the other FASTQ");
    }
    report_about(selector, pair[0], &message);
}

void record_selector_take(struct record_selector *selector, struct found_record *record,
                          size_t place) {
    struct found_record *pair[2];
    if (!selector->rules->paired) {
        decide(selector, &record, 1);
    } else if (!mates_join(&selector->mates, record, place, pair)) {
        return;
    } else if (pair[0]->facts.format == pair[1]->facts.format &&
               names_agree(buffer_bytes(&pair[0]->name), buffer_bytes(&pair[1]->name))) {
        decide(selector, pair, 2);
    } else {
        report_strangers(selector, pair);
        selector->done = true;
    }
}

void record_selector_report_single(const struct record_selector *selector, const char *ended_name,
                                   const struct buffer *last) {
    const struct found_record *single = mates_first(&selector->mates);
    struct buffer message = describe(single);
    buffer_append_text(&message, " has no mate: ");
    if (selector->is_interleaved) {
        buffer_append_text(&message, "it is the last record");
    } else {
        append_escaped(&message, ended_name, true);
        buffer_append_text(&message, last ? " ends with " : " has no records");
    }
    if (last) {
        append_quoted(&message, last);
    }
    report_about(selector, single, &message);
}
