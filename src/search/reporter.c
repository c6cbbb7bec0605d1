#include "search/reporter.h"

#include "base/alloc.h"
#include "base/clock.h"
#include "match/match_cursor.h"

#include <inttypes.h>

static const struct search_settings *settings_of(const struct reporter *reporter) {
    return reporter->session->settings;
}

static bool has_context(const struct search_settings *settings) {
    return settings->before_context > 0 || settings->after_context > 0;
}

bool reporter_streams_matches(const struct session *session) {
    const struct search_settings *settings = session->settings;
    return settings->mode == MODE_LINES && settings->style.only_matching && !settings->style.json &&
           !has_context(settings);
}

void reporter_start(struct reporter *reporter, struct worker *owner, const struct text *text) {
    struct session *session = owner->session;
    *reporter = (struct reporter){
        .session = session,
        .tally = {.seconds = session->layout.style.json ? clock_seconds() : 0, .searches = 1},
        .binary_from = NOT_BINARY,
        .done = session->rules.enough == 0,
        .printed_end = NOTHING_PRINTED,
    };
    printer_init(&reporter->printer, &session->layout, &owner->outlet, text->name, text->shows_name,
                 text->file || text->size > 0 ? text->size : UINT64_MAX);
}

static void report_line_trouble(struct reporter *reporter, uint64_t offset, const char *what,
                                const char *why) {
    struct buffer cause = {0};
    buffer_printf(&cause, "the line at byte %" PRIu64 " %s: %s", offset, what, why);
    outlet_message(reporter->printer.outlet, reporter->printer.name, buffer_text(&cause));
    buffer_free(&cause);
    reporter->session->had_trouble = true;
}

static void refuse_long_line(struct reporter *reporter, uint64_t offset, const char *what) {
    struct buffer why = {0};
    buffer_printf(&why, "it is too long to hold (--max-line is %zu bytes)",
                  settings_of(reporter)->max_line);
    report_line_trouble(reporter, offset, what, buffer_text(&why));
    buffer_free(&why);
}

static void find_matches(struct reporter *reporter, struct worker *worker, struct line *line) {
    const struct search_settings *settings = settings_of(reporter);
    const struct style *style = &settings->style;
    const bool first_is_enough = !style->only_matching && !style->json && !style->color;
    struct match_cursor cursor = {.finder = worker->finder,
                                  .text = line->text,
                                  .overlap = style->overlap,
                                  .utf8 = settings->query.rules.utf8};
    worker->finder->load(worker->finder, line->text);
    struct span match;
    enum find_result result;
    while ((result = match_cursor_next(&cursor, line->text.length - 1, &match)) == FIND_FOUND) {
        worker->matches = xgrow(worker->matches, &worker->match_capacity, line->match_count + 1,
                                sizeof *worker->matches);
        worker->matches[line->match_count++] = match;
        if (first_is_enough) {
            break;
        }
    }
    line->matches = worker->matches;
    if (result == FIND_FAILED) {
        report_line_trouble(reporter, line->offset, "was not searched to its end",
                            worker->finder->failure);
    }
}

static void print_line(struct reporter *reporter, struct worker *worker, struct line line) {
    const struct layout *layout = &reporter->session->layout;
    if (line.selected != layout->invert && layout_needs_matches(layout)) {
        find_matches(reporter, worker, &line);
    }
    if (layout->style.json) {
        struct outlet *outlet = reporter->printer.outlet;
        json_lines_line(&outlet->parcel.text, reporter->printer.name, &line, &reporter->tally);
        outlet_pump(outlet);
    } else {
        printer_line(&reporter->printer, &line);
    }
    reporter->printed_end = line.offset + line.text.length;
    reporter->printed_number = line.number;
}

static struct line line_at(const struct reporter *reporter, const struct segment *segment,
                           size_t start, uint64_t number) {
    const size_t end = line_end(segment->text, start, reporter->session->rules.eol);
    return (struct line){.text = bytes_slice(segment->text, start, end),
                         .unterminated = segment->unterminated && end == segment->text.length,
                         .number = number,
                         .offset = segment->offset + start};
}

static bool is_binary(const struct reporter *reporter, uint64_t line_end_offset) {
    return line_end_offset > reporter->binary_from;
}

/* Prints what is owed of the last group's trailing context from `gap`; returns where that ends. */
static size_t print_trailing(struct reporter *reporter, struct worker *worker,
                             const struct segment *segment, struct span gap) {
    for (; reporter->trailing_left > 0 && gap.start < gap.end; reporter->trailing_left--) {
        const struct line line =
            line_at(reporter, segment, gap.start, reporter->printed_number + 1);
        if (is_binary(reporter, line.offset + line.text.length)) {
            reporter->trailing_left = 0;
            break;
        }
        print_line(reporter, worker, line);
        gap.start += line.text.length;
    }
    return gap.start;
}

static void print_context(struct reporter *reporter, struct worker *worker,
                          const struct segment *lines, uint64_t number) {
    for (size_t at = 0; at < lines->text.length; number++) {
        const struct line line = line_at(reporter, lines, at, number);
        print_line(reporter, worker, line);
        at += line.text.length;
    }
}

static void start_group_at(struct reporter *reporter, uint64_t offset) {
    if (reporter->session->layout.style.group_separator && offset != reporter->printed_end) {
        outlet_start_group(reporter->printer.outlet);
    }
}

/* Prints what goes before the selected line with this number and offset: a separator, and leading
 * context from `recent`, the unprinted lines just before it, and from the history before those. */
static void print_leading(struct reporter *reporter, struct worker *worker, struct bytes recent,
                          uint64_t offset, uint64_t number) {
    const uint8_t eol = reporter->session->rules.eol;
    const uint64_t wanted = settings_of(reporter)->before_context;
    if (wanted == 0) {
        start_group_at(reporter, offset);
        return;
    }
    uint64_t recent_lines = wanted;
    recent = bytes_slice(recent, last_lines(recent, eol, &recent_lines), recent.length);
    uint64_t older_lines = wanted - recent_lines;
    struct bytes older = history_text(&reporter->history);
    older = bytes_slice(older, last_lines(older, eol, &older_lines), older.length);
    if (reporter->has_unheld && older_lines + recent_lines < wanted) {
        refuse_long_line(reporter, reporter->unheld_offset, "was not printed");
    }

    const struct segment near = {.text = recent, .offset = offset - recent.length};
    const struct segment far = {.text = older, .offset = near.offset - older.length};
    start_group_at(reporter, far.offset);
    print_context(reporter, worker, &far, number - recent_lines - older_lines);
    print_context(reporter, worker, &near, number - recent_lines);
    history_clear(&reporter->history);
    reporter->has_unheld = false;
}

static void report_binary_match(struct reporter *reporter) {
    struct outlet *outlet = reporter->printer.outlet;
    if (reporter->session->layout.style.json) {
        json_lines_begin(&outlet->parcel.text, reporter->printer.name, &reporter->tally);
    }
    outlet->parcel.has_group = true; /* GNU grep puts a separator after this too */
    outlet_message(outlet, reporter->printer.name, "binary file matches");
    reporter->done = true;
}

static bool wants_more(const struct reporter *reporter) {
    return !reporter->done && reporter->selected < reporter->session->rules.enough;
}

/* Whether nothing about a run's lines matters but their bytes. */
static bool can_print_whole(const struct reporter *reporter, uint64_t end) {
    return printer_is_verbatim(&reporter->printer) && !is_binary(reporter, end) &&
           reporter->session->rules.enough == UINT64_MAX;
}

/* Takes a run's lines one by one, as far as -m allows. Returns where it stopped. */
static size_t take_run(struct reporter *reporter, struct worker *worker,
                       const struct segment *segment, const struct run *run, size_t unprinted) {
    const struct search_settings *settings = settings_of(reporter);
    uint64_t number = reporter->lines_before + run->lines_before + 1;
    size_t at = run->bytes.start;
    while (at < run->bytes.end && wants_more(reporter)) {
        struct line line = line_at(reporter, segment, at, number++);
        line.selected = true;
        reporter->selected++;
        reporter->selected_end = line.offset + line.text.length;
        if (settings->mode == MODE_LINES && is_binary(reporter, reporter->selected_end)) {
            report_binary_match(reporter);
        } else if (settings->mode == MODE_LINES) {
            if (at == run->bytes.start) {
                print_leading(reporter, worker, bytes_slice(segment->text, unprinted, at),
                              line.offset, line.number);
            }
            print_line(reporter, worker, line);
            reporter->trailing_left = settings->after_context;
        }
        at += line.text.length;
    }
    return at;
}

static size_t print_run_whole(struct reporter *reporter, struct worker *worker,
                              const struct segment *segment, struct span run, size_t unprinted) {
    print_leading(reporter, worker, bytes_slice(segment->text, unprinted, run.start),
                  segment->offset + run.start, 0);
    outlet_write(reporter->printer.outlet, bytes_slice(segment->text, run.start, run.end));
    outlet_pump(reporter->printer.outlet);
    reporter->printed_end = segment->offset + run.end;
    reporter->trailing_left = settings_of(reporter)->after_context;
    return run.end;
}

static void note_progress(struct reporter *reporter, uint64_t lines) {
    reporter->lines_before += lines;
    reporter->done |= !wants_more(reporter) && reporter->trailing_left == 0;
}

void reporter_segment(struct reporter *reporter, struct worker *worker,
                      const struct segment *segment) {
    const struct search_settings *settings = settings_of(reporter);
    const struct selection *selection = segment->selection;
    const bool whole = can_print_whole(reporter, segment->offset + segment->text.length);
    size_t unprinted = 0;
    for (size_t i = 0; i < selection->run_count && wants_more(reporter); i++) {
        const struct run *run = &selection->runs[i];
        unprinted =
            print_trailing(reporter, worker, segment, (struct span){unprinted, run->bytes.start});
        if (run->failure) {
            report_line_trouble(reporter, segment->offset + run->bytes.start, "was not searched",
                                run->failure);
        } else if (whole) {
            unprinted = print_run_whole(reporter, worker, segment, run->bytes, unprinted);
        } else {
            unprinted = take_run(reporter, worker, segment, run, unprinted);
        }
    }
    if (whole || !reporter->session->rules.lists_runs) {
        reporter->selected += selection->selected;
    }
    if (settings->mode == MODE_LINES && has_context(settings) && !reporter->done) {
        const size_t end = segment->text.length;
        unprinted = print_trailing(reporter, worker, segment, (struct span){unprinted, end});
        history_add(&reporter->history, bytes_slice(segment->text, unprinted, end),
                    reporter->session->rules.eol, settings->before_context);
    }
    note_progress(reporter, selection->line_count);
}

void reporter_long_line_match(struct reporter *reporter, uint64_t line_offset, uint64_t start,
                              struct bytes match) {
    if (wants_more(reporter) && !settings_of(reporter)->invert &&
        !is_binary(reporter, line_offset + start + match.length)) {
        const struct line line = {
            .selected = true, .number = reporter->lines_before + 1, .offset = line_offset};
        start_group_at(reporter, line_offset);
        reporter->printed_end = line_offset;
        printer_match(&reporter->printer, &line, start, match);
    }
}

void reporter_long_line(struct reporter *reporter, uint64_t offset, uint64_t end,
                        enum verdict verdict) {
    const struct search_settings *settings = settings_of(reporter);
    if (reporter->done) {
        return;
    }
    const bool searched = verdict != VERDICT_UNKNOWN;
    const bool selected =
        searched && wants_more(reporter) && (verdict == VERDICT_MATCH) != settings->invert;
    const bool shown = settings->mode == MODE_LINES && (selected || reporter->trailing_left > 0);
    if (selected) {
        reporter->selected++;
        reporter->selected_end = end;
    }
    if (!searched) {
        refuse_long_line(reporter, offset, "was not searched");
    } else if (shown && is_binary(reporter, end)) {
        if (selected) {
            report_binary_match(reporter);
        }
    } else if (shown && !reporter_streams_matches(reporter->session)) {
        refuse_long_line(reporter, offset, "was not printed");
    }
    if (shown) {
        reporter->printed_end = end;
        reporter->printed_number = reporter->lines_before + 1;
        reporter->trailing_left = selected ? settings->after_context : reporter->trailing_left - 1;
    }
    history_clear(&reporter->history);
    reporter->has_unheld = !shown;
    reporter->unheld_offset = offset;
    note_progress(reporter, 1);
}

static void finish_json(struct reporter *reporter, uint64_t bytes_searched) {
    struct session *session = reporter->session;
    struct json_tally *tally = &reporter->tally;
    tally->seconds = clock_seconds() - tally->seconds;
    tally->searches_with_match = reporter->selected > 0;
    tally->matched_lines = reporter->selected;
    tally->bytes_searched = bytes_searched;
    json_lines_end(&reporter->printer.outlet->parcel.text, reporter->printer.name,
                   reporter->binary_from, tally);
    pthread_mutex_lock(&session->lock);
    json_tally_add(&session->json_total, tally);
    pthread_mutex_unlock(&session->lock);
}

void reporter_finish(struct reporter *reporter, uint64_t bytes_searched) {
    const struct search_settings *settings = settings_of(reporter);
    if (reporter->selected > 0) {
        reporter->session->selected_any = true;
    }
    if (settings->mode == MODE_COUNT) {
        printer_count(&reporter->printer, reporter->selected);
    } else if (settings->mode ==
               (reporter->selected > 0 ? MODE_FILES_WITH_MATCHES : MODE_FILES_WITHOUT_MATCH)) {
        printer_name(&reporter->printer);
    } else if (settings->mode == MODE_LINES && settings->style.json) {
        finish_json(reporter, bytes_searched);
    }
    printer_free(&reporter->printer);
    buffer_free(&reporter->history.text);
}
