/* POSIX back-references across lines, by trying every start. */
#include "match/engines.h"

#include "match/groups/backtracker.h"

struct backtracking_matcher {
    struct matcher base;
    struct node *tree;
    struct alphabet alphabet;
};

struct backtracking_finder {
    struct finder base;
    struct backtracker *backtracker;
};

static void start(struct finder *finder) {
    const struct backtracking_matcher *matcher =
        (const struct backtracking_matcher *)finder->matcher;
    ((struct backtracking_finder *)finder)->backtracker =
        backtracker_new(matcher->tree, &matcher->alphabet);
}

static enum find_result find_match(struct finder *finder, size_t from, struct span *match) {
    const struct bytes text = finder->text;
    const bool utf8 = finder->matcher->query.rules.utf8;
    finder->failure = BACKTRACKER_FAILURE;
    for (match->start = from; match->start <= text.length;
         match->start +=
         match->start < text.length ? character_at(text, match->start, utf8).length : 1) {
        const enum find_result result = backtracker_extend(
            ((struct backtracking_finder *)finder)->backtracker, text, finder->more_follows, match);
        if (result != FIND_NONE) {
            return result;
        }
    }
    return FIND_NONE;
}

static void free_finder(struct finder *finder) {
    backtracker_free(((struct backtracking_finder *)finder)->backtracker);
}

static void free_matcher(struct matcher *matcher) {
    struct backtracking_matcher *self = (struct backtracking_matcher *)matcher;
    alphabet_free(&self->alphabet);
    node_free(self->tree);
}

struct matcher *backtracking_matcher_new(struct node *tree, const struct query *query) {
    static const struct matcher_type type = {sizeof(struct backtracking_finder), .start = start,
                                             .find_match = find_match, .free_finder = free_finder,
                                             .free_matcher = free_matcher};
    struct backtracking_matcher *self =
        matcher_new(&type, sizeof *self, query, "backtracker", MATCH_UNBOUNDED);
    self->tree = tree;
    alphabet_init(&self->alphabet, tree, query);
    return &self->base;
}
