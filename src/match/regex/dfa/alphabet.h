/* What an expression can tell apart in a text. Bytes that it treats alike share a column in the
 * tables of its DFAs. Characters beyond ASCII are not sorted in advance: each of their bytes has a
 * column, and the expression is asked about a character when the text first shows it. */
#pragma once

#include "match/case/case.h"
#include "match/regex/syntax/tree.h"

/* What assertions can see of a character: these bits, and one for each set of word characters. */
enum {
    CONTEXT_EDGE = 1,      /* it is a terminator, or beyond the text */
    CONTEXT_FINAL_CR = 2,  /* it is the CR of a CRLF */
    CONTEXT_TEXT_EDGE = 4, /* it is beyond the text */
    CONTEXT_FIRST_WORD = 8,
    MAX_WORD_SETS = 3, /* \w with and without Unicode, and one for -w or for newlines */
    CONTEXT_COUNT = CONTEXT_FIRST_WORD << MAX_WORD_SETS,
};

/* A character that stands after the text, and that nothing matches. */
#define END_OF_TEXT UINT32_MAX

struct alphabet {
    struct text_rules rules;
    enum case_rule case_rule;
    bool is_wide;    /* the text is read as UTF-8; otherwise each byte is a character */
    bool has_strays; /* the expression names a stray byte */
    bool heeds_crlf;
    unsigned context_mask; /* the bits that some assertion reads */
    struct byte_set used;  /* holds every byte of every match */

    size_t column_count;
    uint8_t column_of[BYTE_VALUES];
    uint8_t context_of[BYTE_VALUES]; /* for characters of one byte */

    const struct charset *words[MAX_WORD_SETS];
    size_t word_count;
    const struct charset **sets; /* each once, those for words too */
    size_t set_count;
    size_t set_capacity;
    uint32_t *named; /* in order, every form of the characters beyond ASCII in its literals */
    size_t named_count;
    size_t named_capacity;
};

/* The tree has no back-references. */
void alphabet_init(struct alphabet *alphabet, const struct node *tree, const struct query *query);
void alphabet_free(struct alphabet *alphabet);

/* The context of a character, but for CONTEXT_FINAL_CR. */
unsigned alphabet_context(const struct alphabet *alphabet, uint32_t character);

/* Whether an assertion holds between characters with these contexts. */
static inline bool assertion_holds(enum assertion assertion, unsigned word_bit, unsigned before,
                                   unsigned after) {
    switch (assertion) {
    case AT_LINE_START:
        return before & CONTEXT_EDGE;
    case AT_LINE_END:
        return after & (CONTEXT_EDGE | CONTEXT_FINAL_CR);
    case AT_TERMINATOR:
        return after & CONTEXT_EDGE;
    case AT_TEXT_START:
        return before & CONTEXT_TEXT_EDGE;
    case AT_TEXT_END:
        return after & CONTEXT_TEXT_EDGE;
    default:
        return word_assertion_holds(assertion, before & word_bit, after & word_bit);
    }
}

/* The bit of a context for one of the tree's sets of word characters. */
unsigned alphabet_word_bit(const struct alphabet *alphabet, const struct charset *word);

/* Any character, folded as the tree's caseless literals are. */
uint32_t alphabet_fold(const struct alphabet *alphabet, uint32_t character);

/* Lists the characters that one of a literal's characters matches, and returns how many. */
size_t alphabet_forms(const struct alphabet *alphabet, uint32_t character, bool ignore_case,
                      uint32_t forms[MAX_FORMS]);

/* The characters whose UTF-8 differs only in the last byte make a block. Most blocks, such as those
 * of Chinese, are all one to an expression, and then one block can stand for many: a DFA need not
 * remember which of them it has begun to read. All zeros is ready for use, by one thread. */
struct unicode_blocks {
    uint16_t *stand_in; /* for each block; 0 until it is known */
    uint16_t *uniform;  /* the stand-ins whose characters are all alike */
    size_t uniform_count;
    size_t uniform_capacity;
};

/* The first character of a block that the expression cannot tell from the one that starts with
 * `first`, and that has as many bytes: three or four. */
uint32_t unicode_blocks_stand_in(struct unicode_blocks *blocks, const struct alphabet *alphabet,
                                 uint32_t first);

void unicode_blocks_free(struct unicode_blocks *blocks);
