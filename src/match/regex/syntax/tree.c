#include "match/regex/syntax/tree.h"

#include "base/alloc.h"
#include "base/utf8.h"
#include "match/case/case.h"

enum { NODE_WEIGHT = 6, SET_WEIGHT = 60, ASSERTION_WEIGHT = 20, WEIGHT_PER_BYTE = 2 };

struct node *node_new(enum node_kind kind) {
    struct node *node = xcalloc(1, sizeof *node);
    node->kind = kind;
    return node;
}

struct node *node_new_literal(struct bytes literal, bool ignore_case) {
    struct node *node = node_new(NODE_LITERAL);
    node->ignore_case = ignore_case;
    buffer_append(&node->literal, literal);
    return node;
}

struct node *node_new_set(const struct charset *set) {
    struct node *node = node_new(NODE_SET);
    node->set = set;
    return node;
}

struct node *node_new_assertion(enum assertion assertion, const struct charset *word) {
    struct node *node = node_new(NODE_ASSERTION);
    node->assertion = assertion;
    node->set = word;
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
        child->kind == NODE_LITERAL && child->ignore_case == last->ignore_case) {
        buffer_append(&last->literal, buffer_bytes(&child->literal));
        node_free(child);
        return;
    }
    APPEND(parent->children, parent->child_count, parent->child_capacity, child);
}

struct node *node_within(struct node *node, enum extent extent, const struct charset *word) {
    if (extent == EXTENT_ANY) {
        return node;
    }
    const bool is_word = extent == EXTENT_WORD;
    word = is_word ? word : NULL;
    struct node *sequence = node_new(NODE_SEQUENCE);
    node_add(sequence, node_new_assertion(is_word ? AFTER_NO_WORD : AT_LINE_START, word));
    node_add(sequence, node);
    node_add(sequence, node_new_assertion(is_word ? BEFORE_NO_WORD : AT_LINE_END, word));
    return sequence;
}

struct node *node_allowing_crlf(struct node *node) {
    for (size_t i = 0; i < node->child_count; i++) {
        node->children[i] = node_allowing_crlf(node->children[i]);
    }
    if (node->kind != NODE_LITERAL || !node_spans_lines(node)) {
        return node;
    }
    struct node *sequence = node_new(NODE_SEQUENCE);
    const struct bytes literal = buffer_bytes(&node->literal);
    for (size_t at = 0; at < literal.length; at++) {
        if (literal.data[at] == '\n') {
            node_add(sequence, node_new_repeat(node_new_literal(bytes_of("\r"), node->ignore_case),
                                               (struct repeat){0, 1, false}));
        }
        node_add(sequence, node_new_literal(bytes_slice(literal, at, at + 1), node->ignore_case));
    }
    node_free(node);
    return sequence;
}

bool node_spans_lines(const struct node *node) {
    bool spans = (node->kind == NODE_LITERAL && has_text(buffer_bytes(&node->literal), "\n")) ||
                 (node->kind == NODE_SET && node->set->names_eol) ||
                 (node->kind == NODE_ASSERTION &&
                  (node->assertion == AT_TEXT_START || node->assertion == AT_TEXT_END));
    for (size_t i = 0; i < node->child_count && !spans; i++) {
        spans = node_spans_lines(node->children[i]);
    }
    return spans;
}

void node_truncate(struct node *node, size_t count) {
    while (node->child_count > count) {
        node_free(node->children[--node->child_count]);
    }
}

struct node *node_clone(const struct node *node) {
    if (node->kind == NODE_LITERAL) {
        return node_new_literal(buffer_bytes(&node->literal), node->ignore_case);
    }
    struct node *clone = xmalloc(1, sizeof *clone);
    *clone = *node;
    clone->children = NULL;
    clone->child_count = clone->child_capacity = 0;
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
    }
    node_truncate(node, 0);
    free(node->children);
    free(node);
}

static uint64_t capped_product(uint64_t amount, uint64_t copies) {
    return (amount < GIB ? amount : GIB) * copies;
}

/* PCRE2 counts repeats of a single byte or class, but writes out those of anything else. */
static void apply_repeat(const struct node *node, struct traits *traits) {
    const struct node *child = node->children[0];
    const struct repeat repeat = node->repeat;
    const uint64_t copies = repeat.max == REPEAT_FOREVER ? max_size(repeat.min, 1) : repeat.max;
    if (child->kind != NODE_SET && (child->kind != NODE_LITERAL || child->literal.length > 1)) {
        traits->weight = capped_product(traits->weight, copies + 1);
    }
    traits->size = capped_product(traits->size + (traits->size == 0), copies) + copies - repeat.min;
    traits->choices = traits->choices > 0 || repeat.is_lazy ? 2 : repeat.min != repeat.max;
    traits->longest *= min_size(repeat.max, traits->longest ? ENDLESS / traits->longest + 1 : 0);
    traits->needs_text &= repeat.min > 0;
    traits->starts_line &= repeat.min > 0;
}

static void apply_literal(const struct node *node, struct traits *traits) {
    const struct bytes literal = buffer_bytes(&node->literal);
    traits->size = traits->longest = literal.length;
    traits->weight += WEIGHT_PER_BYTE * (uint64_t)literal.length;
    traits->needs_text = literal.length > 0;
    traits->has_strays = utf8_valid_prefix(literal) < literal.length;
    traits->ignores_case = node->ignore_case;
    traits->observes_case = !node->ignore_case && literal.length > 0;
    for (size_t i = 0; node->ignore_case && i < literal.length; i++) {
        if (may_have_wide_form(literal.data[i])) {
            traits->is_wide = true;
            traits->longest += LONGEST_FORM_RATIO - 1;
        }
    }
}

static void add_child(struct traits *traits, const struct traits *child, bool is_choice,
                      bool is_first) {
    traits->size += child->size + (is_choice && !is_first);
    traits->weight += child->weight;
    traits->choices += child->choices;
    if (is_choice && !is_first) {
        traits->longest = max_size(traits->longest, child->longest);
        traits->needs_text &= child->needs_text;
        traits->starts_line &= child->starts_line;
    } else {
        traits->starts_line |= child->starts_line && traits->longest == 0;
        traits->longest = min_size(traits->longest + child->longest, ENDLESS);
        traits->needs_text |= child->needs_text;
    }
    traits->has_backrefs |= child->has_backrefs;
    traits->is_wide |= child->is_wide;
    traits->has_strays |= child->has_strays;
    traits->ignores_case |= child->ignores_case;
    traits->observes_case |= child->observes_case;
}

struct traits node_traits(const struct node *node) {
    struct traits traits = {.weight = NODE_WEIGHT};
    for (size_t i = 0; i < node->child_count; i++) {
        const struct traits child = node_traits(node->children[i]);
        add_child(&traits, &child, node->kind == NODE_CHOICE, i == 0);
    }
    switch (node->kind) {
    case NODE_LITERAL:
        apply_literal(node, &traits);
        break;
    case NODE_SET:
        traits.size = 1;
        traits.weight += SET_WEIGHT;
        traits.is_wide = node->set->is_wide;
        traits.longest = traits.is_wide ? UTF8_MAX_LENGTH : 1;
        traits.needs_text = true;
        traits.ignores_case = node->set->ignore_case;
        traits.observes_case = !node->set->ignore_case;
        break;
    case NODE_ASSERTION:
        traits.size = 1;
        traits.weight += ASSERTION_WEIGHT;
        traits.is_wide = node->set != NULL;
        traits.starts_line = node->assertion == AT_LINE_START;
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
