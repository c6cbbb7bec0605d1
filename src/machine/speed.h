/* Asymptotic speed: bytes of text per access, in the limit, on a text drawn from an iid model. */
#pragma once

#include "machine/bounds.h"
#include "machine/machine.h"
#include "machine/model.h"

/* How many edges the iteration may visit: well under a second, and some seconds. */
#define EFFORT_ESTIMATE 5e7
#define EFFORT_FULL 2e9

/* The speed of a standard machine. A state that reads a position again shows it by sending every
 * symbol but the one read before to the sink. */
struct bounds standard_speed(const struct machine *machine, const struct model *model,
                             double effort);

/* The fastest of the strategies seen so far. All zeros is none yet. */
struct champion {
    struct machine strategy;
    double speed; /* it is certainly no slower than this */
};

/* Takes over the challenger, and frees it unless it is faster. */
void champion_challenge(struct champion *champion, struct machine *challenger,
                        const struct model *model);
