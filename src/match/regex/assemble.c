#include "match/regex/assemble.h"

#include "base/alloc.h"
#include "match/case/case.h"
#include "match/case/caseless.h"
#include "match/combine/union.h"
#include "match/fixed.h"
#include "match/regex/backtracking.h"
#include "match/regex/dfa_matcher.h"
#include "match/regex/pcre/perl.h"
#include "match/regex/syntax/literals.h"
#include "match/regex/syntax/posix_parser.h"
#include "match/regex/syntax/reader.h"

#include <stdlib.h>

/* Up to this many strings beside expressions join them in the DFA, to save a pass over the text. */
enum { FEW_STRINGS = 16 };

struct assembly {
    const struct query *query;
    struct charset_pool pool;
    struct literal_list strings[2]; /* for the fixed matchers, by whether they ignore case */
    struct node *regular;           /* a choice, for the DFA */
    uint64_t room;                  /* for more of that */
    struct posix_batch batch;       /* for PCRE2 */
    struct matcher_list matchers;
};

static bool refuse(const struct assembly *assembly, struct bytes pattern, const char *fault,
                   struct buffer *error) {
    struct reader reader = {.pattern = pattern, .query = assembly->query};
    reader_fail(&reader, 0, fault);
    reader_describe_fault(&reader, error);
    return false;
}

/* Frees a tree that is too large for the room that is left. */
static bool make_room(struct assembly *assembly, struct node *tree, struct bytes pattern,
                      struct buffer *error) {
    const uint64_t size = node_traits(tree).size;
    assembly->room += 2 * (uint64_t)pattern.length;
    if (size <= assembly->room) {
        assembly->room -= size;
        return true;
    }
    node_free(tree);
    return refuse(assembly, pattern,
                  "regular expression too large (its repeats pass the limit of " DFA_MAX_SIZE_TEXT
                  " items)",
                  error);
}

static int compare_strings(const void *left, const void *right) {
    const struct bytes *a = left;
    const struct bytes *b = right;
    const int order = memcmp(a->data, b->data, min_size(a->length, b->length));
    return order ? order : (a->length > b->length) - (a->length < b->length);
}

/* Unless one string begins another, the longest match is also the one that Perl prefers. */
static bool is_prefix_free(const struct literal_list *list) {
    struct bytes *sorted = xmalloc(list->count, sizeof *sorted);
    for (size_t i = 0; i < list->count; i++) {
        sorted[i] = literal_list_at(list, i);
    }
    qsort(sorted, list->count, sizeof *sorted, compare_strings);
    bool is_free = true;
    for (size_t i = 1; is_free && i < list->count; i++) {
        is_free = sorted[i - 1].length >= sorted[i].length ||
                  memcmp(sorted[i - 1].data, sorted[i].data, sorted[i - 1].length) != 0;
    }
    free(sorted);
    return is_free;
}

/* Beyond ASCII, Perl's -w has other word characters than the fixed matchers, unless both have
 * Unicode's. */
static bool may_use_strings(const struct query *query) {
    return query->tuning.engine != ENGINE_PCRE2 &&
           !(query->syntax == SYNTAX_PERL && query->extent == EXTENT_WORD && query->rules.utf8 &&
             !query->rules.unicode);
}

/* Takes over a POSIX branch or a whole Perl pattern that needs no backtracking. */
static void add_regular(struct assembly *assembly, struct node *tree) {
    struct literal_list strings = {0};
    if (may_use_strings(assembly->query) && find_equivalent_literals(tree, &strings) &&
        (assembly->query->syntax != SYNTAX_PERL || is_prefix_free(&strings))) {
        literal_list_add_all(&assembly->strings[node_traits(tree).ignores_case], &strings);
        node_free(tree);
    } else {
        node_add(assembly->regular, tree);
    }
    literal_list_free(&strings);
}

static void add_string(struct assembly *assembly, struct bytes pattern) {
    struct literal_list *strings = &assembly->strings[assembly->query->ignore_case];
    case_append_literal(&strings->bytes, pattern, assembly->query);
    literal_list_close(strings);
}

static bool add_perl(struct assembly *assembly, struct bytes pattern, struct buffer *error) {
    const struct query *query = assembly->query;
    const bool is_plain = perl_is_plain(pattern, query->rules.utf8);
    if (is_plain && may_use_strings(query)) {
        add_string(assembly, pattern);
        return true;
    }
    const size_t error_length = error->length;
    if (!is_plain && perl_check(pattern, query, error) == PERL_INVALID) {
        return false;
    }
    error->length = error_length;
    struct perl_pattern parsed = parse_perl(pattern, query, &assembly->pool);
    bool is_added;
    if (parsed.fidelity == TREE_IS_EXACT && query->tuning.engine != ENGINE_PCRE2) {
        is_added = make_room(assembly, parsed.tree, pattern, error);
        if (is_added) {
            add_regular(assembly, parsed.tree);
        }
    } else {
        struct matcher *matcher = perl_backtracker_new(pattern, &parsed, query, error);
        is_added = matcher != NULL;
        if (is_added) {
            matcher_list_add(&assembly->matchers, matcher);
        }
        node_free(parsed.tree);
    }
    buffer_free(&parsed.source);
    return is_added;
}

/* Takes over the branch. Under --engine=pcre2, an expression too large for that gets the DFA. */
static bool add_posix_branch(struct assembly *assembly, struct node *branch, struct bytes pattern,
                             struct buffer *error) {
    const bool has_backrefs = node_traits(branch).has_backrefs;
    if ((has_backrefs || assembly->query->tuning.engine == ENGINE_PCRE2) &&
        posix_batch_add(&assembly->batch, branch)) {
        return true;
    }
    if (has_backrefs || branch->kind == NODE_LITERAL) {
        node_free(branch);
        return refuse(assembly, pattern,
                      has_backrefs ? "regular expression too large (with back-references, the "
                                     "limit is PCRE2's 64 KiB of code)"
                                   : "string too long for --engine=pcre2 (the default takes it)",
                      error);
    }
    add_regular(assembly, branch);
    return true;
}

static bool add_posix(struct assembly *assembly, struct bytes pattern, struct buffer *error) {
    const struct query *query = assembly->query;
    if (query->syntax == SYNTAX_FIXED || posix_is_plain(pattern)) {
        if (may_use_strings(query)) {
            add_string(assembly, pattern);
            return true;
        }
        struct node *literal = node_new_literal(bytes_of(""), query->ignore_case);
        case_append_literal(&literal->literal, pattern, query);
        return add_posix_branch(assembly, literal, pattern, error);
    }
    struct node *choice = parse_posix(pattern, query, &assembly->pool, error);
    if (!choice || !make_room(assembly, choice, pattern, error)) {
        return false;
    }
    bool is_added = true;
    for (size_t i = 0; is_added && i < choice->child_count; i++) {
        is_added = add_posix_branch(assembly, choice->children[i], pattern, error);
        choice->children[i] = NULL;
    }
    node_free(choice);
    return is_added;
}

static void finish_strings(struct assembly *assembly, bool ignore_case) {
    struct literal_list *strings = &assembly->strings[ignore_case];
    const struct bytes bytes = buffer_bytes(&strings->bytes);
    if (assembly->regular->child_count > 0 && strings->count <= FEW_STRINGS &&
        utf8_valid_prefix(bytes) == bytes.length) {
        for (size_t i = 0; i < strings->count; i++) {
            node_add(assembly->regular, node_new_literal(literal_list_at(strings, i), ignore_case));
        }
    } else if (strings->count > 0) {
        struct query query = *assembly->query;
        query.ignore_case = ignore_case;
        matcher_list_add(&assembly->matchers, caseless_matcher_new(strings, &query));
    }
}

static void finish_regular(struct assembly *assembly) {
    const struct query *query = assembly->query;
    struct node *choice = assembly->regular;
    if (choice->child_count == 0) {
        return;
    }
    const struct charset *word = NULL;
    if (query->extent == EXTENT_WORD) {
        word =
            (query->syntax == SYNTAX_PERL ? perl_word_set : posix_word_set)(query, &assembly->pool);
    }
    for (size_t i = 0; i < choice->child_count; i++) {
        choice->children[i] = node_within(choice->children[i], query->extent, word);
    }
    matcher_list_add(&assembly->matchers, dfa_matcher_new(choice, query));
    assembly->regular = NULL;
}

/* Keeps the sets alive for the matcher, whose finders it hands out unwrapped. */
struct pool_owner {
    struct matcher base;
    struct matcher *inner;
    struct charset_pool pool;
};

static struct finder *new_finder(const struct matcher *matcher) {
    const struct matcher *inner = ((const struct pool_owner *)matcher)->inner;
    return inner->new_finder(inner);
}

static void destroy(struct matcher *matcher) {
    struct pool_owner *self = (struct pool_owner *)matcher;
    self->inner->destroy(self->inner);
    charset_pool_free(&self->pool);
    free(self);
}

static struct matcher *finish(struct assembly *assembly) {
    finish_strings(assembly, false);
    finish_strings(assembly, true);
    finish_regular(assembly);
    posix_batch_finish(&assembly->batch);
    struct pool_owner *self = xmalloc(1, sizeof *self);
    self->inner = union_matcher_new(assembly->matchers, assembly->query->rules.eol);
    self->pool = assembly->pool;
    self->base = (struct matcher){.new_finder = new_finder,
                                  .destroy = destroy,
                                  .engine = self->inner->engine,
                                  .longest_match = self->inner->longest_match};
    return &self->base;
}

struct matcher *pattern_matcher_new(const struct query *query, struct buffer *error) {
    const bool folds = query->ignore_case && query->rules.utf8;
    if (query->pattern_count == 0 ||
        (query->syntax == SYNTAX_FIXED && query->tuning.engine != ENGINE_PCRE2 && !folds)) {
        return fixed_matcher_new(query);
    }
    struct assembly assembly = {
        .query = query, .regular = node_new(NODE_CHOICE), .room = DFA_MAX_SIZE};
    assembly.batch = (struct posix_batch){
        .query = query, .pool = &assembly.pool, .matchers = &assembly.matchers};
    bool is_valid = true;
    for (size_t i = 0; is_valid && i < query->pattern_count; i++) {
        is_valid = (query->syntax == SYNTAX_PERL ? add_perl : add_posix)(&assembly,
                                                                         query->patterns[i], error);
    }
    struct matcher *matcher = is_valid ? finish(&assembly) : NULL;
    if (!is_valid) {
        node_free(assembly.batch.choice);
        matcher_list_free(&assembly.matchers);
        charset_pool_free(&assembly.pool);
    }
    node_free(assembly.regular);
    literal_list_free(&assembly.strings[false]);
    literal_list_free(&assembly.strings[true]);
    return matcher;
}
