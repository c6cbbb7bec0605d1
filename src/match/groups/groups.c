#include "match/groups/groups.h"

#include "base/alloc.h"
#include "match/engines.h"
#include "match/groups/backtracker.h"
#include "match/regex/parse.h"
#include "match/regex/rust/rust_parser.h"

/* Its groups are found by the backtracker if the tree is exact, and otherwise by PCRE2. */
struct grouped_pattern {
    size_t groups_before;
    size_t group_count;
    struct node *tree; /* or NULL */
    struct alphabet alphabet;
    struct matcher *pcre2; /* or NULL */
};

struct groups {
    struct query query;
    struct charset_pool pool;
    struct grouped_pattern *patterns;
    struct literal_list names; /* of each group; empty if it has none */
};

/* One of these two, made on first use. */
struct pattern_finder {
    struct backtracker *backtracker;
    struct finder *pcre2;
};

struct group_finder {
    const struct groups *groups;
    struct pattern_finder *finders;
    struct bytes text;
    bool more_follows;
    size_t loaded;  /* the first so many patterns have this text */
    size_t matched; /* the pattern that made the last match */
};

static unsigned highest_capture(const struct node *node) {
    unsigned highest = node->capture;
    for (size_t i = 0; i < node->child_count; i++) {
        highest = (unsigned)max_size(highest, highest_capture(node->children[i]));
    }
    return highest;
}

static void add_pattern(struct groups *groups, struct grouped_pattern *added,
                        struct bytes pattern) {
    const struct query *query = &groups->query;
    struct buffer error = {0};
    struct perl_pattern parsed = parse_pattern(pattern, query, &groups->pool, &error);
    added->groups_before = groups->names.count;
    if (query->syntax == SYNTAX_PERL) {
        perl_list_groups(pattern, query, &groups->names);
    } else if (query->syntax == SYNTAX_RUST) {
        node_free(parse_rust(&(struct reader){.pattern = pattern, .query = query}, &groups->pool,
                             &groups->names));
    }
    if (parsed.fidelity != TREE_IS_EXACT || parsed.renumbers) {
        added->pcre2 = perl_matcher_new(pattern, &parsed, query, &error);
        node_free(parsed.tree);
    } else {
        added->tree = parsed.tree;
        alphabet_init(&added->alphabet, added->tree, query);
        for (size_t last = added->groups_before + highest_capture(added->tree);
             groups->names.count < last;) {
            literal_list_close(&groups->names);
        }
    }
    added->group_count = groups->names.count - added->groups_before;
    buffer_free(&parsed.source);
    buffer_free(&error);
}

struct groups *groups_new(const struct query *query) {
    struct groups *groups = xcalloc(1, sizeof *groups);
    groups->query = *query;
    groups->query.keeps_groups = true;
    groups->patterns = xcalloc(query->pattern_count, sizeof *groups->patterns);
    for (size_t i = 0; i < query->pattern_count; i++) {
        add_pattern(groups, &groups->patterns[i], query->patterns[i]);
    }
    return groups;
}

void groups_free(struct groups *groups) {
    for (size_t i = 0; i < groups->query.pattern_count; i++) {
        alphabet_free(&groups->patterns[i].alphabet);
        node_free(groups->patterns[i].tree);
        matcher_free(groups->patterns[i].pcre2);
    }
    charset_pool_free(&groups->pool);
    literal_list_free(&groups->names);
    free(groups->patterns);
    free(groups);
}

size_t groups_count(const struct groups *groups) {
    return groups->names.count;
}

size_t groups_find_name(const struct groups *groups, struct bytes name, size_t after) {
    for (size_t i = after; i < groups->names.count; i++) {
        if (bytes_equal(literal_list_at(&groups->names, i), name)) {
            return i + 1;
        }
    }
    return 0;
}

struct group_finder *group_finder_new(const struct groups *groups) {
    struct group_finder *finder = xcalloc(1, sizeof *finder);
    finder->groups = groups;
    finder->finders = xcalloc(groups->query.pattern_count, sizeof *finder->finders);
    return finder;
}

void group_finder_free(struct group_finder *finder) {
    for (size_t i = 0; i < finder->groups->query.pattern_count; i++) {
        backtracker_free(finder->finders[i].backtracker);
        finder_free(finder->finders[i].pcre2);
    }
    free(finder->finders);
    free(finder);
}

void group_finder_load(struct group_finder *finder, struct bytes text, bool more_follows) {
    finder->text = text;
    finder->more_follows = more_follows;
    finder->loaded = 0;
}

static void load_next(struct group_finder *finder) {
    const struct grouped_pattern *pattern = &finder->groups->patterns[finder->loaded];
    struct pattern_finder *own = &finder->finders[finder->loaded++];
    if (pattern->tree && !own->backtracker) {
        own->backtracker = backtracker_new(pattern->tree, &pattern->alphabet);
    }
    if (pattern->pcre2 && !own->pcre2) {
        own->pcre2 = finder_new(pattern->pcre2);
    }
    if (own->pcre2) {
        finder_expect_more(own->pcre2, finder->more_follows);
        finder_load(own->pcre2, finder->text);
    }
}

/* PCRE2 searches again from the same place, since with \K it starts before the match does. */
static enum find_result try_pattern(struct group_finder *finder, size_t index, size_t from,
                                    struct span match) {
    if (index == finder->loaded) {
        load_next(finder);
    }
    const struct pattern_finder *own = &finder->finders[index];
    if (!own->pcre2) {
        return own->backtracker ? backtracker_match(own->backtracker, finder->text, match)
                                : FIND_FAILED;
    }
    const struct cached_answer *answer = finder_ask(own->pcre2, WHICH_MATCH, from);
    const bool is_same = answer->place.start == match.start && answer->place.end == match.end;
    return answer->result == FIND_FAILED || (answer->result == FIND_FOUND && is_same)
               ? answer->result
               : FIND_NONE;
}

const char *group_finder_find(struct group_finder *finder, size_t from, struct span match) {
    for (finder->matched = 0; finder->matched < finder->groups->query.pattern_count;
         finder->matched++) {
        const enum find_result result = try_pattern(finder, finder->matched, from, match);
        if (result != FIND_NONE) {
            return result == FIND_FOUND ? NULL : "finding a match's groups " BACKTRACKER_FAILURE;
        }
    }
    return "a match's groups could not be found";
}

struct span group_finder_span(const struct group_finder *finder, size_t group) {
    const struct grouped_pattern *pattern = &finder->groups->patterns[finder->matched];
    const struct pattern_finder *own = &finder->finders[finder->matched];
    if (group <= pattern->groups_before || group > pattern->groups_before + pattern->group_count) {
        return (struct span){NOWHERE, NOWHERE};
    }
    group -= pattern->groups_before;
    return own->pcre2 ? perl_finder_group(own->pcre2, group)
                      : backtracker_group(own->backtracker, group);
}
