/* Thompson's automaton for a tree, as a program that reads characters. */
#pragma once

#include "match/regex/dfa/alphabet.h"

enum opcode {
    OP_CHARACTER,
    OP_FOLDED, /* any character that folds to this one */
    OP_SET,
    OP_ASSERT,
    OP_SPLIT, /* goes on at `next`, and with less preference at `other` */
    OP_MATCH,
    /* These two surround the body of a loop that may match nothing. After a turn that did, Perl
     * leaves the loop: OP_END_TURN then goes to `other`, and otherwise to `next`. */
    OP_BEGIN_TURN,
    OP_END_TURN,
    OP_SAVE, /* these two are only in a capturing NFA */
    OP_BACKREF,
};

enum { MAX_EMPTY_LOOP_DEPTH = 63 };

struct instruction {
    enum opcode opcode;
    uint32_t next;
    union {
        uint32_t character;
        const struct charset *set;
        struct {
            enum assertion assertion;
            unsigned word_bit;
        };
        struct {
            uint32_t other;
            /* Shared by the splits that make one x{0,n}, and 0 in others. Of two such splits the
             * later can match all that the earlier can. */
            uint32_t counter;
        };
        struct {
            uint32_t slot; /* twice a group's number for its start, and one more for its end */
            bool ignores_case;
        };
        uint32_t pattern_end; /* of a match, whose pattern's instructions lie between it and this */
    };
};

enum nfa_kind {
    NFA_FORWARD,
    NFA_REVERSED,
    NFA_ORDERED,   /* forward, with Perl's preferences within each child of the tree */
    NFA_CAPTURING, /* with them in the whole tree, and with its groups; not for a simulation */
};

struct nfa {
    const struct alphabet *alphabet;
    enum nfa_kind kind;
    struct instruction *program;
    uint32_t count;
    size_t capacity;
    uint32_t start;
};

/* The alphabet is the tree's, or that of a tree from which it was trimmed. It must outlive the NFA;
 * the tree need not. */
void nfa_build(struct nfa *nfa, const struct node *tree, const struct alphabet *alphabet,
               enum nfa_kind kind);
void nfa_free(struct nfa *nfa);
