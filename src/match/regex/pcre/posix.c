/* Backtracking can take exponential time. So it first gets a small allowance. When that runs out, a
 * filter picks out the places where a match may start, and only those are backtracked to the limit,
 * and can make a search fail. */
#include "match/engines.h"

#include "match/lines.h"
#include "match/regex/pcre/program.h"

enum {
    STRETCH_SIZE = 4096,  /* more than this is searched only as one line */
    SHORTEST_NARROW = 64, /* less ASCII than this is not worth a call of its own */
    WIDE_SIZE = 256,
    STEPS_PER_BYTE = 4,
};

#define QUICK_STACK (8 * MIB)
#define MOST_BYTES_STEPPED (1024 * MIB)

struct posix_matcher {
    struct matcher base;
    struct node *tree;
    struct posix_expression expression;
    struct traits traits;
    bool gives_up_early;
};

struct posix_finder {
    struct finder base;
    const struct posix_matcher *matcher;
    size_t filtered_end; /* of the text that the filter has loaded */
    struct runner runner;
    struct program *programs[PURPOSE_COUNT][2]; /* narrow and wide, compiled on first use */
    struct span stretch;                        /* lines that one call to PCRE2 searches */
    bool stretch_is_wide;
};

static uint8_t eol_of(const struct posix_finder *self) {
    return self->matcher->expression.rules.eol;
}

/* The end of the last whole line in the next `size` bytes, or else of the line at hand. */
static size_t end_within(const struct posix_finder *self, size_t from, size_t size) {
    if (self->base.text.length - from <= size) {
        return self->base.text.length;
    }
    const size_t end = line_start(self->base.text, from, from + size, eol_of(self));
    return end > from ? end : line_end(self->base.text, from + size, eol_of(self));
}

/* Leaves lines of ASCII to the narrow programs, which are several times quicker. */
static void choose_stretch(struct posix_finder *self, size_t from) {
    size_t end = end_within(self, from, STRETCH_SIZE);
    self->stretch_is_wide = false;
    if (self->matcher->traits.is_wide) {
        const size_t context = from > 0 ? from - 1 : 0;
        const size_t ascii_end = context + ascii_prefix(bytes_slice(self->base.text, context, end));
        if (ascii_end < end) {
            end = line_start(self->base.text, from, max_size(from, ascii_end), eol_of(self));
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
    return result == FIND_FOUND && place == end && self->base.text.data[end - 1] == eol_of(self)
               ? FIND_NONE
               : result;
}

static enum find_result backtrack(struct posix_finder *self, enum purpose purpose, struct span part,
                                  struct allowance allowance, struct span *match) {
    struct program *program = prepare(self, purpose);
    if (!program) {
        return FIND_FAILED;
    }
    program->refusals_left = allowance.steps;
    const enum find_result result =
        run_backtracking(&self->runner, program->code, bytes_slice(self->base.text, 0, part.end),
                         part.start, 0, allowance, match);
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

static enum find_result rescue(struct posix_finder *self, struct span part, struct span *match) {
    struct finder *filter = self->matcher->base.parts.count > 0 ? self->base.parts[0] : NULL;
    if (filter && self->filtered_end != part.end) {
        self->filtered_end = part.end;
        finder_load(filter, bytes_slice(self->base.text, 0, part.end));
    }
    enum find_result result = FIND_NONE;
    while (result == FIND_NONE && part.start < part.end) {
        *match = (struct span){part.start, part.start};
        if (filter && filter->find_match(filter, part.start, match) == FIND_NONE) {
            break;
        }
        const struct span line = {match->start,
                                  line_end(self->base.text, match->start, eol_of(self))};
        result = backtrack(self, PURPOSE_SEARCH, line, LAST_RESORT_ALLOWANCE, match);
        part.start = line.end;
    }
    return result;
}

/* Finds the leftmost match, though perhaps not the longest. */
static enum find_result search(struct posix_finder *self, size_t from, struct span *match) {
    *match = (struct span){from, from};
    for (; from < self->base.text.length; from = self->stretch.end) {
        if (!span_holds(self->stretch, from)) {
            choose_stretch(self, from);
        }
        const struct span part = {from, self->stretch.end};
        /* PCRE2 counts steps afresh at each start, so no allowance stops quadratic time. */
        if (self->matcher->gives_up_early && part.end - part.start > STRETCH_SIZE &&
            self->matcher->traits.longest == ENDLESS) {
            return FIND_FAILED;
        }
        enum find_result result =
            backtrack(self, PURPOSE_SEARCH, part, quick_allowance(self, part), match);
        if (result == FIND_FAILED && !self->matcher->gives_up_early) {
            result = rescue(self, part, match);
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
    struct program *program = prepare(self, PURPOSE_EXTEND);
    if (program) {
        program->furthest_end = match->end;
        const struct allowance allowance =
            self->matcher->gives_up_early ? quick_allowance(self, part) : LAST_RESORT_ALLOWANCE;
        if (backtrack(self, PURPOSE_EXTEND, part, allowance, match) != FIND_FAILED) {
            match->end = program->furthest_end;
            return FIND_FOUND;
        }
    }
    self->base.failure = self->runner.failure;
    return FIND_FAILED;
}

static enum find_result find_line(struct finder *finder, size_t from, size_t *inside) {
    struct posix_finder *self = (struct posix_finder *)finder;
    struct span match;
    const enum find_result result = search(self, from, &match);
    *inside = min_size(match.end, self->base.text.length - 1);
    return result;
}

static enum find_result find_match(struct finder *finder, size_t from, struct span *match) {
    struct posix_finder *self = (struct posix_finder *)finder;
    const enum find_result result = search(self, from, match);
    if (result != FIND_FOUND || self->matcher->traits.choices <= 1 ||
        match->end == self->base.text.length || self->base.text.data[match->end] == eol_of(self)) {
        return result;
    }
    return lengthen(self, match);
}

static void load(struct finder *finder) {
    struct posix_finder *self = (struct posix_finder *)finder;
    self->stretch = (struct span){0, 0};
    self->filtered_end = 0;
}

static void start(struct finder *finder) {
    struct posix_finder *self = (struct posix_finder *)finder;
    self->matcher = (const struct posix_matcher *)finder->matcher;
    runner_init(&self->runner, 0);
}

static void free_finder(struct finder *finder) {
    struct posix_finder *self = (struct posix_finder *)finder;
    for (size_t i = 0; i < PURPOSE_COUNT; i++) {
        program_free(self->programs[i][false]);
        program_free(self->programs[i][true]);
    }
    runner_free(&self->runner);
}

static void free_matcher(struct matcher *matcher) {
    node_free(((struct posix_matcher *)matcher)->tree);
}

static struct posix_expression expression_for(const struct node *tree, const struct query *query) {
    return (struct posix_expression){tree, query->extent, query->rules, query->ignore_case};
}

bool posix_fits_pcre2(const struct node *tree, const struct query *query) {
    const struct posix_expression expression = expression_for(tree, query);
    struct program *trial = program_new(&expression, PURPOSE_SEARCH, false);
    const bool fits = trial != NULL;
    program_free(trial);
    return fits;
}

struct matcher *posix_matcher_new(struct node *tree, struct matcher *filter, bool gives_up_early,
                                  const struct query *query) {
    static const struct matcher_type type = {
        sizeof(struct posix_finder), .start = start,           .load = load,
        .find_line = find_line,      .find_match = find_match, .free_finder = free_finder,
        .free_matcher = free_matcher};
    struct posix_matcher *self = matcher_new(&type, sizeof *self, query, "pcre2", MATCH_UNBOUNDED);
    self->tree = tree;
    self->expression = expression_for(tree, query);
    self->traits = node_traits(tree);
    self->gives_up_early = gives_up_early;
    if (filter) {
        matcher_list_add(&self->base.parts, filter);
    }
    if (self->traits.longest < ENDLESS) {
        self->base.longest_match = self->traits.longest;
    }
    self->traits.is_wide =
        query->rules.utf8 && (self->traits.is_wide || query->extent == EXTENT_WORD);
    return &self->base;
}
