/* Backtracking can take exponential time. So it first gets a small allowance, and when that runs
 * out the spare matcher takes over. Only a line with which that cannot help is backtracked to the
 * limit, and can make a search fail. */
#include "match/regex/pcre/posix.h"

#include "base/alloc.h"
#include "base/utf8.h"
#include "match/lines.h"
#include "match/regex/pcre/program.h"

#include <stdlib.h>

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
    struct matcher *spare;
    struct posix_expression expression;
    struct traits traits;
};

struct posix_finder {
    struct finder base;
    const struct posix_matcher *matcher;
    struct finder *spare; /* or NULL */
    size_t spare_end;     /* of the text that it has loaded */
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
    struct program *program = prepare(self, purpose);
    if (!program) {
        return FIND_FAILED;
    }
    program->refusals_left = allowance.steps;
    const enum find_result result =
        run_backtracking(&self->runner, program->code, bytes_slice(self->text, 0, part.end),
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

static enum find_result ask_spare(struct posix_finder *self, struct span part, struct span *match) {
    if (self->spare_end != part.end) {
        self->spare_end = part.end;
        self->spare->load(self->spare, bytes_slice(self->text, 0, part.end));
    }
    return self->spare->find_match(self->spare, part.start, match);
}

static enum find_result rescue(struct posix_finder *self, struct span part, struct span *match) {
    enum find_result result = FIND_NONE;
    while (result == FIND_NONE && part.start < part.end) {
        *match = (struct span){part.start, part.start};
        if (self->spare) {
            result = ask_spare(self, part, match);
            if (result == FIND_NONE || !self->matcher->traits.has_backrefs) {
                break;
            }
        }
        const struct span line = {match->start, line_end(self->text, match->start, eol_of(self))};
        result = backtrack(self, PURPOSE_SEARCH, line, LAST_RESORT_ALLOWANCE, match);
        part.start = line.end;
    }
    return result;
}

/* Finds the leftmost match, though perhaps not the longest. */
static enum find_result search(struct posix_finder *self, size_t from, struct span *match) {
    *match = (struct span){from, from};
    for (; from < self->text.length; from = self->stretch.end) {
        if (!span_holds(self->stretch, from)) {
            choose_stretch(self, from);
        }
        const struct span part = {from, self->stretch.end};
        /* PCRE2 counts steps afresh at each start, so no allowance stops quadratic time. */
        const bool is_risky = part.end - part.start > STRETCH_SIZE && self->spare &&
                              self->matcher->traits.longest == ENDLESS &&
                              !self->matcher->traits.has_backrefs;
        enum find_result result =
            is_risky ? FIND_FAILED
                     : backtrack(self, PURPOSE_SEARCH, part, quick_allowance(self, part), match);
        if (result == FIND_FAILED) {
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
    const bool has_spare = self->spare && !self->matcher->traits.has_backrefs;
    struct program *program = prepare(self, PURPOSE_EXTEND);
    if (program) {
        program->furthest_end = match->end;
        const struct allowance allowance =
            has_spare ? quick_allowance(self, part) : LAST_RESORT_ALLOWANCE;
        if (backtrack(self, PURPOSE_EXTEND, part, allowance, match) != FIND_FAILED) {
            match->end = program->furthest_end;
            return FIND_FOUND;
        }
    }
    self->base.failure = self->runner.failure;
    return has_spare ? ask_spare(self, part, match) : FIND_FAILED;
}

static void adapt(struct finder *finder, const struct forecast *forecast) {
    struct finder *spare = ((struct posix_finder *)finder)->spare;
    if (spare) {
        spare->adapt(spare, forecast);
    }
}

static enum find_result find_line(struct finder *finder, size_t from, size_t *inside) {
    struct posix_finder *self = (struct posix_finder *)finder;
    struct span match;
    const enum find_result result = search(self, from, &match);
    *inside = min_size(match.end, self->text.length - 1);
    return result;
}

static enum find_result find_match(struct finder *finder, size_t from, struct span *match) {
    struct posix_finder *self = (struct posix_finder *)finder;
    const enum find_result result = search(self, from, match);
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
    self->spare_end = 0;
}

static void destroy_finder(struct finder *finder) {
    struct posix_finder *self = (struct posix_finder *)finder;
    for (size_t i = 0; i < PURPOSE_COUNT; i++) {
        program_free(self->programs[i][false]);
        program_free(self->programs[i][true]);
    }
    if (self->spare) {
        self->spare->destroy(self->spare);
    }
    runner_free(&self->runner);
    free(self);
}

static struct finder *new_finder(const struct matcher *matcher) {
    struct posix_finder *finder = xcalloc(1, sizeof *finder);
    finder->base = (struct finder){adapt, load, find_line, find_match, destroy_finder, NULL};
    finder->matcher = (const struct posix_matcher *)matcher;
    const struct matcher *spare = finder->matcher->spare;
    finder->spare = spare ? spare->new_finder(spare) : NULL;
    runner_init(&finder->runner);
    return &finder->base;
}

static void destroy_matcher(struct matcher *matcher) {
    struct posix_matcher *self = (struct posix_matcher *)matcher;
    if (self->spare) {
        self->spare->destroy(self->spare);
    }
    node_free(self->tree);
    free(self);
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

struct matcher *posix_matcher_new(struct node *tree, struct matcher *spare,
                                  const struct query *query) {
    struct posix_matcher *self = xmalloc(1, sizeof *self);
    *self = (struct posix_matcher){
        .base = {new_finder, destroy_matcher, "pcre2", MATCH_UNBOUNDED},
        .tree = tree,
        .spare = spare,
        .expression = expression_for(tree, query),
        .traits = node_traits(tree),
    };
    if (self->traits.longest < ENDLESS) {
        self->base.longest_match = self->traits.longest;
    }
    self->traits.is_wide =
        query->rules.utf8 && (self->traits.is_wide || query->extent == EXTENT_WORD);
    return &self->base;
}
