#include "match/counted/strategy_patterns.h"

#include "base/alloc.h"
#include "match/case/case.h"
#include "match/locale/locale_needs.h"
#include "match/regex/parse.h"

/* In all of a set's patterns. Each takes 32 bytes. */
#define MOST_POSITIONS (2 * MIB)

#define TOO_MANY_SPELLINGS "there are more than 128 ways to spell a match"
#define ENDS_LINE "a pattern holds the end of a line"

/* Spells an expression out as a set, in the order in which Perl would try its members. */
struct speller {
    const struct query *query;
    struct strategy_patterns *patterns;
    const char *obstacle; /* once there is one, the sets mean nothing */
};

static void give_up(struct speller *speller, const char *obstacle) {
    speller->obstacle = speller->obstacle ? speller->obstacle : obstacle;
}

static size_t positions_in(const struct pattern_set *set) {
    size_t positions = 0;
    for (size_t i = 0; i < set->count; i++) {
        positions += set->patterns[i].length;
    }
    return positions;
}

static bool has_room(struct speller *speller, size_t count, size_t positions) {
    if (count > SET_MAX_PATTERNS) {
        give_up(speller, speller->query->rules.utf8 ? TOO_MANY_SPELLINGS
                             "; in UTF-8, classes and -i make more than under LC_ALL=C"
                                                    : TOO_MANY_SPELLINGS);
    } else if (positions > MOST_POSITIONS) {
        give_up(speller, "spelt out, the patterns would be longer than 2 MiB");
    }
    return !speller->obstacle;
}

static struct pattern_set only_empty(void) {
    struct pattern_set set = {0};
    pattern_set_add(&set);
    return set;
}

/* Takes over `more`. */
static void unite(struct speller *speller, struct pattern_set *set, struct pattern_set more) {
    for (size_t i = 0; i < more.count; i++) {
        *pattern_set_add(set) = more.patterns[i];
    }
    free(more.patterns);
    pattern_set_drop_repeats(set);
    has_room(speller, set->count, positions_in(set));
}

/* Follows each pattern by each of the endings. */
static void extend(struct speller *speller, struct pattern_set *set,
                   const struct pattern_set *endings) {
    if (!has_room(speller, set->count * endings->count,
                  positions_in(set) * endings->count + positions_in(endings) * set->count)) {
        return;
    }
    struct pattern_set product = {0};
    for (size_t i = 0; i < set->count; i++) {
        struct class_pattern *start = &set->patterns[i];
        for (size_t j = 0; j < endings->count; j++) {
            struct class_pattern *pattern = pattern_set_add(&product);
            if (j + 1 < endings->count) {
                class_pattern_append(pattern, start->positions, start->length);
            } else {
                *pattern = *start;
                *start = (struct class_pattern){0};
            }
            class_pattern_append(pattern, endings->patterns[j].positions,
                                 endings->patterns[j].length);
        }
    }
    pattern_set_free(set);
    *set = product;
}

static void leave_out(struct speller *speller, uint32_t character) {
    struct literal_list *left_out = &speller->patterns->left_out;
    uint8_t bytes[UTF8_MAX_LENGTH];
    const struct bytes form = {bytes, utf8_encode(character, bytes)};
    if (!left_out->count ||
        !memmem(left_out->bytes.data, left_out->bytes.length, bytes, form.length)) {
        literal_list_add(left_out, form);
    }
}

static const struct {
    uint8_t letter;
    uint32_t form;
} wide_forms[] = {{'i', DOTLESS_I}, {'s', LONG_S}, {'k', KELVIN_SIGN}};

static void leave_out_wide_form(struct speller *speller, uint8_t caseless) {
    for (size_t i = 0; speller->query->rules.utf8 && i < COUNT_OF(wide_forms); i++) {
        if (wide_forms[i].letter == ascii_lower(caseless)) {
            leave_out(speller, wide_forms[i].form);
        }
    }
}

static struct pattern_set spell_caseless(struct speller *speller, uint32_t folded) {
    uint32_t forms[MAX_FORMS];
    const size_t count = case_forms(case_rule_of(speller->query), folded, forms);
    struct pattern_set set = {0};
    for (size_t i = 0; i < count; i++) {
        uint8_t bytes[UTF8_MAX_LENGTH];
        const size_t length = utf8_encode(forms[i], bytes);
        /* The second form is the usual capital. */
        if (i < 2 || length == set.patterns[0].length) {
            pattern_set_add_string(&set, (struct bytes){bytes, length});
            pattern_set_merge_last(&set);
        } else {
            leave_out(speller, forms[i]);
        }
    }
    return set;
}

/* A caseless literal is folded already. */
static struct pattern_set spell_literal(struct speller *speller, struct bytes literal,
                                        bool ignore_case) {
    const struct text_rules *rules = &speller->query->rules;
    struct pattern_set set = only_empty();
    for (size_t at = 0; at < literal.length && has_room(speller, 0, (at + 1) * set.count);) {
        const struct character character = character_at(literal, at, ignore_case && rules->utf8);
        if (character.length > 1) {
            struct pattern_set forms = spell_caseless(speller, character.value);
            extend(speller, &set, &forms);
            pattern_set_free(&forms);
        } else if (character.value >= STRAY_BYTE || character.value == rules->eol) {
            give_up(speller, character.value == rules->eol ? ENDS_LINE : "a pattern is not UTF-8");
        } else {
            const struct byte_set class = class_of_byte(literal.data[at], ignore_case);
            for (size_t i = 0; i < set.count; i++) {
                class_pattern_append(&set.patterns[i], &class, 1);
            }
            leave_out_wide_form(speller, ignore_case ? literal.data[at] : 0);
        }
        at += character.length;
    }
    return set;
}

/* Characters that differ only in their last byte share a pattern. Returns how many there are. */
static size_t spell_wide_members(struct speller *speller, const struct charset *charset,
                                 struct pattern_set *set) {
    enum { BLOCK = 64, FIRST_SURROGATE = 0xd800, LAST_SURROGATE = 0xdfff, LAST = 0x10ffff };
    size_t count = 0;
    for (uint32_t first = 0x80; first <= LAST && has_room(speller, set->count, 0); first += BLOCK) {
        const bool is_valid = first < FIRST_SURROGATE || first > LAST_SURROGATE;
        const uint64_t members = is_valid ? charset_members_from(charset, first) : 0;
        if (members) {
            uint8_t bytes[UTF8_MAX_LENGTH];
            const size_t length = utf8_encode(first, bytes);
            pattern_set_add_string(set, (struct bytes){bytes, length});
            set->patterns[set->count - 1].positions[length - 1].bits[0x80 / 64] = members;
            pattern_set_merge_last(set);
            count += (size_t)__builtin_popcountll(members);
        }
    }
    return count;
}

/* The set has `count` members beyond ASCII. If all are forms of its ASCII letters, as the long s is
 * in a caseless [a-z], leaves them out and returns true. */
static bool leaves_out_wide_members(struct speller *speller, const struct charset *charset,
                                    size_t count) {
    for (size_t i = 0; i < COUNT_OF(wide_forms); i++) {
        const uint8_t letter = wide_forms[i].letter;
        count -= charset_contains(charset, wide_forms[i].form) &&
                 charset_contains(charset, letter) && charset_contains(charset, letter ^ 0x20U);
    }
    for (size_t i = 0; count == 0 && i < COUNT_OF(wide_forms); i++) {
        if (charset_contains(charset, wide_forms[i].form)) {
            leave_out(speller, wide_forms[i].form);
        }
    }
    return count == 0;
}

static struct pattern_set spell_charset(struct speller *speller, const struct charset *charset) {
    struct pattern_set set = {0};
    if (charset->is_wide &&
        leaves_out_wide_members(speller, charset, spell_wide_members(speller, charset, &set))) {
        pattern_set_free(&set);
    }
    if (byte_sets_meet(&charset->bytes, &charset->bytes)) {
        class_pattern_append(pattern_set_add(&set), &charset->bytes, 1);
    }
    return set;
}

/* Takes over the set that is repeated. */
static struct pattern_set spell_repeat(struct speller *speller, struct pattern_set once,
                                       struct repeat repeat) {
    struct pattern_set optional = only_empty();
    for (uint32_t i = repeat.min; i < repeat.max && !speller->obstacle; i++) {
        struct pattern_set more = only_empty();
        extend(speller, &more, &once);
        extend(speller, &more, &optional);
        pattern_set_free(&optional);
        unite(speller, &optional, repeat.is_lazy ? only_empty() : more);
        unite(speller, &optional, repeat.is_lazy ? more : only_empty());
    }
    struct pattern_set set = only_empty();
    for (uint32_t i = 0; i <= repeat.min && !speller->obstacle; i++) {
        extend(speller, &set, i < repeat.min ? &once : &optional);
    }
    pattern_set_free(&optional);
    pattern_set_free(&once);
    return set;
}

static struct pattern_set spell(struct speller *speller, const struct node *node) {
    if (node->kind == NODE_LITERAL) {
        return spell_literal(speller, buffer_bytes(&node->literal), node->ignore_case);
    }
    if (node->kind == NODE_SET) {
        return spell_charset(speller, node->set);
    }
    if (node->kind == NODE_REPEAT) {
        return spell_repeat(speller, spell(speller, node->children[0]), node->repeat);
    }
    struct pattern_set set = node->kind == NODE_CHOICE ? (struct pattern_set){0} : only_empty();
    for (size_t i = 0; i < node->child_count && !speller->obstacle; i++) {
        struct pattern_set part = spell(speller, node->children[i]);
        if (node->kind == NODE_CHOICE) {
            unite(speller, &set, part);
        } else {
            extend(speller, &set, &part);
            pattern_set_free(&part);
        }
    }
    return set;
}

static const char *obstacle_in_tree(const struct node *node) {
    const char *obstacle = node->kind == NODE_ASSERTION
                               ? "the expression has an anchor or the edge of a word"
                           : node->kind == NODE_BACKREF ? "the expression has a back-reference"
                           : node->kind == NODE_REPEAT && node->repeat.max == REPEAT_FOREVER
                               ? "the expression has a repeat without a limit"
                               : NULL;
    for (size_t i = 0; i < node->child_count && !obstacle; i++) {
        obstacle = obstacle_in_tree(node->children[i]);
    }
    return obstacle;
}

static struct node *parse(struct speller *speller, struct bytes pattern,
                          struct charset_pool *pool) {
    const struct query *query = speller->query;
    struct buffer error = {0};
    struct perl_pattern parsed = parse_pattern(pattern, query, pool, &error);
    struct node *tree = parsed.tree;
    buffer_free(&parsed.source);
    buffer_free(&error);
    give_up(speller, obstacle_in_tree(tree));
    give_up(speller, parsed.fidelity == TREE_IS_EXACT ? NULL : "the expression needs PCRE2");
    give_up(speller,
            node_traits(tree).has_strays && query->rules.utf8 && !is_plain_pattern(query, pattern)
                ? "a pattern is not UTF-8"
                : NULL);
    return tree;
}

static void add_pattern(struct speller *speller, struct bytes pattern) {
    struct charset_pool pool = {0};
    struct node *tree = parse(speller, pattern, &pool);
    if (!speller->obstacle) {
        const struct pattern_set set = spell(speller, tree);
        speller->patterns->needs_matcher |=
            has_preferences(speller->query->syntax) && pattern_set_has_prefixes(&set);
        unite(speller, &speller->patterns->set, set);
    }
    node_free(tree);
    charset_pool_free(&pool);
}

/* It is not spelt out, so it may have any length. */
static void take_string(struct speller *speller, struct bytes string) {
    const struct query *query = speller->query;
    buffer_append(&speller->patterns->string, string);
    speller->patterns->fold_case = query->ignore_case;
    for (size_t at = 0; at < string.length; at++) {
        leave_out_wide_form(speller, query->ignore_case ? string.data[at] : 0);
        give_up(speller, string.data[at] == query->rules.eol ? ENDS_LINE : NULL);
    }
}

static const char *obstacle_in_options(const struct query *query) {
    return query->tuning.engine == ENGINE_PCRE2     ? "PCRE2 was asked for"
           : query->tolerance.limit > 0             ? ONLY_EXACT_MATCHES
           : has_conditions(query)                  ? "a strategy cannot serve --and or --not"
           : query->rules.multiline                 ? "a strategy cannot serve --multiline"
           : query->normalize                       ? "a strategy cannot serve --normalize"
           : query->pattern_count > SET_MAX_STRINGS ? TOO_MANY_PATTERNS
           : locale_need_of(query) != LOCALE_NEEDS_NOTHING
               ? "in this locale the patterns are not compared as bytes"
               : NULL;
}

const char *strategy_patterns_from_query(struct strategy_patterns *patterns,
                                         const struct query *query) {
    struct speller speller = {query, patterns, obstacle_in_options(query)};
    if (speller.obstacle) {
        return speller.obstacle;
    }
    patterns->needs_matcher = has_perl_words(query);
    if (query->pattern_count == 1 && query->patterns[0].length > 0 &&
        is_plain_pattern(query, query->patterns[0]) &&
        !folds_beyond_ascii(query, query->patterns[0])) {
        take_string(&speller, query->patterns[0]);
        return speller.obstacle;
    }
    for (size_t i = 0; i < query->pattern_count && !speller.obstacle; i++) {
        add_pattern(&speller, query->patterns[i]);
    }
    if (patterns->set.count == 0 || pattern_set_shortest(&patterns->set) == 0) {
        give_up(&speller, patterns->set.count ? "a match may be empty" : NOTHING_CAN_MATCH);
    }
    if (!speller.obstacle) {
        strategy_patterns_settle(patterns);
    }
    return speller.obstacle;
}

void strategy_patterns_settle(struct strategy_patterns *patterns) {
    pattern_set_drop_repeats(&patterns->set);
    if (pattern_set_as_string(&patterns->set, &patterns->string, &patterns->fold_case)) {
        pattern_set_free(&patterns->set);
    }
}

void strategy_patterns_free(struct strategy_patterns *patterns) {
    pattern_set_free(&patterns->set);
    buffer_free(&patterns->string);
    literal_list_free(&patterns->left_out);
}
