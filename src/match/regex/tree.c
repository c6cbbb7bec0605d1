#include "match/regex/tree.h"

#include "base/alloc.h"
#include "base/utf8.h"

#include <stdlib.h>

enum { NODE_WEIGHT = 6, SET_WEIGHT = 60, ASSERTION_WEIGHT = 20, WEIGHT_PER_BYTE = 2 };

struct node *node_new(enum node_kind kind) {
    struct node *node = xcalloc(1, sizeof *node);
    node->kind = kind;
    return node;
}

struct node *node_new_literal(struct bytes literal) {
    struct node *node = node_new(NODE_LITERAL);
    buffer_append(&node->literal, literal);
    return node;
}

struct node *node_new_repeat(struct node *child, struct repeat repeat) {
    struct node *node = node_new(NODE_REPEAT);
    node->repeat = repeat;
    node_add(node, child);
    return node;
}

void node_add(struct node *parent, struct node *child) {
    struct node *last = parent->child_count ? parent->children[parent->child_count - 1] : NULL;
    if (parent->kind == NODE_SEQUENCE && last && last->kind == NODE_LITERAL &&
        child->kind == NODE_LITERAL) {
        buffer_append(&last->literal, buffer_bytes(&child->literal));
        node_free(child);
        return;
    }
    parent->children = xgrow(parent->children, &parent->child_capacity, parent->child_count + 1,
                             sizeof(struct node *));
    parent->children[parent->child_count++] = child;
}

struct node *node_clone(const struct node *node) {
    if (node->kind == NODE_LITERAL) {
        return node_new_literal(buffer_bytes(&node->literal));
    }
    struct node *clone = xmalloc(1, sizeof *clone);
    *clone = *node;
    clone->children = NULL;
    clone->child_count = clone->child_capacity = 0;
    if (node->kind == NODE_SET) {
        clone->set = charset_clone(&node->set);
    }
    for (size_t i = 0; i < node->child_count; i++) {
        node_add(clone, node_clone(node->children[i]));
    }
    return clone;
}

void node_free(struct node *node) {
    if (!node) {
        return;
    }
    if (node->kind == NODE_LITERAL) {
        buffer_free(&node->literal);
    } else if (node->kind == NODE_SET) {
        charset_free(&node->set);
    }
    for (size_t i = 0; i < node->child_count; i++) {
        node_free(node->children[i]);
    }
    free(node->children);
    free(node);
}

/* PCRE2 counts repeats of a single byte or class, but writes out those of anything else. */
static void apply_repeat(const struct node *node, struct traits *traits) {
    const struct node *child = node->children[0];
    const struct repeat repeat = node->repeat;
    if (child->kind != NODE_SET && (child->kind != NODE_LITERAL || child->literal.length > 1)) {
        const uint64_t copies = (repeat.max == REPEAT_FOREVER ? repeat.min : repeat.max) + 1U;
        traits->weight = (traits->weight < GIB ? traits->weight : GIB) * copies;
    }
    traits->choices = traits->choices > 0 ? 2 : repeat.min != repeat.max;
    traits->longest *= min_size(repeat.max, traits->longest ? ENDLESS / traits->longest + 1 : 0);
}

struct traits node_traits(const struct node *node) {
    struct traits traits = {.weight = NODE_WEIGHT};
    for (size_t i = 0; i < node->child_count; i++) {
        const struct traits child = node_traits(node->children[i]);
        traits.weight += child.weight;
        traits.choices += child.choices;
        traits.longest = node->kind == NODE_CHOICE ? max_size(traits.longest, child.longest)
                                                   : traits.longest + child.longest;
        traits.has_backrefs |= child.has_backrefs;
        traits.is_wide |= child.is_wide;
    }
    switch (node->kind) {
    case NODE_LITERAL:
        traits.weight += WEIGHT_PER_BYTE * (uint64_t)node->literal.length;
        traits.longest = node->literal.length;
        break;
    case NODE_SET:
        traits.weight += SET_WEIGHT;
        traits.is_wide = charset_is_wide(&node->set);
        traits.longest = traits.is_wide ? UTF8_MAX_LENGTH : 1;
        break;
    case NODE_ASSERTION:
        traits.weight += ASSERTION_WEIGHT;
        traits.is_wide = node->assertion != AT_LINE_START && node->assertion != AT_LINE_END;
        break;
    case NODE_CHOICE:
        traits.choices += node->child_count > 1 ? 2 : 0;
        break;
    case NODE_REPEAT:
        apply_repeat(node, &traits);
        break;
    case NODE_BACKREF:
        traits.has_backrefs = true;
        traits.longest = ENDLESS;
        break;
    case NODE_SEQUENCE:
    case NODE_GROUP:
        break;
    }
    traits.longest = min_size(traits.longest, ENDLESS);
    return traits;
}
