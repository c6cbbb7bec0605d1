#include "match/regex/pcre/emit.h"

#include "base/alloc.h"

struct emitter {
    struct emitted out;
    size_t set_capacity;
    struct text_rules rules;
    enum form form;
    unsigned capture_count;
    unsigned captures[MAX_BACKREF + 1]; /* PCRE2's number for the latest group of each number */
};

static void emit_node(struct emitter *emitter, const struct node *node);

static void put(struct emitter *emitter, const char *text) {
    buffer_append_text(&emitter->out.source, text);
}

static void put_byte(struct emitter *emitter, uint8_t byte) {
    static const char hex[] = "0123456789abcdef";
    const char escape[] = {'\\', 'x', hex[byte >> 4], hex[byte & 0xf], '\0'};
    if (ascii_is_letter(byte)) {
        buffer_append_byte(&emitter->out.source, byte);
    } else {
        put(emitter, escape);
    }
}

static void emit_literal(struct emitter *emitter, struct bytes literal) {
    for (size_t i = 0; i < literal.length; i++) {
        if (literal.data[i] == emitter->rules.eol) {
            put(emitter, "(?!)");
        } else {
            put_byte(emitter, literal.data[i]);
        }
    }
}

/* The members that are one byte long. PCRE2 knows more short cuts for a dot than for a class. */
static void emit_byte_class(struct emitter *emitter, const struct charset *set) {
    if (emitter->form == FORM_NARROW && set->negated && !set->range_count && !set->classes) {
        put(emitter, ".");
        return;
    }
    const unsigned limit = emitter->rules.utf8 ? 0x80 : BYTE_VALUES;
    put(emitter, "[");
    const size_t start = emitter->out.source.length;
    for (unsigned byte = 0; byte < limit; byte++) {
        const unsigned first = byte;
        while (byte < limit && charset_contains(set, byte)) {
            byte++;
        }
        if (byte > first) {
            put_byte(emitter, (uint8_t)first);
            put(emitter, "-");
            put_byte(emitter, (uint8_t)(byte - 1));
        }
    }
    put(emitter, emitter->out.source.length > start ? "]" : "^\\x00-\\xff]");
}

static size_t index_of_set(struct emitter *emitter, const struct charset *set) {
    struct emitted *out = &emitter->out;
    for (size_t i = 0; i < out->set_count; i++) {
        if (out->sets[i] == set) {
            return i;
        }
    }
    APPEND(out->sets, out->set_count, emitter->set_capacity, set);
    return out->set_count - 1;
}

/* The members of two, three and four bytes, as alternatives. */
static void emit_sequences(struct emitter *emitter, const struct charset *set) {
    const size_t index = index_of_set(emitter, set);
    buffer_printf(&emitter->out.source,
                  "[\\xc2-\\xdf](?C'%zu')\\C|[\\xe0-\\xef](?C'%zu')\\C\\C|"
                  "[\\xf0-\\xf4](?C'%zu')\\C\\C\\C",
                  index, index, index);
}

static void emit_members(struct emitter *emitter, const struct charset *set) {
    emit_byte_class(emitter, set);
    put(emitter, "|");
    emit_sequences(emitter, set);
}

static bool is_wide_set(const struct emitter *emitter, const struct node *node) {
    return emitter->form != FORM_NARROW && node->kind == NODE_SET && node->set->is_wide;
}

static void emit_set(struct emitter *emitter, const struct node *node) {
    if (!is_wide_set(emitter, node)) {
        emit_byte_class(emitter, node->set);
    } else if (emitter->form == FORM_COMPACT) {
        buffer_printf(&emitter->out.source, "(?&s%zu)", index_of_set(emitter, node->set));
    } else {
        put(emitter, "(?:");
        emit_members(emitter, node->set);
        put(emitter, ")");
    }
}

static void emit_subroutines(struct emitter *emitter) {
    put(emitter, "(?(DEFINE)");
    for (size_t i = 0; i < emitter->out.set_count; i++) {
        buffer_printf(&emitter->out.source, "(?<s%zu>", i);
        emit_members(emitter, emitter->out.sets[i]);
        put(emitter, ")");
    }
    put(emitter, ")");
}

static void emit_assertion(struct emitter *emitter, enum assertion assertion) {
    static const char *const narrow[] = {
        [AT_LINE_START] = "^",        [AT_LINE_END] = "$",          [AT_WORD_START] = "\\b(?=\\w)",
        [AT_WORD_END] = "\\b(?!\\w)", [AT_WORD_EDGE] = "\\b",       [AT_NO_WORD_EDGE] = "\\B",
        [AFTER_NO_WORD] = "(?<!\\w)", [BEFORE_NO_WORD] = "(?!\\w)",
    };
    if (assertion == AT_LINE_END && ends_in_crlf(&emitter->rules)) {
        put(emitter, "(?=\\r?\\n|\\z)");
    } else if (emitter->form == FORM_NARROW || assertion < AT_WORD_START) {
        put(emitter, narrow[assertion]);
    } else {
        buffer_printf(&emitter->out.source, "(?C%d)", (int)assertion);
    }
}

/* A node in a form that a quantifier applies to as a whole. */
static void emit_operand(struct emitter *emitter, const struct node *node) {
    const bool is_atom = node->kind == NODE_SET || node->kind == NODE_GROUP ||
                         (node->kind == NODE_LITERAL && node->literal.length == 1);
    put(emitter, is_atom ? "" : "(?:");
    emit_node(emitter, node);
    put(emitter, is_atom ? "" : ")");
}

static void emit_quantified(struct emitter *emitter, const struct node *node,
                            struct repeat repeat) {
    emit_operand(emitter, node);
    buffer_printf(&emitter->out.source, "{%u,", (unsigned)repeat.min);
    if (repeat.max != REPEAT_FOREVER) {
        buffer_printf(&emitter->out.source, "%u", (unsigned)repeat.max);
    }
    put(emitter, "}");
}

/* Each turn of a group takes backtracking stack, so runs of ASCII stay outside it. */
static void emit_wide_star(struct emitter *emitter, const struct charset *set) {
    emit_byte_class(emitter, set);
    put(emitter, "*(?:(?:");
    emit_sequences(emitter, set);
    put(emitter, ")");
    emit_byte_class(emitter, set);
    put(emitter, "*)*");
}

static void emit_repeat(struct emitter *emitter, const struct node *child, struct repeat repeat) {
    if (repeat.max != REPEAT_FOREVER || emitter->form != FORM_WIDE ||
        !is_wide_set(emitter, child)) {
        emit_quantified(emitter, child, repeat);
        return;
    }
    if (repeat.min > 0) {
        emit_quantified(emitter, child, (struct repeat){repeat.min, repeat.min, false});
    }
    emit_wide_star(emitter, child->set);
}

static void emit_group(struct emitter *emitter, const struct node *node) {
    if (node->group) {
        emitter->captures[node->group] = ++emitter->capture_count;
        put(emitter, "(");
    } else {
        put(emitter, "(?:");
    }
    emit_node(emitter, node->children[0]);
    put(emitter, ")");
}

/* A choice is always the whole of a group or of the tree, which bracket it. */
static void emit_node(struct emitter *emitter, const struct node *node) {
    switch (node->kind) {
    case NODE_LITERAL:
        emit_literal(emitter, buffer_bytes(&node->literal));
        break;
    case NODE_SET:
        emit_set(emitter, node);
        break;
    case NODE_ASSERTION:
        emit_assertion(emitter, node->assertion);
        break;
    case NODE_SEQUENCE:
    case NODE_CHOICE:
        for (size_t i = 0; i < node->child_count; i++) {
            put(emitter, i > 0 && node->kind == NODE_CHOICE ? "|" : "");
            emit_node(emitter, node->children[i]);
        }
        break;
    case NODE_REPEAT:
        emit_repeat(emitter, node->children[0], node->repeat);
        break;
    case NODE_GROUP:
        emit_group(emitter, node);
        break;
    case NODE_BACKREF:
        buffer_printf(&emitter->out.source, "\\g{%u}", emitter->captures[node->group]);
        break;
    }
}

struct emitted emit(const struct posix_expression *expression, enum purpose purpose,
                    enum form form) {
    struct emitter emitter = {.rules = expression->rules, .form = form};
    const enum extent extent = expression->extent;
    const bool needs_brackets =
        expression->tree->kind == NODE_CHOICE && expression->tree->child_count > 1;
    if (extent != EXTENT_ANY) {
        emit_assertion(&emitter, extent == EXTENT_LINE ? AT_LINE_START : AFTER_NO_WORD);
    }
    put(&emitter, needs_brackets ? "(?:" : "");
    emit_node(&emitter, expression->tree);
    put(&emitter, needs_brackets ? ")" : "");
    if (extent != EXTENT_ANY) {
        emit_assertion(&emitter, extent == EXTENT_LINE ? AT_LINE_END : BEFORE_NO_WORD);
    }
    if (purpose == PURPOSE_EXTEND) {
        buffer_printf(&emitter.out.source, "(?C%d)", CALLOUT_MATCH_END);
    }
    if (form == FORM_COMPACT) {
        emit_subroutines(&emitter);
    }
    return emitter.out;
}
