/* A node is compiled after what follows it, so each function takes where to go on, and returns
 * where to begin. */
#include "match/regex/dfa/nfa.h"

#include "base/alloc.h"
#include "base/utf8.h"

#include <stdlib.h>

/* Alternatives share at most this many instructions at their start; sharing recurses. */
enum { LONGEST_SHARED_PREFIX = 32 };

struct builder {
    struct nfa *nfa;
    unsigned empty_loop_depth;
};

static uint32_t compile(struct builder *builder, const struct node *node, uint32_t next);

static bool is_ordered(const struct nfa *nfa) {
    return nfa->kind == NFA_ORDERED || nfa->kind == NFA_CAPTURING;
}

static uint32_t add(struct nfa *nfa, struct instruction instruction) {
    APPEND(nfa->program, nfa->count, nfa->capacity, instruction);
    return nfa->count - 1;
}

static struct instruction split(uint32_t first, uint32_t second, bool prefers_second) {
    return (struct instruction){OP_SPLIT, prefers_second ? second : first,
                                .other = prefers_second ? first : second};
}

static uint32_t compile_literal(struct nfa *nfa, const struct node *node, uint32_t next) {
    const bool is_wide = nfa->alphabet->is_wide;
    for (struct bytes rest = buffer_bytes(&node->literal); rest.length > 0;) {
        const bool takes_first = nfa->kind == NFA_REVERSED;
        const struct character character = takes_first
                                               ? character_at(rest, 0, is_wide)
                                               : character_before(rest, rest.length, is_wide);
        rest.data += takes_first ? character.length : 0;
        rest.length -= character.length;
        next = add(nfa, (struct instruction){node->ignore_case ? OP_FOLDED : OP_CHARACTER, next,
                                             .character = character.value});
    }
    return next;
}

/* One alternative's first instruction. */
struct entry {
    uint64_t test; /* equal for instructions that test the same; 0 for those that test nothing */
    uint32_t at;
};

static struct entry entry_at(const struct nfa *nfa, uint32_t at) {
    const struct instruction *instruction = &nfa->program[at];
    uint64_t operand;
    switch (instruction->opcode) {
    case OP_CHARACTER:
    case OP_FOLDED:
        operand = instruction->character;
        break;
    case OP_SET:
        operand = (uintptr_t)instruction->set;
        break;
    case OP_ASSERT:
        operand = instruction->assertion * CONTEXT_COUNT + instruction->word_bit;
        break;
    default:
        return (struct entry){0, at};
    }
    return (struct entry){operand << 3 | (instruction->opcode + 1U), at};
}

static int compare_entries(const void *left, const void *right) {
    const struct entry *a = left;
    const struct entry *b = right;
    return (a->test > b->test) - (a->test < b->test);
}

/* Joins alternatives, of which `shared` more levels may become a trie. Without that, every state
 * for a long list of words would hold a thread for many of them. */
static uint32_t join(struct nfa *nfa, struct entry *entries, size_t count, unsigned shared) {
    if (shared > 0) {
        qsort(entries, count, sizeof *entries, compare_entries);
    }
    uint32_t joined = 0;
    for (size_t end = count, start; end > 0; end = start) {
        const struct entry last = entries[end - 1];
        start = end - 1;
        while (shared > 0 && last.test && start > 0 && entries[start - 1].test == last.test) {
            start--;
        }
        uint32_t branch = last.at;
        if (end - start > 1) {
            struct instruction common = nfa->program[last.at];
            for (size_t i = start; i < end; i++) {
                entries[i] = entry_at(nfa, nfa->program[entries[i].at].next);
            }
            common.next = join(nfa, entries + start, end - start, shared - 1);
            branch = add(nfa, common);
        }
        joined = end == count ? branch : add(nfa, split(branch, joined, false));
    }
    return joined;
}

static uint32_t compile_pattern(struct builder *builder, const struct node *node) {
    struct nfa *nfa = builder->nfa;
    const uint32_t match = add(nfa, (struct instruction){.opcode = OP_MATCH});
    const uint32_t start = compile(builder, node, match);
    nfa->program[match].pattern_end = nfa->count;
    return start;
}

/* With `has_patterns`, each child ends in a match of its own, and not at `next`. */
static uint32_t compile_choice(struct builder *builder, const struct node *node, uint32_t next,
                               bool has_patterns) {
    struct nfa *nfa = builder->nfa;
    struct entry *entries = xmalloc(node->child_count, sizeof *entries);
    for (size_t i = 0; i < node->child_count; i++) {
        const struct node *child = node->children[i];
        entries[i] = entry_at(nfa, has_patterns ? compile_pattern(builder, child)
                                                : compile(builder, child, next));
    }
    const uint32_t start =
        join(nfa, entries, node->child_count, is_ordered(nfa) ? 0 : LONGEST_SHARED_PREFIX);
    free(entries);
    return start;
}

/* For x+, or x* if `is_optional`. */
static uint32_t compile_loop(struct builder *builder, const struct node *node, uint32_t next,
                             bool is_optional) {
    struct nfa *nfa = builder->nfa;
    const struct node *child = node->children[0];
    const bool marks_turns = is_ordered(nfa) && builder->empty_loop_depth < MAX_EMPTY_LOOP_DEPTH &&
                             !node_traits(child).needs_text;
    const uint32_t again = add(nfa, split(0, 0, false));
    uint32_t body;
    if (marks_turns) {
        builder->empty_loop_depth++;
        body = compile(builder, child,
                       add(nfa, (struct instruction){OP_END_TURN, again, .other = next}));
        body = add(nfa, (struct instruction){.opcode = OP_BEGIN_TURN, .next = body});
        builder->empty_loop_depth--;
    } else {
        body = compile(builder, child, again);
    }
    nfa->program[again] = split(body, next, node->repeat.is_lazy);
    return is_optional ? again : body;
}

static uint32_t compile_repeat(struct builder *builder, const struct node *node, uint32_t next) {
    const struct repeat repeat = node->repeat;
    uint32_t required = repeat.min;
    uint32_t start = next;
    if (repeat.max == REPEAT_FOREVER) {
        start = compile_loop(builder, node, next, required == 0);
        required -= required > 0;
    } else {
        uint32_t counter = 0;
        for (uint32_t i = repeat.min; i < repeat.max; i++) {
            struct instruction optional =
                split(compile(builder, node->children[0], start), next, repeat.is_lazy);
            optional.counter = counter = counter ? counter : builder->nfa->count;
            start = add(builder->nfa, optional);
        }
    }
    for (; required > 0; required--) {
        start = compile(builder, node->children[0], start);
    }
    return start;
}

static uint32_t compile_capture(struct builder *builder, const struct node *node, uint32_t next) {
    next = add(builder->nfa, (struct instruction){OP_SAVE, next, .slot = 2 * node->capture + 1});
    next = compile(builder, node->children[0], next);
    return add(builder->nfa, (struct instruction){OP_SAVE, next, .slot = 2 * node->capture});
}

static uint32_t compile(struct builder *builder, const struct node *node, uint32_t next) {
    struct nfa *nfa = builder->nfa;
    switch (node->kind) {
    case NODE_LITERAL:
        return compile_literal(nfa, node, next);
    case NODE_SET:
        return add(nfa, (struct instruction){OP_SET, next, .set = node->set});
    case NODE_ASSERTION:
        return add(nfa,
                   (struct instruction){OP_ASSERT, next, .assertion = node->assertion,
                                        .word_bit = alphabet_word_bit(nfa->alphabet, node->set)});
    case NODE_CHOICE:
        return compile_choice(builder, node, next, false);
    case NODE_REPEAT:
        return compile_repeat(builder, node, next);
    case NODE_BACKREF:
        return add(nfa, (struct instruction){OP_BACKREF, next, .slot = 2 * node->group,
                                             .ignores_case = node->ignore_case});
    default:
        if (node->capture > 0 && nfa->kind == NFA_CAPTURING) {
            return compile_capture(builder, node, next);
        }
        for (size_t i = 0; i < node->child_count; i++) {
            const size_t index = nfa->kind == NFA_REVERSED ? i : node->child_count - 1 - i;
            next = compile(builder, node->children[index], next);
        }
        return next;
    }
}

void nfa_build(struct nfa *nfa, const struct node *tree, const struct alphabet *alphabet,
               enum nfa_kind kind) {
    *nfa = (struct nfa){.alphabet = alphabet, .kind = kind};
    struct builder builder = {.nfa = nfa};
    nfa->start = kind == NFA_ORDERED ? compile_choice(&builder, tree, 0, true)
                                     : compile_pattern(&builder, tree);
}

void nfa_free(struct nfa *nfa) {
    free(nfa->program);
}
