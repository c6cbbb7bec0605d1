#include "machine/markov/process.h"

#include "base/alloc.h"

#include <assert.h>
#include <float.h>

void process_add_state(struct process *process) {
    process->first_choice = xgrow(process->first_choice, &process->state_capacity,
                                  (size_t)process->state_count + 2, sizeof *process->first_choice);
    process->first_choice[process->state_count++] = process->choice_count;
    process->first_choice[process->state_count] = process->choice_count;
}

void process_add_choice(struct process *process, unsigned position) {
    assert(process->state_count > 0);
    APPEND(process->choices, process->choice_count, process->choice_capacity,
           (struct choice){.first_edge = process->edge_count, .position = (uint16_t)position});
    process->first_choice[process->state_count] = process->choice_count;
}

void process_add_edge(struct process *process, uint32_t next, double shift, double probability) {
    if (probability <= 0) {
        return;
    }
    APPEND(process->edges, process->edge_count, process->edge_capacity,
           (struct process_edge){probability, next});
    struct choice *choice = &process->choices[process->choice_count - 1];
    choice->reward += probability * shift;
    choice->edge_count++;
}

static inline double worth(const struct process *process, uint32_t choice, const double *value) {
    return process->choices[choice].reward +
           process_expectation(process, &process->choices[choice], value);
}

static inline double greatest_worth(const struct process *process, uint32_t state,
                                    const double *value) {
    double greatest = -DBL_MAX;
    for (uint32_t i = process->first_choice[state]; i < process->first_choice[state + 1]; i++) {
        const double candidate = worth(process, i, value);
        greatest = candidate > greatest ? candidate : greatest;
    }
    return greatest;
}

void process_look_ahead(const struct process *process, const double *value, double *further) {
    for (uint32_t state = 0; state < process->state_count; state++) {
        further[state] = greatest_worth(process, state, value);
    }
}

double *process_expected_shifts(const struct process *process, unsigned steps) {
    double *expectation = xcalloc(process->state_count, sizeof *expectation);
    double *further = xmalloc(process->state_count, sizeof *further);
    for (unsigned step = 0; step < steps; step++) {
        process_look_ahead(process, expectation, further);
        double *spare = expectation;
        expectation = further;
        further = spare;
    }
    free(further);
    return expectation;
}

const struct choice *process_best_choice(const struct process *process, uint32_t state,
                                         const double *value) {
    const double enough = greatest_worth(process, state, value) - PROCESS_TIE;
    uint32_t choice = process->first_choice[state + 1] - 1;
    while (choice > process->first_choice[state] && worth(process, choice, value) < enough) {
        choice--;
    }
    return &process->choices[choice];
}

void process_free(struct process *process) {
    free(process->first_choice);
    free(process->choices);
    free(process->edges);
    *process = (struct process){0};
}
