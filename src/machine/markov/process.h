/* A Markov decision process: in each state one chooses a position to read, earns the shift, and
 * moves along a random edge. With one choice in every state it is a Markov chain. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Differences below this come from rounding, which must not decide between equal choices. */
#define PROCESS_TIE 1e-11

/* The weight that each iteration gives to a state's old value. It keeps the values of a periodic
 * chain from oscillating, and does not change what they converge to. */
#define PROCESS_LAZINESS 0.25

struct process_edge {
    double probability;
    uint32_t next;
};

struct choice {
    double reward; /* the expected shift */
    uint32_t first_edge;
    uint16_t edge_count;
    uint16_t position;
};

/* All zeros is an empty process. It is built in order: a state, a choice, that choice's edges. */
struct process {
    uint32_t state_count;
    uint32_t choice_count;
    uint32_t edge_count;
    uint32_t *first_choice; /* per state, and one more for the end */
    struct choice *choices;
    struct process_edge *edges;
    size_t state_capacity;
    size_t choice_capacity;
    size_t edge_capacity;
};

void process_add_state(struct process *process);
void process_add_choice(struct process *process, unsigned position);

/* Does nothing if the probability is 0. */
void process_add_edge(struct process *process, uint32_t next, double shift, double probability);

/* The expectation, over the choice's edges, of a value per state. */
static inline double process_expectation(const struct process *process, const struct choice *choice,
                                         const double *value) {
    const struct process_edge *edges = &process->edges[choice->first_edge];
    double sum = 0;
    for (size_t i = 0; i < choice->edge_count; i++) {
        sum += edges[i].probability * value[edges[i].next];
    }
    return sum;
}

/* One step of the paper's recursion: from the l-shift expectations to those for l + 1. */
void process_look_ahead(const struct process *process, const double *value, double *further);

/* So many such steps from 0. The caller frees the result. */
double *process_expected_shifts(const struct process *process, unsigned steps);

/* The state's choice with the greatest reward plus expected value. Ties go to the last. */
const struct choice *process_best_choice(const struct process *process, uint32_t state,
                                         const double *value);

void process_free(struct process *process);
