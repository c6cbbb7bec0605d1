/* The Aho-Corasick automaton of a set of strings. Nodes are in breadth-first order: the shallow
 * ones, where a search spends its time, have a full row of transitions, and the others only their
 * children, so that a million strings fit. */
#pragma once

#include "base/bytes.h"

enum { AUTOMATON_ROOT = 0 };

struct node {
    uint32_t first_child; /* the children end where the next node's start */
    uint32_t fallback;    /* the longest proper suffix that is also a node */
    uint32_t output;      /* the longest suffix, this node included, that is a string; else root */
    uint32_t depth;
    uint32_t label; /* the class that leads here */
};

struct automaton {
    uint16_t class_of[BYTE_VALUES]; /* 0 for the bytes that no string has */
    size_t class_count;
    struct node *nodes; /* and one more, to end the last one's children */
    size_t node_count;
    uint32_t *rows; /* class_count entries for each of the first row_count nodes */
    size_t row_count;
};

/* No string is empty. They are put in another order, and not needed afterwards. */
void automaton_build(struct automaton *automaton, struct bytes *strings, size_t count,
                     bool fold_case);
void automaton_free(struct automaton *automaton);

static inline uint32_t automaton_follow(const struct automaton *automaton, uint32_t node,
                                        size_t symbol) {
    for (; node >= automaton->row_count; node = automaton->nodes[node].fallback) {
        if (symbol == 0) {
            return AUTOMATON_ROOT;
        }
        const uint32_t end = automaton->nodes[node + 1].first_child;
        for (uint32_t child = automaton->nodes[node].first_child; child < end; child++) {
            if (automaton->nodes[child].label == symbol) {
                return child;
            }
        }
    }
    return automaton->rows[node * automaton->class_count + symbol];
}

static inline uint32_t automaton_step(const struct automaton *automaton, uint32_t node,
                                      uint8_t byte) {
    return automaton_follow(automaton, node, automaton->class_of[byte]);
}

/* After the string that ends at an output node, the next shorter one that ends there; else root. */
static inline uint32_t automaton_next_output(const struct automaton *automaton, uint32_t output) {
    return automaton->nodes[automaton->nodes[output].fallback].output;
}
