#pragma once

#include "differential/trial.h"

/* The trial of that number in that seed's series. */
struct trial generate_trial(uint64_t seed, uint64_t number);
