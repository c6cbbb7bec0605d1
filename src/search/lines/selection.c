#include "search/lines/selection.h"

#include "base/alloc.h"

static uint64_t count_lines(const struct selection_rules *rules, struct bytes text,
                            struct span part) {
    return rules->kernels->count_byte(bytes_slice(text, part.start, part.end), rules->eol);
}

static inline void add_run(struct selection *selection, struct span bytes, const char *failure) {
    APPEND(selection->runs, selection->run_count, selection->capacity,
           (struct line_run){.bytes = bytes,
                             .lines_before = selection->line_count,
                             .failure = failure,
                             .selected = !failure});
}

static inline void add_selected(struct selection *selection, const struct selection_rules *rules,
                                struct span bytes) {
    const size_t last = selection->run_count - 1;
    if (selection->run_count > 0 && selection->runs[last].bytes.end == bytes.start &&
        selection->runs[last].selected && !selection_lists_matches(rules)) {
        selection->runs[last].bytes.end = bytes.end;
    } else {
        add_run(selection, bytes, NULL);
    }
}

/* Lines that do not match. */
static inline void pass_gap(struct selection *selection, const struct selection_rules *rules,
                            struct bytes text, struct span gap) {
    if (gap.start == gap.end || !(rules->invert || rules->numbers_lines)) {
        return;
    }
    const uint64_t lines = count_lines(rules, text, gap);
    if (rules->invert) {
        add_selected(selection, rules, gap);
        selection->selected += lines;
    }
    selection->line_count += lines;
}

static void list_runs(struct selection *selection, const struct selection_rules *rules,
                      struct finder *finder, struct bytes text, bool more_follow) {
    size_t at = 0;
    while (at < text.length) {
        size_t inside;
        const enum find_result result = finder->find_line(finder, at, &inside);
        if (result == FIND_NONE) {
            break;
        }
        const struct span line = {line_start(text, at, inside, rules->eol),
                                  line_end(text, inside, rules->eol)};
        pass_gap(selection, rules, text, (struct span){at, line.start});
        if (result == FIND_FAILED) {
            add_run(selection, line, finder->failure);
        } else if (!rules->invert) {
            add_selected(selection, rules, line);
            selection->selected++;
        }
        selection->line_count++;
        at = line.end;
        if (selection->selected >= rules->enough && rules->occurrences.wanted == MATCHES_NONE) {
            break; /* -m ends here at the latest, so what follows is only counted */
        }
    }
    selection->matched = at > 0;
    if (rules->invert || more_follow) {
        pass_gap(selection, rules, text, (struct span){at, text.length});
    }
}

/* Counting needs no line's start, and under -v no more than one count of all the lines. */
static void count_selected(struct selection *selection, const struct selection_rules *rules,
                           struct finder *finder, struct bytes text) {
    uint64_t found = 0;
    for (size_t at = 0, inside; at < text.length; at = line_end(text, inside, rules->eol)) {
        const enum find_result result = finder->find_line(finder, at, &inside);
        if (result == FIND_NONE) {
            break;
        }
        if (result == FIND_FAILED) {
            add_run(selection, (struct span){line_start(text, at, inside, rules->eol), inside},
                    finder->failure);
        }
        found++;
    }
    selection->matched = found > 0;
    selection->selected = rules->invert
                              ? count_lines(rules, text, (struct span){0, text.length}) - found
                              : found - selection->run_count;
}

static void list_matches(struct selection *selection, const struct match_rules *rules,
                         struct line_finder *finder, struct bytes text, uint64_t offset) {
    for (size_t i = 0; i < selection->run_count; i++) {
        struct line_run *run = &selection->runs[i];
        if (run->selected) {
            run->matches.start = selection->matches.count;
            run->failure =
                line_finder_list(finder, rules, bytes_slice(text, run->bytes.start, run->bytes.end),
                                 offset + run->bytes.start, &selection->matches);
            run->matches.end = selection->matches.count;
        }
    }
}

/* The lines that match are the runs, or under -v the gaps before and after them. */
static void count_occurrences(struct selection *selection, const struct selection_rules *rules,
                              struct line_finder *finder, struct bytes text, uint64_t offset) {
    const struct line_run *runs = selection->runs;
    for (size_t i = 0; i < selection->run_count + rules->invert; i++) {
        const struct span lines =
            rules->invert
                ? (struct span){i > 0 ? runs[i - 1].bytes.end : 0,
                                i < selection->run_count ? runs[i].bytes.start : text.length}
                : runs[i].bytes;
        selection->occurrences += line_finder_count(
            finder, &rules->occurrences, bytes_slice(text, lines.start, lines.end),
            offset + lines.start, &(size_t){0}, lines.end - lines.start);
    }
}

void selection_clear(struct selection *selection) {
    selection->run_count = 0;
    selection->selected = selection->occurrences = selection->line_count = 0;
    selection->matched = false;
    match_list_clear(&selection->matches);
}

void selection_add_others(struct selection *selection, const struct selection_rules *rules,
                          struct bytes text, struct span lines) {
    pass_gap(selection, rules, text, lines);
}

void selection_add_matching(struct selection *selection, const struct selection_rules *rules,
                            struct span lines, uint64_t count) {
    if (!rules->invert) {
        add_selected(selection, rules, lines);
        selection->selected += count;
    }
    selection->line_count += count;
    selection->matched = true;
}

void select_lines(struct selection *selection, const struct selection_rules *rules,
                  struct line_finder *finder, struct bytes text, uint64_t offset,
                  bool more_follow) {
    selection_clear(selection);
    selection->missed_other_form =
        finder->other_form && misses_other_form(finder->other_form, text);
    if (text.length == 0) {
        return;
    }
    struct finder *loaded = line_finder_load(finder, &rules->matches, text, offset).finder;
    if (rules->lists_runs) {
        list_runs(selection, rules, loaded, text, more_follow);
    } else {
        count_selected(selection, rules, loaded, text);
    }
    if (selection_lists_matches(rules)) {
        list_matches(selection, &rules->matches, finder, text, offset);
    }
    if (rules->occurrences.wanted != MATCHES_NONE) {
        count_occurrences(selection, rules, finder, text, offset);
    }
}

void selection_omit_final_empty(struct selection *selection, struct bytes line) {
    if (selection->run_count > 0) {
        struct span *indices = &selection->runs[0].matches;
        indices->end -= indices->end > indices->start &&
                        selection->matches.spans[indices->end - 1].start == line.length - 1;
    }
}

void selection_free(struct selection *selection) {
    free(selection->runs);
    match_list_free(&selection->matches);
}
