/* Backtracking machine code is by far PCRE2's quickest matcher, but can take exponential time. So
 * it gets a small allowance, and when that runs out the slow but steady DFA matcher takes over.
 * Only back-references, which the DFA matcher lacks, can make a search fail. */
#include "match/regex/posix.h"

#include "base/alloc.h"
#include "base/clock.h"
#include "base/utf8.h"
#include "match/lines.h"
#include "match/regex/program.h"

#include <stdlib.h>

enum {
    STRETCH_SIZE = 4096,  /* more than this is searched only as one line */
    SHORTEST_NARROW = 64, /* less ASCII than this is not worth a call of its own */
    WIDE_SIZE = 256,
    STARTS_PER_SLICE = 1024, /* in a long line, between looks at the clock */
    STEPS_PER_BYTE = 4,
};

#define QUICK_STACK (8 * MIB)
#define MOST_BYTES_STEPPED (1024 * MIB)
#define DFA_SECONDS_PER_WEIGHT 1e-9 /* for each byte of text; the right order is enough */

struct posix_matcher {
    struct matcher base;
    struct expression expression;
    struct traits traits;
};

struct posix_finder {
    struct finder base;
    const struct posix_matcher *matcher;
    struct runner runner;
    struct program *programs[PURPOSE_COUNT][2]; /* narrow and wide, compiled on first use */
    struct bytes text;
    struct span stretch; /* lines that one call to PCRE2 searches */
    bool stretch_is_wide;
};

static uint8_t eol_of(const struct posix_finder *self) {
    return self->matcher->expression.rules.eol;
}

/* The end of the last whole line in the next `size` bytes, or else of the line at hand. */
static size_t end_within(const struct posix_finder *self, size_t from, size_t size) {
    if (self->text.length - from <= size) {
        return self->text.length;
    }
    const size_t end = line_start(self->text, from, from + size, eol_of(self));
    return end > from ? end : line_end(self->text, from + size, eol_of(self));
}

/* Leaves lines of ASCII to the narrow programs, which are several times quicker. */
static void choose_stretch(struct posix_finder *self, size_t from) {
    size_t end = end_within(self, from, STRETCH_SIZE);
    self->stretch_is_wide = false;
    if (self->matcher->traits.is_wide) {
        const size_t context = from > 0 ? from - 1 : 0;
        const size_t ascii_end = context + ascii_prefix(bytes_slice(self->text, context, end));
        if (ascii_end < end) {
            end = line_start(self->text, from, max_size(from, ascii_end), eol_of(self));
            self->stretch_is_wide = end - from < SHORTEST_NARROW;
        }
        if (self->stretch_is_wide) {
            end = end_within(self, from, WIDE_SIZE);
        }
    }
    self->stretch = (struct span){from, end};
}

static struct program *prepare(struct posix_finder *self, enum purpose purpose) {
    struct program **program = &self->programs[purpose][self->stretch_is_wide];
    if (!*program) {
        *program = program_new(&self->matcher->expression, purpose, self->stretch_is_wide);
    }
    if (*program) {
        program_attach(*program, &self->runner);
    } else {
        self->runner.failure = "the regular expression is too large for text beyond ASCII";
    }
    return *program;
}

/* PCRE2 can find an empty match after the last terminator, where there is no line. */
static enum find_result within_lines(const struct posix_finder *self, enum find_result result,
                                     size_t place, size_t end) {
    return result == FIND_FOUND && place == end && self->text.data[end - 1] == eol_of(self)
               ? FIND_NONE
               : result;
}

static enum find_result backtrack(struct posix_finder *self, enum purpose purpose, struct span part,
                                  struct allowance allowance, struct span *match) {
    const struct program *program = prepare(self, purpose);
    if (!program) {
        return FIND_FAILED;
    }
    const enum find_result result =
        run_backtracking(&self->runner, program->code, bytes_slice(self->text, 0, part.end),
                         part.start, allowance, match);
    return within_lines(self, result, match->end, part.end);
}

static enum find_result follow_all(struct posix_finder *self, enum purpose purpose,
                                   struct span part, struct span *match) {
    const struct program *program = prepare(self, purpose);
    if (!program) {
        return FIND_FAILED;
    }
    const enum find_result result =
        run_dfa(&self->runner, program->code, bytes_slice(self->text, 0, part.end), part.start,
                purpose == PURPOSE_SCAN ? PCRE2_DFA_SHORTEST : 0, match);
    return within_lines(self, result, match->end, part.end);
}

/* One of PCRE2's steps may run to the end of the line, so a very long line is allowed few. */
static struct allowance quick_allowance(const struct posix_finder *self, struct span part) {
    const size_t length = part.end - part.start + 1;
    const size_t affordable = MOST_BYTES_STEPPED / length;
    const size_t steps =
        length < affordable / STEPS_PER_BYTE ? length * STEPS_PER_BYTE : affordable;
    return (struct allowance){(uint32_t)(steps + self->matcher->traits.weight), QUICK_STACK};
}

/* PCRE2 counts steps afresh at each start, so its limit does not stop quadratic time on a long
 * line. This gives up once the DFA matcher would have been quicker. */
static enum find_result search_against_clock(struct posix_finder *self, struct span line,
                                             struct span *match) {
    const struct allowance allowance = quick_allowance(self, line);
    const double deadline = clock_seconds() + DFA_SECONDS_PER_WEIGHT *
                                                  (double)self->matcher->traits.weight *
                                                  (double)(line.end - line.start);
    enum find_result result = FIND_NONE;
    for (; result == FIND_NONE && line.start <= line.end; line.start += STARTS_PER_SLICE) {
        pcre2_set_offset_limit(self->runner.context, line.start + STARTS_PER_SLICE - 1);
        result = backtrack(self, PURPOSE_SEARCH, line, allowance, match);
        if (result == FIND_NONE && clock_seconds() > deadline) {
            result = FIND_FAILED;
        }
    }
    pcre2_set_offset_limit(self->runner.context, PCRE2_UNSET);
    return result;
}

/* Finds the start of the first match in a line that the scan has picked, or could not judge. */
static enum find_result search_hard_line(struct posix_finder *self, struct span line,
                                         struct span *match) {
    enum find_result result = FIND_FAILED;
    if (!self->matcher->traits.has_backrefs) {
        result = backtrack(self, PURPOSE_SEARCH, line, quick_allowance(self, line), match);
        if (result == FIND_FAILED) {
            result = follow_all(self, PURPOSE_LONGEST, line, match);
        }
    }
    if (result == FIND_FAILED) {
        result = backtrack(self, PURPOSE_SEARCH, line, LAST_RESORT_ALLOWANCE, match);
    }
    if (result == FIND_FAILED) {
        *match = (struct span){line.start, line.start};
    }
    return result;
}

static enum find_result rescue(struct posix_finder *self, struct span part, bool needs_start,
                               struct span *match) {
    enum find_result result = FIND_NONE;
    while (result == FIND_NONE && part.start < part.end) {
        const enum find_result scanned = follow_all(self, PURPOSE_SCAN, part, match);
        if (scanned == FIND_NONE) {
            break;
        }
        const size_t inside = scanned == FIND_FOUND ? match->end : part.start;
        if (scanned == FIND_FOUND && !needs_start && !self->matcher->traits.has_backrefs) {
            match->start = inside;
            return FIND_FOUND;
        }
        const struct span line = {line_start(self->text, part.start, inside, eol_of(self)),
                                  line_end(self->text, inside, eol_of(self))};
        result = search_hard_line(self, line, match);
        part.start = line.end;
    }
    return result;
}

/* Finds the leftmost match, though not the longest; or, unless needs_start, a place in its line. */
static enum find_result search(struct posix_finder *self, size_t from, bool needs_start,
                               struct span *match) {
    *match = (struct span){from, from};
    for (; from < self->text.length; from = self->stretch.end) {
        if (!span_holds(self->stretch, from)) {
            choose_stretch(self, from);
        }
        const struct span part = {from, self->stretch.end};
        enum find_result result =
            part.end - part.start > STRETCH_SIZE && self->matcher->traits.longest == ENDLESS
                ? search_against_clock(self, part, match)
                : backtrack(self, PURPOSE_SEARCH, part, quick_allowance(self, part), match);
        if (result == FIND_FAILED) {
            result = rescue(self, part, needs_start, match);
        }
        if (result != FIND_NONE) {
            self->base.failure = self->runner.failure;
            return result;
        }
    }
    return FIND_NONE;
}

/* Makes a match the longest one that has its start. */
static enum find_result lengthen(struct posix_finder *self, struct span *match) {
    const struct span part = {match->start, self->stretch.end};
    const bool has_backrefs = self->matcher->traits.has_backrefs;
    struct program *program = prepare(self, PURPOSE_EXTEND);
    if (program) {
        program->furthest_end = match->end;
        const struct allowance allowance =
            has_backrefs ? LAST_RESORT_ALLOWANCE : quick_allowance(self, part);
        if (backtrack(self, PURPOSE_EXTEND, part, allowance, match) != FIND_FAILED) {
            match->end = program->furthest_end;
            return FIND_FOUND;
        }
    }
    const enum find_result result =
        has_backrefs ? FIND_FAILED : follow_all(self, PURPOSE_LONGEST, part, match);
    self->base.failure = self->runner.failure;
    return result;
}

static enum find_result find_line(struct finder *finder, size_t from, size_t *inside) {
    struct posix_finder *self = (struct posix_finder *)finder;
    struct span match;
    const enum find_result result = search(self, from, false, &match);
    *inside = min_size(match.end, self->text.length - 1);
    return result;
}

static enum find_result find_match(struct finder *finder, size_t from, struct span *match) {
    struct posix_finder *self = (struct posix_finder *)finder;
    const enum find_result result = search(self, from, true, match);
    if (result != FIND_FOUND || self->matcher->traits.choices <= 1 ||
        match->end == self->text.length || self->text.data[match->end] == eol_of(self)) {
        return result;
    }
    return lengthen(self, match);
}

static void load(struct finder *finder, struct bytes text) {
    struct posix_finder *self = (struct posix_finder *)finder;
    self->text = text;
    self->stretch = (struct span){0, 0};
}

static void destroy_finder(struct finder *finder) {
    struct posix_finder *self = (struct posix_finder *)finder;
    for (size_t i = 0; i < PURPOSE_COUNT; i++) {
        program_free(self->programs[i][false]);
        program_free(self->programs[i][true]);
    }
    runner_free(&self->runner);
    free(self);
}

static struct finder *new_finder(const struct matcher *matcher) {
    struct posix_finder *finder = xcalloc(1, sizeof *finder);
    finder->base =
        (struct finder){ignore_forecast, load, find_line, find_match, destroy_finder, NULL};
    finder->matcher = (const struct posix_matcher *)matcher;
    runner_init(&finder->runner);
    return &finder->base;
}

static void destroy_matcher(struct matcher *matcher) {
    struct posix_matcher *self = (struct posix_matcher *)matcher;
    node_free(self->expression.tree);
    free(self);
}

struct matcher *posix_matcher_new(struct node *tree, const struct query *query) {
    struct posix_matcher *self = xmalloc(1, sizeof *self);
    *self = (struct posix_matcher){
        .base = {new_finder, destroy_matcher, "pcre2", MATCH_UNBOUNDED},
        .expression = {tree, query->extent, query->rules, query->ignore_case},
        .traits = node_traits(tree),
    };
    if (self->traits.longest < ENDLESS) {
        self->base.longest_match = self->traits.longest;
    }
    self->traits.is_wide =
        query->rules.utf8 && (self->traits.is_wide || query->extent == EXTENT_WORD);
    if (self->traits.weight > SAFE_WEIGHT) {
        struct program *trial = program_new(&self->expression, PURPOSE_SEARCH, false);
        if (!trial) {
            destroy_matcher(&self->base);
            return NULL;
        }
        program_free(trial);
    }
    return &self->base;
}
