#include "search/lines/context.h"

void context_free(struct context *context) {
    buffer_free(&context->history.text);
}

static struct line line_at(const struct segment *segment, struct span bytes, uint64_t number) {
    return (struct line){.text = bytes_slice(segment->text, bytes.start, bytes.end),
                         .unterminated = segment->unterminated && bytes.end == segment->text.length,
                         .number = number,
                         .offset = segment->offset + bytes.start};
}

void context_seek_nuls(struct context *context, bool stops) {
    context->seeks_nuls = true;
    context->stops_at_nul = stops;
    context->sink->takes_runs = false;
}

static void pass_line(struct context *context, const struct line *line, bool selected) {
    if (context->seeks_nuls && context->first_nul == NOT_BINARY) {
        const uint8_t *nul = memchr(line->text.data, '\0', line->text.length);
        context->first_nul = nul ? line->offset + (size_t)(nul - line->text.data) : NOT_BINARY;
    }
    if (!context_has_stopped(context)) {
        (selected ? context->sink->selected_line : context->sink->context_line)(context->sink,
                                                                                line);
    }
}

/* For a line whose matches the selection has not listed. */
static void list_matches(const struct context *context, struct line_finder *finder,
                         struct line *line) {
    const struct selection_rules *rules = context->rules->selection;
    if (rules->matches.wanted == MATCHES_NONE) {
        return;
    }
    match_list_clear(&finder->scratch);
    const char *failure =
        line_finder_list(finder, &rules->matches, line->text, line->offset, &finder->scratch);
    if (failure) {
        line_error(context->errors, line->offset, "was not searched to its end", failure);
    }
    size_t count = finder->scratch.count;
    count -= rules->omits_final_empty && line->unterminated && count > 0 &&
             finder->scratch.spans[count - 1].start == line->text.length - 1;
    match_list_show(&finder->scratch, (struct span){0, count}, line);
}

/* Under -v it is the context lines that have matches. */
static void pass_context_line(struct context *context, struct line_finder *finder,
                              struct line *line) {
    const bool invert = context->rules->selection->invert;
    const bool selected =
        context->is_past_limit && finder_matches(finder->finder, line->text) != invert;
    if (selected != invert) {
        list_matches(context, finder, line);
    }
    context->late_lines += selected;
    context->late_matches += selected ? line->match_count : 0;
    pass_line(context, line, selected);
}

static void pass_lines(struct context *context, struct line_finder *finder,
                       const struct segment *segment, struct span lines, uint64_t number,
                       bool selected) {
    context->passed_end = segment->offset + lines.end;
    while (lines.start < lines.end) {
        const size_t end = context->sink->takes_runs ? lines.end
                                                     : line_end(segment->text, lines.start,
                                                                context->rules->selection->eol);
        struct line line = line_at(segment, (struct span){lines.start, end}, number);
        if (selected) {
            pass_line(context, &line, true);
        } else {
            pass_context_line(context, finder, &line);
        }
        context->passed_number = number++;
        lines.start = end;
    }
}

static void pass_line_with_matches(struct context *context, const struct segment *segment,
                                   const struct line_run *run, uint64_t number) {
    struct line line = line_at(segment, run->bytes, number);
    match_list_show(&segment->selection->matches, run->matches, &line);
    line.continued = run->continued;
    pass_line(context, &line, true);
    context->passed_end = segment->offset + run->bytes.end;
    context->passed_number = number + run->later_lines;
}

void context_trail(struct context *context, struct line_finder *finder,
                   const struct segment *segment, size_t end, uint64_t text_end) {
    for (; context->trailing_left > 0 && context->unpassed < end; context->trailing_left--) {
        const struct span line = {context->unpassed, line_end(segment->text, context->unpassed,
                                                              context->rules->selection->eol)};
        if (segment->offset + line.end > text_end) {
            context->trailing_left = 0;
            return;
        }
        pass_lines(context, finder, segment, line, context->passed_number + 1, false);
        context->unpassed = line.end;
    }
}

static void start_group_at(const struct context *context, uint64_t offset) {
    if (offset != context->passed_end && !context_has_stopped(context)) {
        context->sink->group_break(context->sink);
    }
}

/* The context for the line at `start` comes from the lines before it in the segment that have not
 * been passed, and then from the history. */
static void pass_leading(struct context *context, struct line_finder *finder,
                         const struct segment *segment, size_t start, uint64_t number) {
    const uint8_t eol = context->rules->selection->eol;
    const uint64_t wanted = context->rules->before;

    uint64_t near_lines = wanted;
    const struct bytes unpassed = bytes_slice(segment->text, context->unpassed, start);
    const struct span near = {context->unpassed + last_lines(unpassed, eol, &near_lines), start};

    uint64_t far_lines = wanted - near_lines;
    struct segment far = {.text = history_text(&context->history)};
    far.text = bytes_slice(far.text, last_lines(far.text, eol, &far_lines), far.text.length);
    far.offset = segment->offset + near.start - far.text.length;

    if (context->has_unheld && far_lines + near_lines < wanted) {
        line_too_long(context->errors, context->unheld_offset, "was not printed");
    }
    start_group_at(context, far.offset);
    pass_lines(context, finder, &far, (struct span){0, far.text.length},
               number - near_lines - far_lines, false);
    pass_lines(context, finder, segment, near, number - near_lines, false);
    history_clear(&context->history);
    context->has_unheld = false;
}

void context_select(struct context *context, struct line_finder *finder,
                    const struct segment *segment, const struct line_run *run, uint64_t number) {
    const struct span lines = run->bytes;
    if (context->rules->before > 0) {
        pass_leading(context, finder, segment, lines.start, number);
    } else {
        start_group_at(context, segment->offset + lines.start);
    }
    if (selection_lists_matches(context->rules->selection)) {
        pass_line_with_matches(context, segment, run, number);
    } else {
        pass_lines(context, finder, segment, lines, number, true);
    }
    context->unpassed = lines.end;
    context->trailing_left = context->rules->after;
}

void context_leave(struct context *context, const struct segment *segment) {
    const struct context_rules *rules = context->rules;
    if (rules->before > 0) {
        history_add(&context->history,
                    bytes_slice(segment->text, context->unpassed, segment->text.length),
                    rules->selection->eol, rules->before);
    }
    context->unpassed = 0;
}

void context_long_line_match(struct context *context, const struct line *line, uint64_t start,
                             struct bytes match) {
    start_group_at(context, line->offset);
    context->passed_end = line->offset;
    context->sink->long_line_match(context->sink, line, start, match);
}

void context_long_line(struct context *context, const struct line *line, uint64_t end,
                       bool selected, bool is_binary) {
    const bool wanted = selected || context->trailing_left > 0;
    history_clear(&context->history);
    context->has_unheld = !wanted;
    context->unheld_offset = line->offset;
    if (!wanted) {
        return;
    }
    if (!is_binary && !context->rules->streams_matches) {
        line_too_long(context->errors, line->offset, "was not printed");
    }
    context->passed_end = end;
    context->passed_number = line->number;
    context->trailing_left = selected ? context->rules->after : context->trailing_left - 1;
}
