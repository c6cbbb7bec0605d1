/* Threads: one lock guards every build, since each adds sets to a pool that others share. */
#include "match/engines.h"

#include "base/alloc.h"
#include "match/regex/syntax/backrefs.h"
#include "match/regex/syntax/posix_parser.h"

#include <pthread.h>

struct recipe {
    struct node *tree; /* until the DFA takes it */
    struct charset_pool *pool;
    struct matcher *dfa;
};

struct deferred_matcher {
    struct matcher base;
    struct recipe *recipe;
};

struct deferred_finder {
    struct finder base;
    struct model model;
    uint64_t coming_bytes;
    struct finder *dfa; /* or NULL */
};

static const struct matcher *build(const struct matcher *matcher) {
    static pthread_mutex_t building = PTHREAD_MUTEX_INITIALIZER;
    struct recipe *recipe = ((const struct deferred_matcher *)matcher)->recipe;
    const struct query *query = &matcher->query;
    pthread_mutex_lock(&building);
    if (!recipe->dfa) {
        approximate_backrefs(recipe->tree, posix_dot_set(query, recipe->pool), recipe->pool);
        recipe->dfa = dfa_matcher_new(
            node_within(recipe->tree, query->extent, posix_word_set(query, recipe->pool)), query);
        recipe->tree = NULL;
    }
    pthread_mutex_unlock(&building);
    return recipe->dfa;
}

static void adapt(struct finder *finder, const struct forecast *forecast) {
    struct deferred_finder *self = (struct deferred_finder *)finder;
    self->model = *forecast->model;
    self->coming_bytes = forecast->bytes;
    if (self->dfa) {
        finder_adapt(self->dfa, forecast);
    }
}

static void load(struct finder *finder) {
    struct finder *dfa = ((struct deferred_finder *)finder)->dfa;
    if (dfa) {
        finder_load(dfa, finder->text);
    }
}

static struct finder *dfa_of(struct finder *finder) {
    struct deferred_finder *self = (struct deferred_finder *)finder;
    if (!self->dfa) {
        self->dfa = finder_new(build(finder->matcher));
        finder_adapt(self->dfa, &(struct forecast){&self->model, self->coming_bytes});
        load(finder);
    }
    return self->dfa;
}

static enum find_result find_line(struct finder *finder, size_t from, size_t *inside) {
    struct finder *dfa = dfa_of(finder);
    return dfa->find_line(dfa, from, inside);
}

static enum find_result find_match(struct finder *finder, size_t from, struct span *match) {
    struct finder *dfa = dfa_of(finder);
    return dfa->find_match(dfa, from, match);
}

static void free_finder(struct finder *finder) {
    finder_free(((struct deferred_finder *)finder)->dfa);
}

static void free_matcher(struct matcher *matcher) {
    struct recipe *recipe = ((struct deferred_matcher *)matcher)->recipe;
    node_free(recipe->tree);
    matcher_free(recipe->dfa);
    free(recipe);
}

struct matcher *deferred_dfa_new(const struct node *tree, const struct query *query,
                                 struct charset_pool *pool) {
    static const struct matcher_type type = {
        sizeof(struct deferred_finder), .adapt = adapt,           .load = load,
        .find_line = find_line,         .find_match = find_match, .free_finder = free_finder,
        .free_matcher = free_matcher};
    struct deferred_matcher *self = matcher_new(&type, sizeof *self, query, "dfa", MATCH_UNBOUNDED);
    self->recipe = xmalloc(1, sizeof *self->recipe);
    *self->recipe = (struct recipe){node_clone(tree), pool, NULL};
    return &self->base;
}
