/* Which lines of a buffer are selected: search the whole buffer, then find the line. */
#pragma once

#include "match/lines.h"
#include "match/vector/vector.h"
#include "search/lines/line_finder.h"

struct selection_rules {
    uint8_t eol;
    bool invert;
    bool lists_runs; /* otherwise only the count of selected lines is wanted */
    bool numbers_lines;
    uint64_t enough; /* selected lines after which the rest of a buffer cannot matter */
    bool stops_at_gap;
    bool omits_final_empty; /* no empty match is listed at the end of a line without a terminator */
    struct match_rules matches;
    struct match_rules occurrences; /* the matches that --stats counts, in all lines */
    const struct vector_kernels *kernels;
};

/* Whether each selected line is a run of its own, with its matches. */
static inline bool selection_lists_matches(const struct selection_rules *rules) {
    return rules->matches.wanted != MATCHES_NONE && !rules->invert;
}

/* Consecutive selected lines, or one line that the engine gave up on. */
struct line_run {
    struct span bytes;
    uint64_t lines_before; /* in the buffer, if lines are numbered */
    struct span matches;   /* their indices in the selection */
    uint64_t continued;    /* as in struct line */
    uint64_t later_lines;  /* than the first, in a passage */
    const char *failure;   /* why the engine gave up, or NULL */
    bool selected;         /* with a failure, the line matched but its matches are not all listed */
};

/* All zeros is ready for use, and memory is reused from one buffer to the next. */
struct selection {
    struct line_run *runs;
    size_t run_count;
    size_t capacity;
    struct match_list matches; /* each relative to its line */
    bool matched;              /* any line, selected or not */
    bool missed_other_form;
    uint64_t selected;
    uint64_t occurrences;
    uint64_t line_count; /* of the whole buffer, if lines are numbered */
};

/* The text is whole lines, each with its terminator. Unless more follow, line_count is not needed,
 * and is left short. */
void select_lines(struct selection *selection, const struct selection_rules *rules,
                  struct line_finder *finder, struct bytes text, uint64_t offset, bool more_follow);

/* For a selection of one line, whose terminator was added. */
void selection_omit_final_empty(struct selection *selection, struct bytes line);

/* For a search that finds the lines itself. It adds them all in order, after clearing. Matching
 * lines get a run of their own, the last, if selection_lists_matches. */
void selection_clear(struct selection *selection);
void selection_add_others(struct selection *selection, const struct selection_rules *rules,
                          struct bytes text, struct span lines);
void selection_add_matching(struct selection *selection, const struct selection_rules *rules,
                            struct span lines, uint64_t count);

void selection_free(struct selection *selection);
