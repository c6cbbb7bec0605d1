/* Every choice of engine for lines is made here, from the query and the locale. Start at
 * matcher_compile, near the end. Within an engine, the text chooses probes and filters by costs.h.
 */
#include "match/planner.h"

#include "base/alloc.h"
#include "match/approximate/near_matcher.h"
#include "match/case/case_filter.h"
#include "match/case/fold_table.h"
#include "match/combine/combine.h"
#include "match/costs.h"
#include "match/engines.h"
#include "match/locale/locale_needs.h"
#include "match/locale/recoding.h"
#include "match/normalize/normal_form.h"
#include "match/regex/parse.h"
#include "match/regex/syntax/backrefs.h"
#include "match/regex/syntax/literals.h"
#include "match/regex/syntax/posix_parser.h"

/* ---- Fixed strings ---- */

/* No line holds its own terminator, so such a string could only match across lines. */
static bool fits_in_line(const struct query *query, struct bytes string) {
    return string.length > 0 &&
           (query->rules.multiline || !memchr(string.data, query->rules.eol, string.length));
}

/* One string gets the paper's strategy, and any other number the Aho-Corasick automaton. Only ASCII
 * letters have case here. */
static struct matcher *plan_strings(const struct query *query) {
    struct bytes *strings = xmalloc(query->pattern_count, sizeof *strings);
    struct query usable = query_for(query, (struct alternatives){strings, 0});
    struct matcher_list matchers = {0};
    for (size_t i = 0; i < query->pattern_count; i++) {
        if (fits_in_line(query, query->patterns[i])) {
            strings[usable.pattern_count++] = query->patterns[i];
        } else if (query->patterns[i].length == 0 && matchers.count == 0) {
            matcher_list_add(&matchers, empty_matcher_new(query));
        }
    }
    if (usable.pattern_count == 1) {
        matcher_list_add(&matchers, literal_matcher_new(&usable));
    } else if (usable.pattern_count > 0 || matchers.count == 0) {
        matcher_list_add(&matchers, set_matcher_new(query, strings, usable.pattern_count));
    } else {
        matchers.items[0]->engine = "none";
    }
    return matcher_keep(union_matcher_new(matchers), strings, free);
}

/* Gives an engine the literals as its patterns, and empties the list. */
static struct matcher *plan_list(struct matcher *(*engine)(const struct query *query),
                                 struct literal_list *literals, struct query query) {
    void *memory = query_take_patterns(&query, literals);
    return matcher_keep(engine(&query), memory, free);
}

/* The query without -w or -x, for a filter. */
static struct query anywhere(const struct query *query) {
    struct query filter = *query;
    filter.extent = EXTENT_ANY;
    return filter;
}

static bool folds_characters(const struct query *query) {
    return query->ignore_case && query->rules.utf8;
}

/* NULL if the engines' own ASCII case will do for these folded literals. */
static struct rewriter *fold_table_for(const struct literal_list *literals,
                                       const struct query *query) {
    return folds_characters(query)
               ? fold_table_for_letters(case_rule_of(query), buffer_bytes(&literals->bytes))
               : NULL;
}

static struct matcher *on_folded_text(struct matcher *inner, struct rewriter *table) {
    return table ? matcher_keep(rewriting_matcher_new(table, inner), table, free) : inner;
}

struct matcher *matcher_for_literals(struct literal_list *literals, const struct query *query) {
    struct rewriter *table = fold_table_for(literals, query);
    struct literal_list spellings = {0};
    const bool filters = table && !query->rules.multiline &&
                         spell_out_keys(literals, case_rule_of(query), &spellings);
    struct matcher *matcher = on_folded_text(plan_list(plan_strings, literals, *query), table);
    return filters ? prefilter_matcher_new(matcher,
                                           plan_list(plan_strings, &spellings, anywhere(query)), 0)
                   : matcher;
}

static void add_folded(struct literal_list *literals, struct bytes pattern,
                       const struct query *query) {
    case_append_literal(&literals->bytes, pattern, query);
    literal_list_close(literals);
}

static struct matcher *plan_near(const struct query *query) {
    struct literal_list literals = {0};
    for (size_t i = 0; i < query->pattern_count; i++) {
        add_folded(&literals, query->patterns[i], query);
    }
    struct rewriter *table = fold_table_for(&literals, query);
    return on_folded_text(plan_list(near_matcher_new, &literals, *query), table);
}

/* ---- Expressions ---- */

/* The patterns so far, sorted by the engine that each will go to. Those for one engine share a pass
 * over the text. */
struct shares {
    const struct query *query;
    struct charset_pool *pool;
    struct literal_list strings[2]; /* by whether they ignore case */
    struct node *regular;           /* a choice, for the DFA */
    uint64_t room;                  /* how much larger the trees may yet grow */
    struct node *backtracked;       /* a choice of POSIX branches for one program of PCRE2's */
    uint64_t weight;                /* of `backtracked`, to compare with SAFE_WEIGHT */
    struct matcher_list matchers;
    struct buffer *error;
};

static bool refuse(const struct shares *shares, struct bytes pattern, const char *fault) {
    reader_describe_fault(
        &(struct reader){.pattern = pattern, .query = shares->query, .fault = fault},
        shares->error);
    return false;
}

static bool make_room(struct shares *shares, const struct node *tree, struct bytes pattern) {
    const uint64_t size = node_traits(tree).size;
    shares->room += 2 * (uint64_t)pattern.length;
    if (size > shares->room) {
        return refuse(
            shares, pattern,
            "regular expression too large (its repeats pass the limit of " DFA_MAX_SIZE_TEXT
            " items)");
    }
    shares->room -= size;
    return true;
}

static bool may_use_strings(const struct query *query) {
    return query->tuning.engine != ENGINE_PCRE2 && !has_perl_words(query);
}

/* Takes over a tree that needs no backtracking. It becomes strings if its matches are few, and in
 * Perl syntax none begins another, so that the longest is also the preferred one. */
static void add_regular(struct shares *shares, struct node *tree) {
    struct literal_list strings = {0};
    if (may_use_strings(shares->query) && find_equivalent_literals(tree, &strings) &&
        (!has_preferences(shares->query->syntax) || literal_list_is_prefix_free(&strings))) {
        literal_list_add_all(&shares->strings[node_traits(tree).ignores_case], &strings);
        node_free(tree);
    } else {
        node_add(shares->regular, tree);
    }
    literal_list_free(&strings);
}

/* PCRE2, behind a DFA if the tree says enough to rule lines out. */
static bool add_perl_backtracker(struct shares *shares, struct bytes pattern,
                                 struct perl_pattern *parsed) {
    const struct query *query = shares->query;
    struct matcher *matcher = perl_matcher_new(pattern, parsed, query, shares->error);
    if (!matcher) {
        return false;
    }
    if (query->tuning.engine != ENGINE_PCRE2 && parsed->fidelity != TREE_IS_USELESS) {
        approximate_backrefs(parsed->tree, parsed->any, shares->pool);
        const struct traits traits = node_traits(parsed->tree);
        if (traits.needs_text && traits.size <= DFA_MAX_SIZE) {
            matcher = prefilter_matcher_new(matcher, dfa_matcher_new(parsed->tree, query), 0);
            parsed->tree = NULL;
        }
    }
    matcher_list_add(&shares->matchers, matcher);
    return true;
}

static bool add_perl(struct shares *shares, struct bytes pattern) {
    const struct query *query = shares->query;
    const size_t error_length = shares->error->length;
    if (!is_plain_pattern(query, pattern) &&
        perl_check(pattern, query, shares->error) == PERL_INVALID) {
        return false;
    }
    shares->error->length = error_length;
    struct perl_pattern parsed = parse_perl(pattern, query, shares->pool);
    const bool is_regular =
        parsed.fidelity == TREE_IS_EXACT && query->tuning.engine != ENGINE_PCRE2;
    const bool is_added = is_regular ? make_room(shares, parsed.tree, pattern)
                                     : add_perl_backtracker(shares, pattern, &parsed);
    if (is_regular && is_added) {
        add_regular(shares, parsed.tree);
    } else {
        node_free(parsed.tree);
    }
    buffer_free(&parsed.source);
    return is_added;
}

static bool add_rust(struct shares *shares, struct bytes pattern) {
    struct node *tree = parse_pattern(pattern, shares->query, shares->pool, shares->error).tree;
    if (!tree || !make_room(shares, tree, pattern)) {
        node_free(tree);
        return false;
    }
    add_regular(shares, tree);
    return true;
}

/* PCRE2, with a DFA to pick the lines for back-references. Under --engine=pcre2 it gets every line,
 * and the DFA only those on which it takes too long. */
static void finish_backtracked(struct shares *shares) {
    const struct query *query = shares->query;
    struct node *tree = shares->backtracked;
    if (tree->child_count == 0) {
        return;
    }
    const struct traits traits = node_traits(tree);
    /* PCRE2 can match a pattern's invalid byte inside a valid character, which the DFA would miss.
     */
    const bool has_dfa = !(traits.has_strays && query->rules.utf8);
    const bool dfa_is_exact = has_dfa && !traits.has_backrefs;
    struct matcher *dfa = has_dfa ? deferred_dfa_new(tree, query, shares->pool) : NULL;
    struct matcher *matcher =
        dfa_is_exact ? fallback_matcher_new(posix_matcher_new(tree, NULL, true, query), dfa)
                     : posix_matcher_new(tree, dfa, false, query);
    matcher = on_folded_text(matcher, folds_characters(query) ? fold_table_for_all() : NULL);
    if (has_dfa && query->tuning.engine != ENGINE_PCRE2) {
        matcher = prefilter_matcher_new(matcher, deferred_dfa_new(tree, query, shares->pool),
                                        WORTH_FILTERING_BYTES);
    }
    matcher_list_add(&shares->matchers, matcher);
    shares->backtracked = node_new(NODE_CHOICE);
    shares->weight = 0;
}

/* Takes over the branch. Under --engine=pcre2, an expression too large for that gets the DFA. */
static bool add_posix_branch(struct shares *shares, struct node *branch, struct bytes pattern) {
    const struct traits traits = node_traits(branch);
    if ((traits.has_backrefs || shares->query->tuning.engine == ENGINE_PCRE2) &&
        (traits.weight <= SAFE_WEIGHT || posix_fits_pcre2(branch, shares->query))) {
        if (shares->weight + traits.weight > SAFE_WEIGHT) {
            finish_backtracked(shares);
        }
        node_add(shares->backtracked, branch);
        shares->weight += traits.weight;
    } else if (traits.has_backrefs || branch->kind == NODE_LITERAL) {
        node_free(branch);
        return refuse(shares, pattern,
                      traits.has_backrefs
                          ? "regular expression too large (with back-references, the "
                            "limit is PCRE2's 64 KiB of code)"
                          : "string too long for --engine=pcre2 (the default takes it)");
    } else {
        add_regular(shares, branch);
    }
    return true;
}

static bool add_posix(struct shares *shares, struct bytes pattern) {
    struct node *choice = parse_pattern(pattern, shares->query, shares->pool, shares->error).tree;
    if (!choice || choice->kind == NODE_LITERAL) {
        return choice && add_posix_branch(shares, choice, pattern);
    }
    bool is_added = make_room(shares, choice, pattern);
    for (size_t i = 0; is_added && i < choice->child_count; i++) {
        is_added = add_posix_branch(shares, choice->children[i], pattern);
        choice->children[i] = NULL;
    }
    node_free(choice);
    return is_added;
}

/* A few strings beside expressions join them in the DFA, to save a pass over the text. */
static void finish_strings(struct shares *shares, bool ignore_case) {
    enum { FEW_STRINGS = 16 };
    struct literal_list *strings = &shares->strings[ignore_case];
    const struct bytes bytes = buffer_bytes(&strings->bytes);
    if (shares->regular->child_count > 0 && strings->count <= FEW_STRINGS &&
        utf8_valid_prefix(bytes) == bytes.length) {
        for (size_t i = 0; i < strings->count; i++) {
            node_add(shares->regular, node_new_literal(literal_list_at(strings, i), ignore_case));
        }
    } else if (strings->count > 0) {
        struct query query = *shares->query;
        query.ignore_case = ignore_case;
        matcher_list_add(&shares->matchers, matcher_for_literals(strings, &query));
    }
}

/* Takes over the tree, and spells out -w or -x. */
static struct node *within_extent(struct shares *shares, struct node *tree) {
    const struct query *query = shares->query;
    return node_within(
        tree, query->extent,
        (has_preferences(query->syntax) ? perl_word_set : posix_word_set)(query, shares->pool));
}

static void finish_regular(struct shares *shares) {
    const struct query *query = shares->query;
    struct node *choice = shares->regular;
    if (choice->child_count == 0) {
        return;
    }
    for (size_t i = 0; query->extent != EXTENT_ANY && i < choice->child_count; i++) {
        choice->children[i] = within_extent(shares, choice->children[i]);
    }
    matcher_list_add(&shares->matchers, (query->rules.multiline ? multiline_matcher_new
                                                                : dfa_matcher_new)(choice, query));
    shares->regular = NULL;
}

/* Across lines, every regular pattern joins one DFA, strings too. */
static bool add_across_lines(struct shares *shares, struct bytes pattern) {
    const struct query *query = shares->query;
    struct perl_pattern parsed = parse_pattern(pattern, query, shares->pool, shares->error);
    bool is_added = parsed.tree && make_room(shares, parsed.tree, pattern);
    if (is_added && parsed.source.data &&
        (parsed.fidelity != TREE_IS_EXACT || query->tuning.engine == ENGINE_PCRE2)) {
        struct matcher *matcher = perl_matcher_new(pattern, &parsed, query, shares->error);
        is_added = matcher != NULL;
        if (is_added) {
            matcher_list_add(&shares->matchers, matcher);
        }
    } else if (is_added && node_traits(parsed.tree).has_backrefs) {
        matcher_list_add(&shares->matchers,
                         backtracking_matcher_new(within_extent(shares, parsed.tree), query));
        parsed.tree = NULL;
    } else if (is_added) {
        node_add(shares->regular, parsed.tree);
        parsed.tree = NULL;
    }
    node_free(parsed.tree);
    buffer_free(&parsed.source);
    return is_added;
}

static void free_pool(void *pool) {
    charset_pool_free(pool);
    free(pool);
}

static struct matcher *plan_expressions(const struct query *query, struct buffer *error) {
    struct shares shares = {.query = query,
                            .pool = xcalloc(1, sizeof *shares.pool),
                            .regular = node_new(NODE_CHOICE),
                            .room = DFA_MAX_SIZE,
                            .backtracked = node_new(NODE_CHOICE),
                            .error = error};
    bool is_valid = true;
    for (size_t i = 0; is_valid && i < query->pattern_count; i++) {
        const struct bytes pattern = query->patterns[i];
        if (query->rules.multiline) {
            is_valid = add_across_lines(&shares, pattern);
        } else if (is_plain_pattern(query, pattern) && may_use_strings(query)) {
            add_folded(&shares.strings[query->ignore_case], pattern, query);
        } else {
            is_valid = (query->syntax == SYNTAX_PERL   ? add_perl
                        : query->syntax == SYNTAX_RUST ? add_rust
                                                       : add_posix)(&shares, pattern);
        }
    }
    struct matcher *matcher = NULL;
    if (is_valid) {
        finish_strings(&shares, false);
        finish_strings(&shares, true);
        finish_regular(&shares);
        finish_backtracked(&shares);
        matcher = matcher_keep(union_matcher_new(shares.matchers), shares.pool, free_pool);
    } else {
        matcher_list_free(&shares.matchers);
        free_pool(shares.pool);
    }
    node_free(shares.regular);
    node_free(shares.backtracked);
    literal_list_free(&shares.strings[false]);
    literal_list_free(&shares.strings[true]);
    return matcher;
}

/* ---- The whole query ---- */

typedef struct matcher *planning_step(const struct query *query, struct buffer *error);

static struct matcher *plan_patterns(const struct query *query, struct buffer *error) {
    if (query->tolerance.limit > 0) {
        return check_tolerance(query, error) ? plan_near(query) : NULL;
    }
    const bool needs_no_copy = query->syntax == SYNTAX_FIXED && may_use_strings(query) &&
                               !folds_characters(query) && !query->rules.multiline;
    return needs_no_copy || query->pattern_count == 0 ? plan_strings(query)
                                                      : plan_expressions(query, error);
}

/* Rewrites the patterns and the text alike. */
static struct matcher *plan_rewritten(const struct rewriter *rewriter, planning_step *next,
                                      struct query query, struct buffer *error) {
    struct literal_list patterns = {0};
    rewrite_patterns(rewriter, &query, &patterns);
    void *memory = query_take_patterns(&query, &patterns);
    struct matcher *inner = next(&query, error);
    if (!inner) {
        free(memory);
        return NULL;
    }
    return matcher_keep(rewriting_matcher_new(rewriter, inner), memory, free);
}

static struct matcher *plan_in_locale(const struct query *query, struct buffer *error) {
    const enum locale_need need = locale_need_of(query);
    if (need == LOCALE_NEEDS_NOTHING) {
        return plan_patterns(query, error);
    }
    if (need == LOCALE_NEEDS_LIBC && query->rules.multiline) {
        buffer_append_text(
            error, "--multiline cannot be used with a pattern that needs the locale's collation");
        return NULL;
    }
#ifdef __GLIBC__
    if (need == LOCALE_NEEDS_LIBC) {
        return libc_regex_matcher_new(query, error);
    }
#endif
    struct query recoded = *query;
    recoded.rules.utf8 = true;
    recoded.ignore_case &= need != LOCALE_NEEDS_CAPITALS;
    struct matcher *matcher =
        plan_rewritten(need == LOCALE_NEEDS_CAPITALS ? &to_utf8_capitals : &to_utf8, plan_patterns,
                       recoded, error);
    if (!matcher || query->syntax != SYNTAX_FIXED || query->ignore_case ||
        query->tolerance.limit > 0 || query->rules.multiline) {
        return matcher;
    }
    /* Only a line that has the bytes of a fixed string is worth recoding. */
    const struct query filter = anywhere(query);
    return prefilter_matcher_new(matcher, plan_strings(&filter), 0);
}

bool matcher_compile_lists(const struct query *query, struct matcher_list *parts,
                           struct buffer *error) {
    const size_t required = pattern_list_count(query) - 1;
    for (size_t i = 0; i < required + (query->conditions.excluded.count > 0); i++) {
        const struct query part = query_for(query, pattern_list_at(query, i));
        matcher_list_add(parts, matcher_compile(&part, error));
        if (!parts->items[i]) {
            matcher_list_free(parts);
            return false;
        }
    }
    return true;
}

static struct matcher *plan_conditions(const struct query *query, struct buffer *error) {
    struct matcher_list parts = {0};
    return matcher_compile_lists(query, &parts, error)
               ? conjunction_matcher_new(parts, pattern_list_count(query) - 1)
               : NULL;
}

struct matcher *matcher_compile(const struct query *query, struct buffer *error) {
    if (!error) {
        struct buffer unread = {0};
        struct matcher *matcher = matcher_compile(query, &unread);
        buffer_free(&unread);
        return matcher;
    }
    if (has_conditions(query)) {
        return plan_conditions(query, error);
    }
    if (!query->normalize) {
        struct matcher *matcher = plan_in_locale(query, error);
        return matcher && query->tuning.engine == ENGINE_STRATEGY
                   ? set_strategy_matcher_new(query, matcher)
                   : matcher;
    }
    const struct rewriter *composer = composer_load(error);
    return composer ? plan_rewritten(composer, plan_in_locale, *query, error) : NULL;
}
