#include "search/lines/line_limits.h"

/* Printing this many runs takes about as long as a fetch from another core's cache. */
enum { RUNS_AHEAD = 8 };

static bool wants_more(const struct line_limits *limits) {
    return !limits->done && limits->selected < limits->rules->enough;
}

/* Binary data matters only to lines that would be printed. */
static bool is_binary(const struct line_limits *limits, uint64_t line_end) {
    return limits->context && line_end > limits->text_end;
}

static void end_at_binary_match(struct line_limits *limits) {
    limits->sink->binary_match(limits->sink);
    limits->done = true;
}

/* Counts a run's lines up to the limit, or up to one that is binary, and cuts the run there.
 * Returns whether it was such a line. */
static bool cut_run(struct line_limits *limits, const struct segment *segment, struct span *run) {
    size_t at = run->start;
    bool binary = false;
    while (at < run->end && !binary && wants_more(limits)) {
        const size_t end = line_end(segment->text, at, limits->rules->eol);
        limits->selected++;
        limits->selected_end = segment->offset + end;
        binary = is_binary(limits, limits->selected_end);
        at = binary ? at : end;
    }
    run->end = at;
    return binary;
}

static void add_run(struct line_limits *limits, struct line_finder *finder,
                    const struct segment *segment, struct line_run run, bool may_be_cut) {
    struct context *context = limits->context;
    if (context && context_is_trailing(context)) {
        context_trail(context, finder, segment, run.bytes.start, limits->text_end);
    }
    if (run.failure) {
        line_error(limits->errors, segment->offset + run.bytes.start,
                   run.selected ? "was not searched to its end" : "was not searched", run.failure);
    }
    if (!run.selected) {
        return;
    }
    /* A line whose only match was omitted still counts as one. */
    limits->matches +=
        max_size(run.matches.end - run.matches.start, limits->rules->omits_final_empty && !context);
    const bool binary = may_be_cut && cut_run(limits, segment, &run.bytes);
    if (context && run.bytes.start < run.bytes.end && !(binary && run.later_lines > 0)) {
        context_select(context, finder, segment, &run, limits->lines_before + run.lines_before + 1);
    }
    if (binary) {
        end_at_binary_match(limits);
    }
    if (context) {
        context->is_past_limit = context->rules->selects_trailing && !wants_more(limits);
        limits->done |= context_has_stopped(context);
    }
}

/* Under --stop-on-nonmatch: ends the search if the line at this place of the segment is not the
 * next after the selected ones. The line in the gap may still be context. */
static void stop_if_after_gap(struct line_limits *limits, struct line_finder *finder,
                              const struct segment *segment, size_t start) {
    if (!limits->rules->stops_at_gap || limits->selected == 0 || !wants_more(limits) ||
        segment->offset + start == limits->selected_end) {
        return;
    }
    const size_t end = line_end(segment->text, (size_t)(limits->selected_end - segment->offset),
                                limits->rules->eol);
    if (limits->context) {
        context_trail(limits->context, finder, segment, end, limits->text_end);
    }
    limits->selected_end = segment->offset + end;
    limits->done = true;
}

static void advance(struct line_limits *limits, uint64_t lines) {
    limits->lines_before += lines;
    limits->done |=
        !wants_more(limits) && !(limits->context && context_is_trailing(limits->context));
}

void line_limits_add(struct line_limits *limits, struct line_finder *finder,
                     const struct segment *segment) {
    const struct selection *selection = segment->selection;
    const bool may_be_cut = limits->rules->enough != UINT64_MAX || limits->rules->stops_at_gap ||
                            (limits->context && limits->context->seeks_nuls) ||
                            is_binary(limits, segment->offset + segment->text.length);
    for (size_t i = 0; i < selection->run_count && wants_more(limits); i++) {
        /* Another core may have read the block, and the processor cannot predict where runs lie. */
        const struct line_run *later =
            &selection->runs[min_size(i + RUNS_AHEAD, selection->run_count - 1)];
        __builtin_prefetch(segment->text.data + later->bytes.start);
        __builtin_prefetch(segment->text.data + later->bytes.end);
        stop_if_after_gap(limits, finder, segment, selection->runs[i].bytes.start);
        if (!limits->done) {
            add_run(limits, finder, segment, selection->runs[i], may_be_cut);
        }
    }
    stop_if_after_gap(limits, finder, segment, segment->text.length);
    limits->matched |= selection->matched;
    limits->selected += may_be_cut ? 0 : selection->selected;
    if (limits->context && !limits->done) {
        context_trail(limits->context, finder, segment, segment->text.length, limits->text_end);
        context_leave(limits->context, segment);
    }
    advance(limits, selection->line_count);
}

void line_limits_add_long_match(struct line_limits *limits, uint64_t line_offset, uint64_t start,
                                struct bytes match) {
    if (!wants_more(limits) || limits->rules->invert) {
        return;
    }
    limits->matches++;
    if (limits->context && !is_binary(limits, line_offset + start + match.length)) {
        const struct line line = {.number = limits->lines_before + 1, .offset = line_offset};
        context_long_line_match(limits->context, &line, start, match);
    }
}

void line_limits_add_long_line(struct line_limits *limits, uint64_t offset, uint64_t end,
                               enum find_result result) {
    if (limits->done) {
        return;
    }
    const bool selected =
        result == (limits->rules->invert ? FIND_NONE : FIND_FOUND) && wants_more(limits);
    limits->matched |= result == FIND_FOUND;
    if (selected) {
        limits->selected++;
        limits->selected_end = end;
    }
    limits->done |= limits->rules->stops_at_gap && !selected && limits->selected > 0;
    if (result == FIND_FAILED) {
        line_too_long(limits->errors, offset, "was not searched");
    }
    if (selected && is_binary(limits, end)) {
        end_at_binary_match(limits);
    } else if (limits->context) {
        const struct line line = {.number = limits->lines_before + 1, .offset = offset};
        context_long_line(limits->context, &line, end, selected, is_binary(limits, end));
    }
    advance(limits, 1);
}
