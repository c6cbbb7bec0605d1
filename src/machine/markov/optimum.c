#include "machine/markov/optimum.h"

#include "base/alloc.h"
#include "machine/markov/chain.h"
#include "machine/markov/speed.h"

enum { MAX_ROUNDS = 50 };

/* Replaces the values with those of the choices that are best under them, and returns their gain.
 */
static double evaluate(const struct process *process, double *value) {
    struct process chain = {0};
    for (uint32_t state = 0; state < process->state_count; state++) {
        const struct choice *choice = process_best_choice(process, state, value);
        process_add_state(&chain);
        process_add_choice(&chain, choice->position);
        for (uint32_t i = 0; i < choice->edge_count; i++) {
            const struct process_edge edge = process->edges[choice->first_edge + i];
            process_add_edge(&chain, edge.next, choice->reward, edge.probability);
        }
    }
    const double gain = chain_values(&chain, value, EFFORT_ESTIMATE).low;
    process_free(&chain);
    return gain;
}

/* Whatever the values are, no run can gain more per step than the greatest rise of any. */
double process_optimise(const struct process *process, double *value) {
    double *further = xmalloc(process->state_count, sizeof *further);
    struct bounds optimum = {0, DBL_MAX};
    for (unsigned round = 0; round < MAX_ROUNDS && !bounds_are_tight(optimum); round++) {
        optimum = (struct bounds){evaluate(process, value), 0};
        process_look_ahead(process, value, further);
        for (uint32_t state = 0; state < process->state_count; state++) {
            const double rise = further[state] - value[state];
            optimum.high = rise > optimum.high ? rise : optimum.high;
        }
    }
    free(further);
    return optimum.high;
}
