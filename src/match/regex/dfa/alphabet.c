#include "match/regex/dfa/alphabet.h"

#include "base/alloc.h"
#include "base/utf8.h"

#include <assert.h>
#include <stdlib.h>

enum { BLOCK_SIZE = 64, FIRST_OF_FOUR_BYTES = 0x10000 };

uint32_t alphabet_fold(const struct alphabet *alphabet, uint32_t character) {
    const bool may_have_case = character < (alphabet->is_wide ? CASED_LIMIT : 0x80);
    return may_have_case ? case_fold(alphabet->case_rule, character) : character;
}

size_t alphabet_forms(const struct alphabet *alphabet, uint32_t character, bool ignore_case,
                      uint32_t forms[MAX_FORMS]) {
    if (ignore_case && alphabet->is_wide && character < CASED_LIMIT) {
        return case_forms(alphabet->case_rule, character, forms);
    }
    forms[0] = character;
    forms[1] = character ^ 0x20;
    return ignore_case && character < 0x80 && ascii_is_letter((uint8_t)character) ? 2 : 1;
}

unsigned alphabet_word_bit(const struct alphabet *alphabet, const struct charset *word) {
    for (size_t i = 0; i < alphabet->word_count; i++) {
        if (alphabet->words[i] == word) {
            return (unsigned)CONTEXT_FIRST_WORD << i;
        }
    }
    return 0;
}

unsigned alphabet_context(const struct alphabet *alphabet, uint32_t character) {
    if (character == END_OF_TEXT) {
        return CONTEXT_EDGE | CONTEXT_TEXT_EDGE;
    }
    unsigned context = character == alphabet->rules.eol ? CONTEXT_EDGE : 0;
    for (size_t i = 0; i < alphabet->word_count; i++) {
        if (charset_contains(alphabet->words[i], character)) {
            context |= (unsigned)CONTEXT_FIRST_WORD << i;
        }
    }
    return context;
}

/* `singled` gets the bytes that need a column of their own. */
static void note_literal(struct alphabet *alphabet, const struct node *node,
                         struct byte_set *singled) {
    const struct bytes literal = buffer_bytes(&node->literal);
    for (size_t at = 0; at < literal.length;) {
        const struct character character = character_at(literal, at, alphabet->is_wide);
        at += character.length;
        uint32_t forms[MAX_FORMS];
        for (size_t i = alphabet_forms(alphabet, character.value, node->ignore_case, forms); i--;) {
            uint8_t bytes[UTF8_MAX_LENGTH];
            const size_t length = character_encode(forms[i], alphabet->is_wide, bytes);
            for (size_t j = 0; j < length; j++) {
                byte_set_add(singled, bytes[j]);
            }
            if (length > 1) {
                APPEND(alphabet->named, alphabet->named_count, alphabet->named_capacity, forms[i]);
            }
        }
    }
}

static void note_assertion(struct alphabet *alphabet, const struct node *node) {
    if (!node->set) {
        alphabet->context_mask |= CONTEXT_EDGE | (node_spans_lines(node) ? CONTEXT_TEXT_EDGE : 0);
        alphabet->heeds_crlf |= node->assertion == AT_LINE_END && ends_in_crlf(&alphabet->rules);
        alphabet->context_mask |= alphabet->heeds_crlf ? CONTEXT_FINAL_CR : 0;
    } else if (!alphabet_word_bit(alphabet, node->set)) {
        assert(alphabet->word_count < MAX_WORD_SETS);
        alphabet->words[alphabet->word_count++] = node->set;
        alphabet->context_mask |= alphabet_word_bit(alphabet, node->set);
    }
}

static void note_tree(struct alphabet *alphabet, const struct node *node,
                      struct byte_set *singled) {
    if (node->kind == NODE_LITERAL) {
        note_literal(alphabet, node, singled);
    } else if (node->kind == NODE_ASSERTION) {
        note_assertion(alphabet, node);
    } else if (node->kind == NODE_SET) {
        charset_add_bytes_to(node->set, &alphabet->used);
    }
    if (node->set) {
        APPEND(alphabet->sets, alphabet->set_count, alphabet->set_capacity, node->set);
    }
    for (size_t i = 0; i < node->child_count; i++) {
        note_tree(alphabet, node->children[i], singled);
    }
}

static int compare_sets(const void *left, const void *right) {
    return memcmp(left, right, sizeof(const struct charset *));
}

static void drop_repeated_sets(struct alphabet *alphabet) {
    if (alphabet->set_count == 0) {
        return;
    }
    qsort(alphabet->sets, alphabet->set_count, sizeof(const struct charset *), compare_sets);
    size_t kept = 1;
    for (size_t i = 1; i < alphabet->set_count; i++) {
        if (alphabet->sets[i] != alphabet->sets[kept - 1]) {
            alphabet->sets[kept++] = alphabet->sets[i];
        }
    }
    alphabet->set_count = kept;
}

/* Parts the members of each column from the other bytes in it: all together, or each alone. */
static void split_columns(struct alphabet *alphabet, const struct byte_set *members, bool singly) {
    uint16_t renumbered[BYTE_VALUES][2] = {{0}}; /* one more than the new column */
    uint16_t count = 0;
    for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
        const bool is_member = byte_set_has(members, byte);
        uint16_t *column = &renumbered[alphabet->column_of[byte]][is_member];
        if (*column == 0 || (is_member && singly)) {
            *column = ++count;
        }
        alphabet->column_of[byte] = (uint8_t)(*column - 1);
    }
    alphabet->column_count = count;
}

void alphabet_init(struct alphabet *alphabet, const struct node *tree, const struct query *query) {
    const struct traits traits = node_traits(tree);
    *alphabet = (struct alphabet){
        .rules = query->rules,
        .case_rule = case_rule_of(query),
        .is_wide = query->rules.utf8 && traits.is_wide,
        .has_strays = traits.has_strays,
    };
    struct byte_set singled = {0};
    note_tree(alphabet, tree, &singled);
    byte_set_add_all(&alphabet->used, &singled);
    byte_set_remove(&alphabet->used, query->rules.eol);
    drop_repeated_sets(alphabet);
    if (alphabet->named) {
        qsort(alphabet->named, alphabet->named_count, sizeof *alphabet->named, compare_characters);
    }

    byte_set_add(&singled, query->rules.eol);
    if (alphabet->heeds_crlf) {
        byte_set_add(&singled, '\r');
    }
    if (alphabet->is_wide) {
        byte_set_add_all(&singled, &HIGH_BYTES);
    }
    split_columns(alphabet, &singled, true);
    for (size_t i = 0; i < alphabet->set_count; i++) {
        split_columns(alphabet, &alphabet->sets[i]->bytes, false);
    }
    for (uint32_t byte = 0; byte < (alphabet->is_wide ? 0x80 : BYTE_VALUES); byte++) {
        alphabet->context_of[byte] = (uint8_t)alphabet_context(alphabet, byte);
    }
}

void alphabet_free(struct alphabet *alphabet) {
    free(alphabet->sets);
    free(alphabet->named);
}

static bool are_in_same_sets(const struct alphabet *alphabet, uint32_t a, uint32_t b) {
    for (size_t i = 0; i < alphabet->set_count; i++) {
        if (charset_contains(alphabet->sets[i], a) != charset_contains(alphabet->sets[i], b)) {
            return false;
        }
    }
    return true;
}

static bool is_uniform(const struct alphabet *alphabet, uint32_t first) {
    for (uint32_t character = first; character < first + BLOCK_SIZE; character++) {
        if (alphabet->named && bsearch(&character, alphabet->named, alphabet->named_count,
                                       sizeof character, compare_characters)) {
            return false;
        }
    }
    for (size_t i = 0; i < alphabet->set_count; i++) {
        if (!charset_is_uniform(alphabet->sets[i], (struct range){first, first + BLOCK_SIZE - 1})) {
            return false;
        }
    }
    return true;
}

static uint16_t find_stand_in(struct unicode_blocks *blocks, const struct alphabet *alphabet,
                              uint32_t first) {
    const uint16_t block = (uint16_t)(first / BLOCK_SIZE);
    /* A character that is cut short becomes stray bytes, and then it may matter which. */
    if (alphabet->has_strays || !is_uniform(alphabet, first)) {
        return block;
    }
    for (size_t i = 0; i < blocks->uniform_count; i++) {
        const uint32_t other = blocks->uniform[i] * (uint32_t)BLOCK_SIZE;
        if ((other < FIRST_OF_FOUR_BYTES) == (first < FIRST_OF_FOUR_BYTES) &&
            are_in_same_sets(alphabet, other, first)) {
            return blocks->uniform[i];
        }
    }
    APPEND(blocks->uniform, blocks->uniform_count, blocks->uniform_capacity, block);
    return block;
}

uint32_t unicode_blocks_stand_in(struct unicode_blocks *blocks, const struct alphabet *alphabet,
                                 uint32_t first) {
    if (!blocks->stand_in) {
        blocks->stand_in = xcalloc(STRAY_BYTE / BLOCK_SIZE, sizeof *blocks->stand_in);
    }
    uint16_t *stand_in = &blocks->stand_in[first / BLOCK_SIZE];
    if (*stand_in == 0) {
        *stand_in = find_stand_in(blocks, alphabet, first);
    }
    return *stand_in * (uint32_t)BLOCK_SIZE;
}

void unicode_blocks_free(struct unicode_blocks *blocks) {
    free(blocks->stand_in);
    free(blocks->uniform);
}
