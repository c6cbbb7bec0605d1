/* Policy iteration on a process whose choices are all listed. */
#pragma once

#include "machine/markov/process.h"

/* Improves the states' values until the best choices under them have the greatest gain, or the
 * effort runs out. Returns a gain that no choices can exceed. */
double process_optimise(const struct process *process, double *value);
