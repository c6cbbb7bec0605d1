#include "match/regex/syntax/backrefs.h"

#include "base/alloc.h"

/* A split copies part of the tree for each first character. This bounds the result's size. */
enum { LARGEST_SPLIT_SIZE = 8192 };

static struct node *any_run(const struct charset *any) {
    return node_new_repeat(node_new_set(any), (struct repeat){0, REPEAT_FOREVER, false});
}

/* What a group repeats, if it is one or more members of a single set. Otherwise `set` is NULL. */
struct set_run {
    const struct charset *set;
    struct repeat repeat;
};

static struct set_run run_of(const struct node *node) {
    while (node->kind != NODE_REPEAT && node->child_count == 1) {
        node = node->children[0];
    }
    if (node->kind == NODE_SET) {
        return (struct set_run){node->set, {1, 1, false}};
    }
    const bool is_run =
        node->kind == NODE_REPEAT && node->repeat.min > 0 && node->children[0]->kind == NODE_SET;
    return is_run ? (struct set_run){node->children[0]->set, node->repeat} : (struct set_run){0};
}

static bool refers_to(const struct node *node, unsigned group) {
    bool refers = node->kind == NODE_BACKREF && node->group == group;
    for (size_t i = 0; i < node->child_count && !refers; i++) {
        refers = refers_to(node->children[i], group);
    }
    return refers;
}

static bool may_hold_one_of(const struct node *node, const struct byte_set *bytes) {
    bool holds = node->kind == NODE_BACKREF;
    for (size_t i = 0; node->kind == NODE_LITERAL && i < node->literal.length; i++) {
        holds |= byte_set_has(bytes, node->literal.data[i]);
    }
    holds |= node->kind == NODE_SET && byte_sets_meet(&node->set->bytes, bytes);
    for (size_t i = 0; i < node->child_count && !holds; i++) {
        holds = may_hold_one_of(node->children[i], bytes);
    }
    return holds;
}

/* Whether the assertion fails between any two members of the set. */
static bool starts_run(const struct node *node, const struct charset *set) {
    if (node->kind != NODE_ASSERTION || node->assertion == AT_NO_WORD_EDGE) {
        return false;
    }
    bool all_words = true;
    for (size_t i = 0; node->set && i < COUNT_OF(set->bytes.bits); i++) {
        all_words &= (set->bytes.bits[i] & ~node->set->bytes.bits[i]) == 0;
    }
    return all_words;
}

/* The states of a DFA multiply with each first character that it must remember at once. So no
 * other match may begin inside the group at this index, or between it and its back-reference. */
static bool is_worth_splitting(const struct node *sequence, size_t index) {
    const struct node *group = sequence->children[index];
    if (group->kind != NODE_GROUP || group->group == 0) {
        return false;
    }
    const struct set_run run = run_of(group);
    if (!run.set || (run.repeat.max > 1 &&
                     !(index > 0 && starts_run(sequence->children[index - 1], run.set)))) {
        return false;
    }
    for (size_t i = index + 1; i < sequence->child_count; i++) {
        if (refers_to(sequence->children[i], group->group)) {
            return true;
        }
        if (may_hold_one_of(sequence->children[i], &run.set->bytes)) {
            break;
        }
    }
    return false;
}

/* Puts the byte in place of each back-reference to the group, and after it any run of `rest`,
 * unless that is NULL. */
static void start_backrefs_with(struct node **place, unsigned group, uint8_t byte,
                                const struct charset *rest) {
    struct node *node = *place;
    for (size_t i = 0; i < node->child_count; i++) {
        start_backrefs_with(&node->children[i], group, byte, rest);
    }
    if (node->kind == NODE_BACKREF && node->group == group) {
        const bool is_caseless = node->ignore_case && ascii_is_letter(byte);
        const uint8_t first = is_caseless ? byte | 0x20U : byte;
        *place = node_new(NODE_SEQUENCE);
        node_add(*place, node_new_literal((struct bytes){&first, 1}, is_caseless));
        if (rest) {
            node_add(*place, any_run(rest));
        }
        node_free(node);
    }
}

/* A copy of the sequence from the group on, with `first` as the group's first character. */
static struct node *branch_for(const struct node *sequence, size_t index, struct node *first) {
    struct set_run rest = run_of(sequence->children[index]);
    rest.repeat.min--;
    rest.repeat.max -= rest.repeat.max != REPEAT_FOREVER;
    struct node *branch = node_new(NODE_SEQUENCE);
    node_add(branch, first);
    if (rest.repeat.max > 0) {
        node_add(branch, node_new_repeat(node_new_set(rest.set), rest.repeat));
    }
    for (size_t i = index + 1; i < sequence->child_count; i++) {
        node_add(branch, node_clone(sequence->children[i]));
    }
    return branch;
}

static void split_by_first_character(struct node *sequence, size_t index, const struct charset *any,
                                     struct charset_pool *pool) {
    const struct node *group = sequence->children[index];
    const struct set_run run = run_of(group);
    const struct charset *set = run.set;
    struct node *choice = node_new(NODE_CHOICE);
    for (size_t value = 0; value < BYTE_VALUES; value++) {
        const uint8_t byte = (uint8_t)value;
        if (byte_set_has(&set->bytes, byte)) {
            struct node *branch =
                branch_for(sequence, index, node_new_literal((struct bytes){&byte, 1}, false));
            start_backrefs_with(&branch, group->group, byte, run.repeat.max > 1 ? any : NULL);
            node_add(choice, branch);
        }
    }
    if (set->is_wide || choice->child_count == 0) {
        const struct charset *others = charset_pool_wide_part(pool, set);
        node_add(choice, branch_for(sequence, index, node_new_set(others)));
    }
    node_truncate(sequence, index);
    node_add(sequence, choice);
}

/* At least the number of branches that a split of the group makes. */
static size_t branch_count(const struct node *group) {
    const struct byte_set *bytes = &run_of(group).set->bytes;
    size_t count = 1;
    for (size_t i = 0; i < COUNT_OF(bytes->bits); i++) {
        count += (size_t)__builtin_popcountll(bytes->bits[i]);
    }
    return count;
}

/* Splits may make at most this many copies of any part of the node. */
static void split(struct node *node, const struct charset *any, struct charset_pool *pool,
                  size_t copies) {
    for (size_t i = 0; i < node->child_count; i++) {
        if (node->kind == NODE_SEQUENCE && is_worth_splitting(node, i) &&
            branch_count(node->children[i]) <= copies) {
            copies /= branch_count(node->children[i]);
            split_by_first_character(node, i, any, pool);
        }
        split(node->children[i], any, pool, copies);
    }
}

static void loosen(struct node *tree, const struct charset *any) {
    for (size_t i = 0; i < tree->child_count; i++) {
        if (tree->children[i]->kind == NODE_BACKREF) {
            node_free(tree->children[i]);
            tree->children[i] = any_run(any);
        }
        loosen(tree->children[i], any);
    }
}

void approximate_backrefs(struct node *tree, const struct charset *any, struct charset_pool *pool) {
    /* Without the split the filter passes nearly every line: a search for doubled words takes 2 to
     * 3 times as long, and one for doubled letters 8 times. */
    split(tree, any, pool, (size_t)(LARGEST_SPLIT_SIZE / (node_traits(tree).size + 1)));
    loosen(tree, any);
}
