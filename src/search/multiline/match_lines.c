#include "search/multiline/match_lines.h"

#include "base/alloc.h"

/* As in ripgrep, matches on adjoining lines make one passage. Here they do so only up to this size,
 * so that a text which matches all the way need not be held. */
#define LONGEST_ADJOINED (4 * MIB)

static bool makes_passages(const struct match_lines *lines) {
    const struct line_rules *rules = lines->stages->rules;
    return rules->setup.needs.passages && selection_lists_matches(&rules->selection);
}

/* After the last match that -m allows, those that start in its lines are still listed, as far as
 * they lie in them. A passage takes only whole matches. */
static bool is_within_limit(struct match_lines *lines, struct spanning_match *match) {
    const struct line_options *options = &lines->stages->rules->setup.options;
    const uint64_t end = lines->limit_end;
    if (end == 0) {
        lines->limit_end =
            !options->invert && lines->listed + 1 >= options->max_count ? match->lines.end : 0;
        return true;
    }
    if (match->lines.start >= end || (match->lines.end > end && makes_passages(lines))) {
        return false;
    }
    match->bytes.end = match->bytes.end < end ? match->bytes.end : end;
    match->lines.end = end;
    return true;
}

static void admit_matches(struct match_lines *lines) {
    struct match_scan *scan = &lines->scan;
    for (size_t i = lines->admitted; i < scan->count; i++) {
        struct spanning_match match = scan->matches[i];
        const bool is_empty = match.bytes.start == match.bytes.end;
        /* An empty match that touches the one before is not listed. */
        match.is_hidden |= is_empty && match.bytes.start + 1 == lines->last_end;
        lines->last_end = is_empty ? lines->last_end : match.bytes.end + 1;
        lines->occurrences += !is_empty;
        if (is_within_limit(lines, &match)) {
            lines->listed += !match.is_hidden;
            scan->matches[lines->admitted++] = match;
        }
    }
    scan->count = lines->admitted;
}

/* In the text that starts at lines->offset. */
static size_t place_of(const struct match_lines *lines, uint64_t offset) {
    return offset > lines->offset ? (size_t)(offset - lines->offset) : 0;
}

/* Gives the last run, which is one line, its pieces of the matches from `first` on. */
static void list_pieces(struct match_lines *lines, size_t first) {
    struct selection *selection = &lines->selection;
    struct line_run *run = &selection->runs[selection->run_count - 1];
    const struct range64 line = {lines->offset + run->bytes.start, lines->offset + run->bytes.end};
    struct match_list *list = &selection->matches;
    run->matches.start = list->count;
    for (size_t i = first; i < lines->scan.count && lines->scan.matches[i].bytes.start < line.end;
         i++) {
        const struct range64 match = lines->scan.matches[i].bytes;
        if (!lines->scan.matches[i].is_hidden) {
            run->continued += match.start < line.start ? line.start - match.start : 0;
            APPEND(list->spans, list->count, list->capacity,
                   (struct span){
                       match.start < line.start ? 0 : (size_t)(match.start - line.start),
                       (size_t)((match.end < line.end ? match.end : line.end - 1) - line.start)});
        }
    }
    run->matches.end = list->count;
}

/* These two select among the text's lines, and return how many matches they have finished with. */
static size_t select_each_line(struct match_lines *lines, struct bytes text) {
    const struct selection_rules *rules = &lines->stages->rules->selection;
    const struct match_scan *scan = &lines->scan;
    size_t done = 0;
    size_t at = 0;
    while (done < scan->count && at < text.length &&
           scan->matches[done].lines.start < lines->offset + text.length) {
        const size_t start = max_size(at, place_of(lines, scan->matches[done].lines.start));
        selection_add_others(&lines->selection, rules, text, (struct span){at, start});
        at = line_end(text, start, '\n');
        selection_add_matching(&lines->selection, rules, (struct span){start, at}, 1);
        if (selection_lists_matches(rules)) {
            list_pieces(lines, done);
        }
        while (done < scan->count && scan->matches[done].lines.end <= lines->offset + at) {
            done++;
        }
    }
    selection_add_others(&lines->selection, rules, text, (struct span){at, text.length});
    return done;
}

/* The index after the last match of the passage that starts with this one. */
static size_t passage_end(const struct match_scan *scan, size_t first) {
    size_t next = first + 1;
    for (; next < scan->count; next++) {
        const uint64_t end = scan->matches[next - 1].lines.end;
        const bool may_adjoin = end - scan->matches[first].lines.start < LONGEST_ADJOINED;
        if (scan->matches[next].lines.start >= end + may_adjoin) {
            break;
        }
    }
    return next;
}

static void add_passage(struct match_lines *lines, struct bytes text, struct span passage,
                        struct span indices) {
    const struct line_rules *rules = lines->stages->rules;
    struct selection *selection = &lines->selection;
    struct match_list *list = &selection->matches;
    const uint64_t count =
        rules->selection.kernels->count_byte(bytes_slice(text, passage.start, passage.end), '\n');
    selection_add_matching(selection, &rules->selection, passage, count);
    struct line_run *run = &selection->runs[selection->run_count - 1];
    run->later_lines = count - 1;
    run->matches.start = list->count;
    for (size_t i = indices.start; i < indices.end; i++) {
        const struct spanning_match *match = &lines->scan.matches[i];
        if (match->is_hidden) {
            continue;
        }
        APPEND(list->spans, list->count, list->capacity,
               (struct span){place_of(lines, match->bytes.start) - passage.start,
                             place_of(lines, match->bytes.end) - passage.start});
        if (rules->setup.replacement) {
            const size_t start = list->replaced.length;
            buffer_reserve(&lines->scan.replaced, 0); /* so that even an empty one has an address */
            buffer_append(&list->replaced,
                          bytes_slice(buffer_bytes(&lines->scan.replaced), match->replacement.start,
                                      match->replacement.end));
            match_list_note_replacement(list, start);
        }
    }
    run->matches.end = list->count;
}

/* Cuts the text before a passage that may yet grow. */
static size_t select_passages(struct match_lines *lines, struct bytes *text, bool is_all) {
    const struct selection_rules *rules = &lines->stages->rules->selection;
    const struct match_scan *scan = &lines->scan;
    const uint64_t text_end = lines->offset + text->length;
    size_t done = 0;
    size_t at = 0;
    while (done < scan->count && scan->matches[done].lines.start < text_end) {
        const size_t next = passage_end(scan, done);
        const struct range64 passage = {scan->matches[done].lines.start,
                                        scan->matches[next - 1].lines.end};
        const bool may_adjoin =
            passage.end - passage.start < LONGEST_ADJOINED && passage.end != lines->limit_end;
        if (!is_all && passage.end + may_adjoin > text_end) {
            text->length = place_of(lines, passage.start);
            break;
        }
        selection_add_others(&lines->selection, rules, *text,
                             (struct span){at, place_of(lines, passage.start)});
        /* The last line's terminator may have been added since. */
        at = line_end(*text, place_of(lines, passage.end) - 1, '\n');
        add_passage(lines, *text, (struct span){place_of(lines, passage.start), at},
                    (struct span){done, next});
        done = next;
    }
    selection_add_others(&lines->selection, rules, *text, (struct span){at, text->length});
    return done;
}

void match_lines_pass(struct match_lines *lines, struct line_finder *finder, struct bytes text,
                      enum passing passing) {
    struct line_stages *stages = lines->stages;
    struct line_limits *limits = &stages->limits;
    admit_matches(lines);
    if (passing == PASS_SETTLED && lines->scan.settled < lines->offset + text.length) {
        text.length = line_start(text, 0, place_of(lines, lines->scan.settled), '\n');
    }
    selection_clear(&lines->selection);
    const size_t done = makes_passages(lines)
                            ? select_passages(lines, &text, passing != PASS_SETTLED)
                            : select_each_line(lines, text);
    scan_drop(&lines->scan, done);
    lines->admitted -= done;
    if (text.length == 0) {
        return;
    }
    stages->missed_other_form |= finder->other_form && misses_other_form(finder->other_form, text);
    line_limits_add(limits, finder,
                    &(struct segment){text, lines->offset, &lines->selection,
                                      passing == PASS_ALL_UNTERMINATED});
    lines->offset += text.length;
    limits->matches = lines->listed;
    limits->done |= lines->limit_end > 0 && lines->offset >= lines->limit_end &&
                    !(limits->context && context_is_trailing(limits->context));
}

void match_lines_free(struct match_lines *lines) {
    scan_free(&lines->scan);
    selection_free(&lines->selection);
}
