#include "match/regex/dfa/expression.h"

#include "match/regex/syntax/trim.h"

#define DEFAULT_CACHE_SIZE (16 * MIB)

/* If no pattern does, their NFA can share what they have in common, as for POSIX. */
static bool may_prefer_shorter(const struct node *patterns) {
    bool may = false;
    for (size_t i = 0; i < patterns->child_count && !may; i++) {
        may = node_traits(patterns->children[i]).choices > 1;
    }
    return may;
}

void expression_init(struct expression *expression, struct node *tree, const struct query *query) {
    *expression = (struct expression){
        .tree = tree,
        .trimmed = node_clone(tree),
        .traits = node_traits(tree),
        .is_ordered = has_preferences(query->syntax) && may_prefer_shorter(tree),
        .cache_size =
            query->tuning.dfa_size_limit ? query->tuning.dfa_size_limit : DEFAULT_CACHE_SIZE,
    };
    if (!query->rules.multiline) {
        trim_start(expression->trimmed);
        trim_end(expression->trimmed);
    }
    alphabet_init(&expression->alphabet, tree, query);
}

void expression_free(struct expression *expression) {
    alphabet_free(&expression->alphabet);
    node_free(expression->tree);
    node_free(expression->trimmed);
}
