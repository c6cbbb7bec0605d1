#include "match/rewriting.h"

#include "base/alloc.h"
#include "base/utf8.h"

struct rewriting_matcher {
    struct matcher base;
    const struct rewriter *rewriter;
};

enum side { ORIGINAL, REWRITTEN, SIDES };

/* Some bytes that did not change, and then a unit that did, or none if its lengths are 0. It is
 * small because some texts need one for every character. */
struct step {
    uint16_t same;
    uint8_t length[SIDES];
};

struct rewriting_finder {
    struct finder base;
    const struct rewriter *rewriter;
    void *state;
    struct buffer copy;
    struct step *steps;
    size_t step_count;
    size_t step_capacity;

    /* The step that was last looked at, and where it starts. The next offset is usually near. */
    size_t cursor;
    size_t start[SIDES];
};

static void add_step(struct rewriting_finder *self, struct step step) {
    APPEND(self->steps, self->step_count, self->step_capacity, step);
}

static void load(struct finder *finder) {
    struct rewriting_finder *self = (struct rewriting_finder *)finder;
    const struct rewriter *rewriter = self->rewriter;
    struct bytes text = finder->text;
    self->copy.length = self->step_count = self->cursor = 0;
    self->start[ORIGINAL] = self->start[REWRITTEN] = 0;
    size_t at = 0;
    size_t stepped = 0;
    for (struct rewritten_unit unit; rewriter->next_unit(rewriter, self->state, text, at, &unit);
         at = unit.original.end) {
        buffer_append(&self->copy, bytes_slice(text, at, unit.original.start));
        uint8_t *out = buffer_reserve(&self->copy, sizeof unit.replacement);
        /* A copy of constant size needs no call, and most units are one character. */
        memcpy(out, unit.replacement, UTF8_MAX_LENGTH);
        if (unit.length > UTF8_MAX_LENGTH) {
            memcpy(out, unit.replacement, unit.length);
        }
        self->copy.length += unit.length;
        const size_t replaced = unit.original.end - unit.original.start;
        if (replaced == unit.length && rewriter->character_ratio > 0) {
            continue; /* no offset moves, and no match ends inside a character */
        }
        size_t same = unit.original.start - stepped;
        for (; same > UINT16_MAX; same -= UINT16_MAX) {
            add_step(self, (struct step){.same = UINT16_MAX});
        }
        add_step(self, (struct step){(uint16_t)same, {(uint8_t)replaced, (uint8_t)unit.length}});
        stepped = unit.original.end;
    }
    if (at > 0) {
        buffer_append(&self->copy, bytes_slice(text, at, text.length));
        text = buffer_bytes(&self->copy);
    }
    finder_load(finder->parts[0], text);
}

static size_t step_length(const struct rewriting_finder *self, enum side side) {
    return (size_t)self->steps[self->cursor].same + self->steps[self->cursor].length[side];
}

/* An offset inside a unit goes to its end if `rounds_up`, and otherwise to its start. */
static size_t translate(struct rewriting_finder *self, size_t offset, enum side from,
                        bool rounds_up) {
    const enum side to = from == ORIGINAL ? REWRITTEN : ORIGINAL;
    while (offset < self->start[from]) {
        self->cursor--;
        self->start[from] -= step_length(self, from);
        self->start[to] -= step_length(self, to);
    }
    for (; self->cursor < self->step_count && offset >= self->start[from] + step_length(self, from);
         self->cursor++) {
        self->start[from] += step_length(self, from);
        self->start[to] += step_length(self, to);
    }
    const size_t distance = offset - self->start[from];
    if (self->cursor == self->step_count || distance <= self->steps[self->cursor].same) {
        return self->start[to] + distance;
    }
    return self->start[to] + (rounds_up ? step_length(self, to) : self->steps[self->cursor].same);
}

static enum find_result find_line(struct finder *finder, size_t from, size_t *inside) {
    struct rewriting_finder *self = (struct rewriting_finder *)finder;
    struct finder *inner = finder->parts[0];
    const enum find_result result =
        inner->find_line(inner, translate(self, from, ORIGINAL, true), inside);
    if (result != FIND_NONE) {
        *inside = translate(self, *inside, REWRITTEN, false);
        finder->failure = inner->failure;
    }
    return result;
}

static enum find_result find_match(struct finder *finder, size_t from, struct span *match) {
    struct rewriting_finder *self = (struct rewriting_finder *)finder;
    struct finder *inner = finder->parts[0];
    const enum find_result result =
        inner->find_match(inner, translate(self, from, ORIGINAL, true), match);
    if (result != FIND_NONE) {
        match->start = translate(self, match->start, REWRITTEN, match->start >= match->end);
        match->end = translate(self, match->end, REWRITTEN, true);
        finder->failure = inner->failure;
    }
    return result;
}

static void start(struct finder *finder) {
    struct rewriting_finder *self = (struct rewriting_finder *)finder;
    self->rewriter = ((const struct rewriting_matcher *)finder->matcher)->rewriter;
    self->state = xcalloc(1, self->rewriter->state_size);
}

static void free_finder(struct finder *finder) {
    struct rewriting_finder *self = (struct rewriting_finder *)finder;
    buffer_free(&self->copy);
    free(self->steps);
    free(self->state);
}

struct matcher *rewriting_matcher_new(const struct rewriter *rewriter, struct matcher *inner) {
    static const struct matcher_type type = {
        sizeof(struct rewriting_finder), .start = start,           .load = load,
        .find_line = find_line,          .find_match = find_match, .free_finder = free_finder};
    struct rewriting_matcher *self =
        matcher_new(&type, sizeof *self, &inner->query, inner->engine, MATCH_UNBOUNDED);
    self->rewriter = rewriter;
    matcher_list_add(&self->base.parts, inner);
    if (rewriter->character_ratio > 0 && inner->longest_match != MATCH_UNBOUNDED) {
        self->base.longest_match = inner->longest_match * rewriter->character_ratio;
    }
    if (rewriter->name) {
        struct buffer name = {0};
        buffer_printf(&name, "%s+%s", rewriter->name, inner->engine);
        matcher_name(&self->base, name);
    }
    return &self->base;
}

static bool is_escaped(struct bytes pattern, size_t at) {
    size_t backslashes = 0;
    while (backslashes < at && pattern.data[at - 1 - backslashes] == '\\') {
        backslashes++;
    }
    return backslashes % 2 == 1 && pattern.data[at] < 0x80;
}

void rewrite_patterns(const struct rewriter *rewriter, const struct query *query,
                      struct literal_list *patterns) {
    const bool keeps_escapes = rewriter->keeps_escapes && query->syntax != SYNTAX_FIXED;
    void *state = xcalloc(1, rewriter->state_size);
    for (size_t i = 0; i < query->pattern_count; i++) {
        const struct bytes pattern = query->patterns[i];
        size_t at = 0;
        for (struct rewritten_unit unit; rewriter->next_unit(rewriter, state, pattern, at, &unit);
             at = unit.original.end) {
            if (keeps_escapes && is_escaped(pattern, unit.original.start)) {
                unit.original.end = ++unit.original.start;
                unit.length = 0;
            }
            buffer_append(&patterns->bytes, bytes_slice(pattern, at, unit.original.start));
            buffer_append(&patterns->bytes, (struct bytes){unit.replacement, unit.length});
        }
        literal_list_add(patterns, bytes_slice(pattern, at, pattern.length));
    }
    free(state);
}
